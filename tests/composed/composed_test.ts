// Wraps each built-in objective, stacks options and constraints on it, and holds the result against enumeration.
// ROUNDS sets how many problems, and FIRST the seed of the first, so `FIRST=123 ROUNDS=1` repeats a failure.
import * as constraints from "@submax/constraints";
import { InfeasibleError, InputError } from "@submax/core";
import { maximize, type Progress, type Result, TargetError } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import assert from "node:assert/strict";
import { times } from "../support.ts";
import { falseClaims, type Report } from "./claims.ts";
import { asCosts, mirrored } from "./goals.ts";
import { drawPoints } from "./points.ts";
import { drawSets } from "./sets.ts";
import { SETTINGS } from "./settings.ts";
import type { Change, Trial } from "./trial.ts";
import { WRAPPERS } from "./wrappers.ts";

const USUAL_ROUNDS = 600;
const ROUNDS = Number(Deno.env.get("ROUNDS") ?? USUAL_ROUNDS);
const FIRST = Number(Deno.env.get("FIRST") ?? 0);
/** Every third seed stands for a problem over points. */
const POINTS_EVERY = 3;
const WRAPPER_COUNTS = [0, 0, 1, 1, 1, 2, 3];

async function drawTrial(seed: number, opened: AsyncDisposableStack): Promise<Trial> {
  const [plain, dice] = seed % POINTS_EVERY ? drawSets(seed) : await drawPoints(seed, opened);
  const changes: [string, Change][] = times(dice.pick(WRAPPER_COUNTS), () => dice.pick(Object.entries(WRAPPERS)));
  for (const [name, [chance, change]] of Object.entries(SETTINGS)) {
    if (dice.chance(chance)) changes.push([name, change]);
  }
  let trial = plain;
  for (const [name, change] of changes) {
    const changed = await change(trial, dice, opened);
    if (changed) trial = { ...trial, ...changed, names: [...trial.names, name] };
  }
  return trial;
}

/** Nothing is reported of a problem that is rightly refused. */
async function run(trial: Trial): Promise<Report | undefined> {
  const progress: Report["progress"][number][] = [];
  const stop = new AbortController();
  const { minimize } = trial.options;
  const options = minimize ? asCosts(trial.options) : trial.options;
  const onProgress = (shown: Progress): void => {
    progress.push({ ...minimize ? mirrored(shown) : shown, answer: Array.from(shown.answer()) });
    if (progress.length === trial.abortAt) stop.abort();
  };
  const reportOf = (result: Result): Report => {
    return {
      result: minimize ? mirrored(result) : result,
      progress,
      answer: "x" in result ? Array.from(result.x) : result.selected,
    };
  };
  for (const counter of trial.counters) counter.calls = 0;
  try {
    return reportOf(await maximize({ ...options, objective: trial.objective, onProgress, signal: stop.signal }));
  } catch (error) {
    if (error instanceof TargetError) return { ...reportOf(error.best), missed: error };
    if (error instanceof InfeasibleError && !trial.feasible.length) return undefined;
    const isRefusal = error instanceof InputError && !(error instanceof InfeasibleError);
    if (isRefusal && trial.refusable && trial.counters.every(({ calls }) => !calls)) return undefined;
    throw error;
  }
}

Deno.test("no wrapper, option or constraint in combination makes a run claim what enumeration refutes", async () => {
  const failed: number[] = [];
  const answered = new Set<string>();
  for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
    await using opened = new AsyncDisposableStack();
    const trial = await drawTrial(seed, opened);
    const faults = await run(trial).then((report) => {
      if (!report) return [];
      for (const name of trial.names) answered.add(name);
      return falseClaims(trial, report);
    }, (error) => [`${error}`.split("\n")[0]]);
    if (!faults.length) continue;
    failed.push(seed);
    const settings = JSON.stringify({ ...trial.options, constraint: undefined, seed: undefined });
    console.error(`seed ${seed}: ${faults.join("; ")} (${trial.names.join(", ")}: ${settings})`);
  }
  assert.equal(failed.length, 0, `${failed.length} of ${ROUNDS} seeds failed`);
  if (ROUNDS < USUAL_ROUNDS) return;
  for (const name of Object.keys({ ...WRAPPERS, ...SETTINGS })) assert.ok(answered.has(name), `no run had ${name}`);
});

Deno.test("each objective, wrapper and constraint that is exported has an entry in a table", () => {
  const others = ["assignRows", "checkSubmodular", "metricPoints", "checkMatroid", "shrink"];
  const files = ["../set_problems.ts", "../spread_claims_test.ts", "sets.ts", "points.ts", "wrappers.ts", "goals.ts"];
  const tables = files.map((file) => Deno.readTextFileSync(new URL(file, import.meta.url))).join();
  const missing = Object.keys({ ...oracles, ...constraints }).filter((name) =>
    !new RegExp(`\\b${name}[(;]`).test(tables)
  );
  assert.deepEqual(missing.filter((name) => !others.includes(name)), []);
});
