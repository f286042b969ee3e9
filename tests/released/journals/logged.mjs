// Takes sets or points, and notes each query beside itself, so that a test can see what was asked.
import { appendFileSync } from "node:fs";
import covered from "./cover.mjs";

export default function value(query) {
  const isSet = Array.isArray(query);
  const entries = isSet ? query.toSorted((a, b) => a - b) : Array.from(query);
  appendFileSync(new URL("asked.txt", import.meta.url), `${JSON.stringify(entries)}\n`);
  return isSet ? covered(query) : [1.75, 1.5, 1.25].reduce((sum, weight, i) => sum + weight * Math.log1p(query[i]), 0);
}
