import process from "node:process";
import { createInterface } from "node:readline";
import value from "./logged.mjs";

for await (const line of createInterface({ input: process.stdin })) {
  const query = JSON.parse(line);
  console.log(JSON.stringify({ id: query.id, value: value(query.set ?? Float64Array.from(query.x)) }));
}
