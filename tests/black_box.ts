// One function, written once for every way of evaluating it. It answers after a random delay, so out of order.
export const FUNCTION = `
export function exact(query) {
  const amounts = Array.isArray(query) ? Array.from({ length: 12 }, (_, i) => +query.includes(i)) : query;
  let total = 0;
  for (let j = 0; j < 9; j++) total += 1 - amounts.reduce((missed, x, i) => missed * (1 - x * ((i * i + 5 * j * i + j) % 11) / 20), 1);
  return total;
}
export default async function (query) {
  if (process.env.CALLS) process.getBuiltinModule("node:fs").appendFileSync(process.env.CALLS, query.join() + "\\n");
  await new Promise((resolve) => setTimeout(resolve, Math.random() * (process.env.DELAY ?? 2)));
  return exact(query);
}`;

/** A command that runs `body` for each request, with `id`, `query`, `f`, `fs` and `reply` in scope. */
export function program(body = "reply({ id, value: await f(query) })"): string {
  return `
import fs from "node:fs";
import { createInterface } from "node:readline";
import f from "./f.mjs";
const reply = (message) => console.log(JSON.stringify(message));
for await (const line of createInterface(process.stdin)) {
  const { id, set, x } = JSON.parse(line), query = set ?? Float64Array.from(x);
  ${body};
}`;
}

export const ARGV = [Deno.execPath(), "run", "-A", "--no-config", "child.mjs"];

export function problem(objective: object, domain = "set", maxQueries = 120) {
  return { objective: { domain, dimension: 12, ...objective }, constraint: { type: "cardinality", k: 4 }, maxQueries };
}

export function answerOf(
  { selected, x, value, upperBound, queries }: {
    selected?: number[];
    x?: ArrayLike<number>;
    value: number;
    upperBound: number | null;
    queries: number;
  },
) {
  return { selected, x: x && Array.from(x), value, upperBound, queries };
}
