import process from "node:process";
import { createInterface } from "node:readline";
import value from "./logged.mjs";

for await (const line of createInterface({ input: process.stdin })) {
  const { id, set } = JSON.parse(line);
  console.log(JSON.stringify({ id, value: value(set) }));
}
