import { linearPolytope } from "@submax/constraints";
import { Random } from "@submax/core";
import { sum } from "@submax/core/internal";
import { type Algorithm, maximize } from "@submax/optimizers";
import { continuousFunction, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { against, show } from "../measure.ts";
import { BUDGET_KINDS, type BudgetInstance, functionOf } from "./budget_instances.ts";
import { peer, save } from "./saved.ts";

const DIMENSIONS = [10, 18, 28];
/** Queries for each coordinate. */
const EXACT = [2, 3, 5, 10];
const NOISY = [30, 100];
/** The noise's deviation, as a share of the best value. */
const NOISE = 0.02;
/** A Gaussian process takes too long for more coordinates or queries. */
const BESIDE_BOTORCH = { dimension: 10, budgets: [5, 10, 30] };
const PLOTTED = ["Concave channels", "S-shaped channels", "Topic coverage"];

/** For each method, a figure at each exact budget and then at each noisy one. */
type Curves = Record<string, number[]>;

/** The true value of the answer. */
async function solve(
  instance: BudgetInstance,
  algorithm: Algorithm,
  perCoordinate: number,
  sigma = 0,
): Promise<number> {
  const d = instance.A[0].length;
  const f = functionOf(instance);
  const exact = continuousFunction(d, f, { monotone: instance.price ? false : undefined });
  const objective = sigma ? withNoise(exact, { sigma, seed: d }) : exact;
  const constraint = await linearPolytope(instance);
  return f((await maximize({ objective, constraint, algorithm, maxQueries: perCoordinate * d })).x);
}

/** The peers have their own copy of each formula. */
function checkSameFunction(instance: BudgetInstance, peersEvenSplit: number): void {
  const { A, b } = instance;
  const even = new Float64Array(A[0].length).fill(Math.min(1, ...A.map((row, r) => b[r] / sum(row))));
  const ours = functionOf(instance)(even);
  assert.ok(Math.abs(ours / peersEvenSplit - 1) < 1e-9, `${instance.form}: ${ours} here, ${peersEvenSplit} in Python`);
}

/** The best known value, and the noise. That is rounded, so that the peers' answers outlive small changes to ours. */
async function scaleOf(instance: BudgetInstance): Promise<{ ample: number; sigma: number }> {
  const ample = await solve(instance, "auto", 1000);
  return { ample, sigma: +(NOISE * ample).toPrecision(2) };
}

function asLosses(values: Curves, ample: number): Curves {
  const best = Math.max(ample, ...Object.values(values).flat());
  return Object.fromEntries(
    Object.entries(values).map(([name, curve]) => [name, curve.map((v) => 100 - 100 * v / best)]),
  );
}

/** The percentage of the best known value that each method loses. */
async function lossesOn(instance: BudgetInstance): Promise<Curves> {
  const { ample, sigma } = await scaleOf(instance);
  const values: Curves = { auto: [], bcg: [] };
  for (const algorithm of ["auto", "bcg"] as const) {
    for (const budget of EXACT) values[algorithm].push(await solve(instance, algorithm, budget));
    for (const budget of NOISY) values[algorithm].push(await solve(instance, algorithm, budget, sigma));
  }
  Object.assign(values, peer<Curves>("scipy_peer.py", { ...instance, exact: EXACT, noisy: NOISY, sigma }));
  if (values["even split"]) checkSameFunction(instance, values["even split"][0]);
  return asLosses(values, ample);
}

function meanOf(all: Curves[]): Curves {
  const mean = (name: string): number[] => all[0][name].map((_, k) => sum(all.map((one) => one[name][k])) / all.length);
  return Object.fromEntries(Object.keys(all[0]).map((name) => [name, mean(name)]));
}

/** The solver's own milliseconds for each query at d = 50, while the model chooses them. */
export async function showOwnTime(): Promise<void> {
  const instance = BUDGET_KINDS["Shared audiences"](50, new Random(1));
  const rows: string[][] = [];
  for (const [budget, sigma] of [[3, 0], [10, 0], [6, 0.1]]) {
    const started = performance.now();
    await solve(instance, "auto", budget, sigma);
    const each = (performance.now() - started) / (50 * budget);
    rows.push([`${budget}·d queries${sigma ? ", noisy" : ""}`, ...against(each, "at most", 50)]);
  }
  show("The solver's own time at d = 50", ["budget", "ms a query", "target", ""], rows);
}

/** Compares what each method makes of a few queries on budget problems. */
export async function showBudgets(): Promise<void> {
  const losses: Record<string, Curves> = {};
  for (const [seed, [kind, instanceOf]] of Object.entries(BUDGET_KINDS).entries()) {
    const instances: Curves[] = [];
    for (const d of DIMENSIONS) instances.push(await lossesOn(instanceOf(d, new Random(seed, d))));
    losses[kind] = meanOf(instances);
  }
  losses["All kinds"] = meanOf(Object.values(losses));
  show(
    `Percent of the best value that is lost, the mean over d = ${DIMENSIONS.join(", ")}`,
    ["problem", "method", ...EXACT.map((budget) => `${budget}·d`), ...NOISY.map((budget) => `noisy ${budget}·d`)],
    Object.entries(losses).flatMap(([kind, curves]) =>
      Object.entries(curves).map(([name, curve]) => [kind, name, ...curve.map((loss) => loss.toFixed(2))])
    ),
  );
  const points = PLOTTED.flatMap((title) =>
    Object.entries(losses[title]).flatMap(([series, curve]) =>
      EXACT.map((queries, k) => ({ title, series, queries, loss: curve[k] }))
    )
  );
  save("points", points);
}

/** An instance of each kind, with BoTorch's value at each budget where it can run. */
async function besideBoTorch(): Promise<(BudgetInstance & { ample: number; sigma: number; theirs?: number[] })[]> {
  const { dimension, budgets } = BESIDE_BOTORCH;
  const instances = [];
  for (const [seed, instanceOf] of Object.values(BUDGET_KINDS).entries()) {
    const instance = instanceOf(dimension, new Random(seed, dimension));
    instances.push({ ...instance, ...await scaleOf(instance) });
  }
  const problems = instances.map((instance) => ({ ...instance, ample: undefined, noisy: budgets }));
  const theirs = peer<number[][]>("botorch_peer.py", problems);
  return instances.map((instance, at) => ({ ...instance, theirs: theirs?.[at] }));
}

export async function runBudgetPeers(): Promise<void> {
  await besideBoTorch();
}

export async function showNoisyBudgets(): Promise<void> {
  const { dimension, budgets } = BESIDE_BOTORCH;
  const losses: Curves[] = [];
  for (const instance of await besideBoTorch()) {
    const auto: number[] = [];
    for (const budget of budgets) auto.push(await solve(instance, "auto", budget, instance.sigma));
    losses.push(asLosses({ auto, ...instance.theirs && { BoTorch: instance.theirs } }, instance.ample));
  }
  const kinds = [...Object.keys(BUDGET_KINDS), "All kinds"];
  show(
    `Percent of the best value that is lost under noise, at d = ${dimension}`,
    ["problem", "method", ...budgets.map((budget) => `${budget}·d`)],
    [...losses, meanOf(losses)].flatMap((curves, at) =>
      Object.entries(curves).map(([name, curve]) => [kinds[at], name, ...curve.map((loss) => loss.toFixed(2))])
    ),
  );
}
