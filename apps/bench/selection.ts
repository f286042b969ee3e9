import type { SetResult } from "@submax/optimizers";
import { clusteredRows, toNpy } from "./instances.ts";
import { against, show } from "./measure.ts";
import { type Measured, measureProcess, scratch, script } from "./processes.ts";
import { beside, PYTHON, WITH_PEERS } from "./python.ts";

export type Solved = Measured<SetResult>;

export function solveFile(
  folder: ReturnType<typeof scratch>,
  objective: object,
  k: number,
  algorithm: string,
  repeats?: number,
): Solved {
  const problem = folder.write("problem.json", JSON.stringify({ objective, constraint: { type: "cardinality", k } }));
  const solved = measureProcess<SetResult>(
    script("../cli/main.ts", "solve", problem, "--json", "--algorithm", algorithm),
    repeats,
  );
  if (!solved) throw new Error("submax failed");
  return solved;
}

export function showRuns(
  title: string,
  runs: Record<string, Measured<{ value: number; seconds: number }> | undefined>,
): void {
  show(
    title,
    ["method", "process, s", "inside, s", "peak MB", "value"],
    Object.entries(runs).flatMap(([name, run]) =>
      run
        ? [[
          name,
          run.seconds.toFixed(2),
          run.output.seconds.toFixed(2),
          run.megabytes.toFixed(0),
          run.output.value.toFixed(4),
        ]]
        : []
    ),
  );
}

export function run(): void {
  using folder = scratch();
  const features = folder.write("rows.npy", toNpy(clusteredRows(10_000, 64, 1))), ratios: string[][] = [];
  for (const type of ["facility-location", "log-det"]) {
    const peer = (name: string, repeats: number): Measured<{ value: number; seconds: number }> | undefined =>
      WITH_PEERS ? measureProcess([PYTHON, beside("selection_peer.py"), name, type, features], repeats) : undefined;
    const lazy = solveFile(folder, { type, features }, 100, "lazy-greedy", 5),
      auto = solveFile(folder, { type, features }, 100, "auto", 3);
    const facility = type === "facility-location", submodlib = peer("submodlib", 1);
    const [apricot, numpy] = facility ? [peer("apricot", 2), peer("numpy", 5)] : [];
    const plain = facility ? solveFile(folder, { type, features, simd: false }, 100, "lazy-greedy") : undefined;
    showRuns(`${type}, 100 of 10,000 × 64`, {
      "lazy-greedy": lazy,
      auto,
      "lazy-greedy, no SIMD": plain,
      numpy,
      apricot,
      submodlib,
    });
    // Our whole process stands against the peers' time without their start-up and imports, unless it says otherwise.
    if (apricot) {
      ratios.push([`${type}: apricot / ours`, ...against(apricot.output.seconds / lazy.seconds, "at least", 3)]);
    }
    if (numpy) {
      ratios.push([`${type}: ours / NumPy`, ...against(lazy.seconds / numpy.output.seconds, "at most", 2.5)]);
      ratios.push([`${type}: ours / NumPy's whole process`, ...against(lazy.seconds / numpy.seconds, "at most", 2.5)]);
    }
    if (submodlib) {
      ratios.push([
        `${type}: submodlib / ours`,
        ...against(submodlib.output.seconds / lazy.seconds, "at least", facility ? 3 : 30),
      ]);
    }
    ratios.push([`${type}: auto / lazy-greedy`, ...against(auto.seconds / lazy.seconds, "at most", 5)]);
  }
  show("Time", ["measure", "ratio", "target", ""], ratios);
}
