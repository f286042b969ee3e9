import { budgetPolytope } from "@submax/constraints";
import { checkChoice } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { lossPlot, type LossPoint } from "../../report/plots.ts";
import { against, show } from "../measure.ts";
import { measureProcess, script } from "../processes.ts";
import { runBudgetPeers, showBudgets, showNoisyBudgets, showOwnTime } from "./budget_queries.ts";
import { load } from "./saved.ts";
import { runSetPeers, showSets } from "./set_queries.ts";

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

async function showPointMemory(): Promise<void> {
  await vectorsHeld(500);
  const small = await vectorsHeld(2500);
  const large = await vectorsHeld(10_000);
  show("The continuous solver's memory", ["measure", "ratio", "target", ""], [
    [`vectors held at d = 10,000 (${large.toFixed(0)}) / at d = 2,500`, ...against(large / small, "at most", 1.25)],
  ]);
}

function showSetTime(): void {
  const rows = ["plain", "features", "noisy"].flatMap((setting) => {
    const argv = script("queries/set_time_once.ts", "200", "400", setting);
    const used = measureProcess<{ queries: number; milliseconds: number; megabytes: number }>(argv)?.output;
    if (!used) return [];
    return [[
      setting,
      used.queries,
      ...against(used.milliseconds, "at most", 50),
      ...against(used.megabytes, "at most", 300),
    ]];
  });
  const header = ["setting", "queries", "processor ms a query", "target", "", "peak MB", "target", ""];
  show("The solver's own time and memory for 10 of 200 sensors", header, rows);
}

/** Draws the README's plot from the latest run of each part. */
function drawPlot(): void {
  const rows = [
    { points: load<LossPoint[]>("sets"), x: "queries for each element", y: "% lost, from a random set to the best" },
    { points: load<LossPoint[]>("points"), x: "queries for each coordinate", y: "% of the best value lost" },
  ].flatMap(({ points, ...labels }) => points ? [{ points, ...labels }] : []);
  if (rows.length) writeFileSync("out/queries.svg", lossPlot(rows));
}

const PARTS: Record<string, (() => void | Promise<void>)[]> = {
  peers: [runSetPeers, runBudgetPeers],
  sets: [showSets, drawPlot],
  points: [showBudgets, showNoisyBudgets, drawPlot],
  time: [showSetTime, showOwnTime, showPointMemory],
};

/** Runs one part, or all. */
export async function run(part?: string): Promise<void> {
  const names = Object.keys(PARTS);
  for (const name of part ? [checkChoice("A part of queries", part, names)] : names) {
    for (const step of PARTS[name]) await step();
  }
}
