import { knapsack, linearConstraint, linearPolytope, uniformMatroid } from "@submax/constraints";
import { type Objective, Random, SubmaxError } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { asyncFunction } from "@submax/evaluators";
import { maximize, type MaximizeOptions } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { clusteredRows, socialGraph } from "./instances.ts";
import { show } from "./measure.ts";

/** When each run is stopped, in seconds: once in its first stages and once later. */
const STOPS = [0.3, 1.5];
/** The most seconds that a run may take after it was stopped. */
const TARGET = 1;

function randomRows(rows: number, columns: number): number[][] {
  const random = new Random(1);
  return range(rows).map(() => range(columns).map(() => random.integer(100)));
}

function cover(sets: number, items: number, each: number): Objective {
  const random = new Random(2);
  return oracles.setCover({ sets: range(sets).map(() => [...new Set(range(each).map(() => random.integer(items)))]) });
}

function roots(dimension: number): ReturnType<typeof oracles.setFunction> {
  return oracles.setFunction(dimension, (set) => Math.sqrt(sum(set.map((i) => 1 + i % 7))));
}

function logs(dimension: number): ReturnType<typeof oracles.continuousFunction> {
  return oracles.continuousFunction(dimension, (x) => sum(x.map((v, i) => (1 + i % 7) * Math.log1p(5 * v))));
}

function packing(rows: number, columns: number): { A: number[][]; b: number[] } {
  const A = randomRows(rows, columns);
  return { A, b: A.map((row) => sum(row) / 10) };
}

/** Equalities that halve random rows, which branch and bound is known to find hard. */
function marketSplit(): { A: number[][]; b: number[] } {
  const rows = randomRows(5, 40);
  const halves = rows.map((row) => Math.floor(sum(row) / 2));
  return { A: [...rows, ...rows.map((row) => row.map((v) => -v))], b: [...halves, ...halves.map((v) => -v)] };
}

const fifty = uniformMatroid({ k: 50 });

const STAGES: Record<string, () => MaximizeOptions | Promise<MaximizeOptions>> = {
  "greedy, black box": () => ({ objective: roots(200_000), constraint: fifty }),
  "greedy, 100 ms a query": () => ({
    objective: asyncFunction({ domain: "set", dimension: 500, value: (set) => sleep(100, Math.sqrt(set.length)) }),
    constraint: fifty,
  }),
  "kernel, 20,000 rows": () => ({
    objective: oracles.facilityLocation({ features: clusteredRows(20_000, 64, 1) }),
    constraint: fifty,
  }),
  "kernel, 200,000 rows": () => ({
    objective: oracles.facilityLocation({ features: clusteredRows(200_000, 16, 1), similarity: "rbf" }),
    constraint: fifty,
  }),
  "log-det, 100,000 rows": () => ({
    objective: oracles.logDet({ features: clusteredRows(100_000, 16, 1), similarity: "rbf" }),
    constraint: uniformMatroid({ k: 200 }),
  }),
  "cascades": () => ({ objective: oracles.cascadeInfluence({ graph: socialGraph(50_000, 5, 1) }), constraint: fifty }),
  "cover bounds and local search": () => ({
    objective: cover(2000, 3000, 25),
    constraint: knapsack({ costs: randomRows(1, 2000)[0].map((cost) => 100 + cost), budget: 8000 }),
  }),
  "first feasible set": () => ({ objective: roots(40), constraint: linearConstraint(marketSplit()) }),
  "cuts, 300 dense rows": () => ({
    objective: cover(1000, 3000, 10),
    constraint: linearConstraint(packing(300, 1000)),
  }),
  "LP oracle, 300 dense rows": async () => ({
    objective: logs(1000),
    constraint: await linearPolytope(packing(300, 1000)),
  }),
  "projection, 3 rows": async () => ({ objective: logs(2000), constraint: await linearPolytope(packing(3, 2000)) }),
  "noisy sets": () => ({ objective: oracles.withNoise(roots(5000), { sigma: 1 }), constraint: fifty, maxQueries: 1e9 }),
  "noisy points": async () => ({
    objective: oracles.withNoise(logs(500), { sigma: 1 }),
    constraint: await linearPolytope(packing(50, 500)),
    maxQueries: 1e9,
  }),
  "dbg": () => ({ objective: roots(2000), constraint: fifty, algorithm: "dbg", maxQueries: 1e9 }),
  "bcg": async () => ({
    objective: logs(500),
    constraint: await linearPolytope(packing(50, 500)),
    algorithm: "bcg",
    maxQueries: 1e9,
  }),
};

/** How many seconds late the run ended, and with what. */
async function stopAfter(problem: MaximizeOptions, seconds: number, by: "limit" | "signal"): Promise<[number, string]> {
  const began = performance.now();
  // A distant limit keeps the run going until the signal comes.
  const limits = by === "limit"
    ? { maxSeconds: seconds }
    : { maxSeconds: 600, signal: AbortSignal.timeout(1000 * seconds) };
  const answer = await maximize({ ...problem, ...limits }).then(
    (result) =>
      Number.isNaN(result.value) ? "no value" : "selected" in result ? `${result.selected.length} elements` : "a point",
    (error) => {
      if (error instanceof SubmaxError && /before any feasible/.test(error.message)) return "none found";
      throw error;
    },
  );
  return [Math.max(0, (performance.now() - began) / 1000 - seconds), answer];
}

export async function run(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, build] of Object.entries(STAGES)) {
    if (!name.match(process.env.STAGE ?? "")) continue;
    const problem = await build();
    const late = { limit: 0, signal: 0 };
    const answers = new Set<string>();
    for (const by of ["limit", "signal"] as const) {
      for (const seconds of STOPS) {
        const [delay, answer] = await stopAfter(problem, seconds, by);
        late[by] = Math.max(late[by], delay);
        answers.add(answer);
      }
    }
    const verdict = Math.max(late.limit, late.signal) <= TARGET ? "met" : "MISSED";
    rows.push([name, late.limit.toFixed(2), late.signal.toFixed(2), [...answers].join(", "), verdict]);
  }
  show(
    `Seconds late, the worst of stops at ${STOPS.join(" and ")} s`,
    ["stage", "maxSeconds", "signal", "answer", ""],
    rows,
  );
}
