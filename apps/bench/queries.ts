import { budgetPolytope, partitionMatroid } from "@submax/constraints";
import type { IndexSet, Matroid } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import process from "node:process";
import { showBudgets } from "./budget_queries.ts";
import { socialGraph, topicMatrix } from "./instances.ts";
import { against, show } from "./measure.ts";

const BUDGETS = [200, 500, 1000, 3000], SEEDS = range(5);

/** For each method, its value at each budget. */
type Curves = Record<string, number[]>;

function showShares(title: string, instances: Curves[]): void {
  const bests = instances.map((curves) => Math.max(...Object.values(curves).flat()));
  const shares = (name: string, k: number): number[] => instances.map((curves, i) => curves[name][k] / bests[i]);
  // Shares from two runs compare only if their best values do.
  const meanBest = (sum(bests) / bests.length).toPrecision(7);
  show(
    `${title}: mean share of the best value found (${meanBest} on average), ${instances.length} instances`,
    ["queries", ...BUDGETS.map(String)],
    Object.keys(instances[0]).map((name) => [
      name,
      ...BUDGETS.map((_, k) => (sum(shares(name, k)) / instances.length).toFixed(4)),
    ]),
  );
}

async function curve(solve: (maxQueries: number) => Promise<{ value: number }>): Promise<number[]> {
  const values: number[] = [];
  for (const budget of BUDGETS) values.push((await solve(budget)).value);
  return values;
}

/** Greedy with no laziness: what it holds when each budget runs out. */
function plainGreedy(f: (set: IndexSet) => number, n: number, matroid: Matroid): number[] {
  const set: number[] = [], seen: number[] = [];
  for (;;) {
    const options = range(n).filter((i) => !set.includes(i) && matroid.isIndependent([...set, i]));
    if (!options.length) return BUDGETS.map((budget) => Math.max(...seen.slice(0, budget)));
    const values = options.map((i) => f([...set, i]));
    seen.push(...values);
    set.push(options[values.indexOf(Math.max(...values))]);
  }
}

async function sets(f: (set: IndexSet) => number): Promise<Curves> {
  const objective = oracles.setFunction(120, f), constraint = partitionMatroid({ sizes: [40, 40, 40], capacities: 3 });
  return {
    "auto": await curve((maxQueries) => maximize({ objective, constraint, maxQueries })),
    "plain greedy": plainGreedy(f, 120, constraint),
  };
}

/** The most memory held at any sampled query, in vectors of the problem's size. */
async function vectorsHeld(d: number): Promise<number> {
  const held = (): number => (gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
  const before = held();
  let most = 0, calls = 0;
  const value = (x: Float64Array): number => {
    if (++calls % Math.ceil(d / 7) === 0) most = Math.max(most, held() - before);
    let total = 0;
    for (let i = 0; i < d; i++) total += (1 + i % 97 / 97) * x[i] * (1 - x[i] / 3);
    return total;
  };
  const objective = { domain: "continuous", dimension: d, borrows: true, value } as const;
  await maximize({ objective, constraint: budgetPolytope({ dimension: d, budget: d / 5 }), maxQueries: 12 * d });
  return most / (8 * d);
}

declare function gc(): void;

export async function run(): Promise<void> {
  await showBudgets();
  const kinds: Record<string, (seed: number) => Promise<Curves>> = {
    "Topic coverage, 9 of 120"(seed): Promise<Curves> {
      return sets(oracles.probabilisticCoverage({ probabilities: topicMatrix(120, 10, seed) }).value);
    },
    "Influence, 9 of 120": (seed) => sets(oracles.oneHopInfluence({ graph: socialGraph(120, 2, seed) }).value),
  };
  for (const [title, solve] of Object.entries(kinds)) {
    const instances: Curves[] = [];
    for (const seed of SEEDS) instances.push(await solve(seed));
    showShares(title, instances);
  }
  await vectorsHeld(500);
  const small = await vectorsHeld(2500), large = await vectorsHeld(10_000);
  show("The continuous solver's memory", ["measure", "ratio", "target", ""], [
    [`vectors held at d = 10,000 (${large.toFixed(0)}) / at d = 2,500`, ...against(large / small, "at most", 1.25)],
  ]);
}
