import { uniformMatroid } from "@submax/constraints";
import { type IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { cascadeInfluence, type EdgeList } from "@submax/oracles";
import { clusteredRows, edgeText, socialGraph, toNpy } from "./instances.ts";
import { against, show } from "./measure.ts";
import { scratch } from "./processes.ts";
import { showRuns, solveFile } from "./selection.ts";

/** The spread of an undirected weighted cascade, by plain forward simulation. */
function simulate(
  { nodeCount, sources, targets }: EdgeList,
  seeds: IndexSet,
  runs: number,
): { mean: number; error: number } {
  const random = new Random(1), linked = range(nodeCount).map(() => new Set<number>());
  for (let e = 0; e < sources.length; e++) linked[sources[e]].add(targets[e]), linked[targets[e]].add(sources[e]);
  const spreads = range(runs).map(() => {
    const active = new Set(seeds);
    for (const u of active) for (const v of linked[u]) if (random.uniform() * linked[v].size < 1) active.add(v);
    return active.size;
  });
  const mean = sum(spreads) / runs;
  return { mean, error: Math.sqrt(sum(spreads.map((spread) => (spread - mean) ** 2)) / (runs - 1) / runs) };
}

/** The seconds from a loaded graph to 50 seeds with a gap of 30%, before anything else has warmed the code. */
async function secondsToWideGap(graph: EdgeList): Promise<number> {
  const gap = 0.3;
  const began = performance.now();
  const objective = cascadeInfluence({ graph, gap });
  const { stopReason } = await maximize({ objective, constraint: uniformMatroid({ k: 50 }), gap });
  return stopReason === "gap" ? (performance.now() - began) / 1000 : Infinity;
}

export async function run(): Promise<void> {
  using folder = scratch();
  const graph = socialGraph(200_001, 5, 1), type = "facility-location";
  const wideGap = await secondsToWideGap(graph);
  const cascade = solveFile(
    folder,
    { type: "influence", model: "independent-cascade", graph: folder.write("g.txt", edgeText(graph)) },
    50,
    "auto",
  );
  const { value, standardError, selected } = cascade.output, forward = simulate(graph, selected, 400);
  const rows = (n: number): string => folder.write("rows.npy", toNpy(clusteredRows(n, 64, 2))),
    features = rows(100_000);
  const auto = solveFile(folder, { type, features }, 100, "auto"),
    exact = solveFile(folder, { type, features }, 100, "lazy-greedy");
  const million = solveFile(folder, { type, features: rows(1_000_000) }, 100, "auto");
  showRuns("Large jobs", {
    "facility location, 100,000 rows": auto,
    "the same by exact greedy": exact,
    "facility location, 1,000,000 rows": million,
    "independent cascade, 1,000,000 edges": cascade,
  });
  show("Targets", ["measure", "figure", "target", ""], [
    ["100,000 rows: seconds", ...against(auto.seconds, "at most", 60)],
    ["100,000 rows: MB", ...against(auto.megabytes, "at most", 2000)],
    ["100,000 rows: share of exact greedy", ...against(auto.output.value / exact.output.value, "at least", 0.995)],
    ["1,000,000 rows: seconds", ...against(million.seconds, "at most", 300)],
    ["1,000,000 rows: MB", ...against(million.megabytes, "at most", 4000)],
    ["cascade: seconds", ...against(cascade.seconds, "at most", 10)],
    ["cascade, gap of 30%: seconds after loading", ...against(wideGap, "at most", 0.3)],
    [
      `cascade: standard errors from forward simulation (${forward.mean.toFixed(0)})`,
      ...against(Math.abs(value - forward.mean) / Math.hypot(standardError!, forward.error), "at most", 3),
    ],
  ]);
}
