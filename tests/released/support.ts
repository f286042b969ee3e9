import assert from "node:assert/strict";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { IndexSet } from "@submax/core";
import type { Outcome } from "@submax/optimizers";

export const HERE = fileURLToPath(new URL(".", import.meta.url));
export const ROOT = join(HERE, "../..");

export function sum(values: Iterable<number>): number {
  return [...values].reduce((total, value) => total + value, 0);
}

export function sorted(set: Iterable<number>): number[] {
  return [...set].sort((a, b) => a - b);
}

export function near(found: number, expected: number, tolerance = 1e-6): void {
  assert.ok(Math.abs(found - expected) <= tolerance * Math.max(1, Math.abs(expected)), `${found} is not ${expected}`);
}

export function subsets(size: number): number[][] {
  const all = Array.from({ length: size }, (_, i) => i);
  return Array.from({ length: 2 ** size }, (_, mask) => all.filter((i) => mask >> i & 1));
}

export function optimum(size: number, value: (set: number[]) => number, fits: (set: number[]) => boolean): number {
  return Math.max(...subsets(size).filter(fits).map((set) => value(set)));
}

/** Greedy takes the first set and covers 6 with two, where the next two cover 8. */
export const SETS = [[1, 2, 4, 5], [0, 1, 2, 3], [4, 5, 6, 7], [0, 8], [7, 9], [2]];

export function covered(set: IndexSet): number {
  return new Set(set.flatMap((i) => SETS[i])).size;
}

/** Rises on the unit box. Under a budget of 1.5 it peaks at (0.75, 0.5, 0.25), where every slope is 1. */
export function response(x: ArrayLike<number>): number {
  return sum([1.75, 1.5, 1.25].map((weight, i) => weight * Math.log1p(x[i])));
}

export const BEST_RESPONSE = response([0.75, 0.5, 0.25]);

export function checkSet(set: IndexSet, size: number): void {
  assert.ok(Array.isArray(set));
  assert.equal(new Set(set).size, set.length);
  assert.ok(set.every((i) => Number.isInteger(i) && i >= 0 && i < size), `${set}`);
}

export function checkPoint(x: ArrayLike<number>, size: number, budget: number, upper = 1): void {
  const amounts = Array.from(x);
  assert.equal(amounts.length, size);
  assert.ok(amounts.every((amount) => amount >= -1e-9 && amount <= upper * (1 + 1e-9)), `${amounts}`);
  assert.ok(sum(amounts) <= budget * (1 + 1e-6), `${amounts}`);
}

/** Checks the fields of every result, and that a certain bound is no less than a value known to be feasible. */
export function checkOutcome(result: Outcome, feasibleValue: number): void {
  const numbers: number[] = [result.value, result.queries, result.seed, result.width, result.seconds];
  assert.ok(numbers.every(Number.isFinite), `${numbers}`);
  const texts: string[] = [result.algorithm, result.stopReason, ...result.stages, ...result.warnings];
  assert.ok(texts.every((text) => typeof text === "string"));
  assert.ok(Array.isArray(result.stages) && Array.isArray(result.warnings));
  const bound: number | null = result.upperBound;
  if (bound === null) return;
  assert.equal(typeof bound, "number");
  if (result.confidence !== undefined) return;
  const slack = 1e-6 * Math.max(1, Math.abs(feasibleValue));
  assert.ok(bound >= feasibleValue - slack, `the bound ${bound} is below ${feasibleValue}`);
}

/** A temporary copy of one of the folders here, in which the command runs. */
export function copyOf(name: "examples" | "journals") {
  const path = mkdtempSync(join(tmpdir(), "submax-released-"));
  cpSync(join(HERE, name), path, { recursive: true });
  async function deno(...args: string[]) {
    const PATH = dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH");
    const env = { INIT_CWD: path, NO_COLOR: "1", PATH };
    const output = await new Deno.Command(Deno.execPath(), { args: ["run", "-A", ...args], cwd: path, env }).output();
    const decoder = new TextDecoder();
    return { code: output.code, out: decoder.decode(output.stdout), err: decoder.decode(output.stderr) };
  }
  const run = (line: string) => deno(join(ROOT, "apps/cli/main.ts"), ...line.split(" "));
  return {
    path,
    deno,
    run,
    async json(line: string) {
      const { code, out, err } = await run(`${line} --json`);
      assert.equal(code, 0, err);
      return JSON.parse(out);
    },
    read: (file: string) => existsSync(join(path, file)) ? readFileSync(join(path, file), "utf8") : "",
    write: (file: string, text: string) => writeFileSync(join(path, file), text),
    [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }),
  };
}
