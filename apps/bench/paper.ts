import { linearPolytope, partitionPolytope } from "@submax/constraints";
import { type ContinuousFunction, type Polytope, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { bcg } from "@submax/optimizers";
import { quadratic } from "@submax/oracles";
import process from "node:process";
import { randomHessian } from "../nqp/experiments.ts";
import { against, fastest, show } from "./measure.ts";

const GROUPS = { sizes: [30, 30, 40], capacities: [30, 20, 20] };

function firstTwo(x: Float64Array): number {
  return x[0] + 2 * x[1] - x[0] * x[1];
}

/** Calls `onIteration` in a BCG run whose oracle takes constant time, so that the loop is what gets measured. */
async function loopOnly(d: number, iterations: number, onIteration: () => void): Promise<void> {
  const objective: ContinuousFunction = { domain: "continuous", dimension: d, borrows: true, value: firstTwo };
  const constraint = partitionPolytope({ sizes: [d / 2, d / 2], capacities: d / 10 });
  await bcg({ objective, constraint, iterations, onProgress: onIteration });
}

/** The median rise of a gauge from one iteration to the next. */
async function perIteration(d: number, gauge: () => number): Promise<number> {
  const readings: number[] = [];
  await loopOnly(d, 60, () => readings.push(gauge()));
  return readings.slice(1).map((reading, t) => reading - readings[t]).sort((a, b) => a - b)[30];
}

function bytesInUse(): number {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

async function ownTimeOverOracle(): Promise<number> {
  const objective = quadratic({ H: randomHessian(100, 1) }),
    constraint = partitionPolytope(GROUPS),
    iterations = 5000;
  const x = new Float64Array(100).fill(0.5);
  let total = Infinity, oracle = Infinity;
  for (let round = 0; round < 20; round++) {
    total = Math.min(total, await fastest(() => bcg({ objective, constraint, iterations }), 1));
    oracle = Math.min(
      oracle,
      await fastest(() => range(2 * iterations).reduce((sum) => sum + objective.value(x), 0), 1),
    );
  }
  return (total - oracle) / oracle;
}

async function closedFormSpeedUp(): Promise<number> {
  const random = new Random(1), out = new Float64Array(100);
  const directions = range(2000).map(() => out.map(() => random.normal() + 1));
  const A = [[0, 30], [30, 60], [60, 100]].map(([from, to]) => new Float64Array(100).fill(1, from, to));
  const general = await linearPolytope({ A, b: GROUPS.capacities });
  const time = (polytope: Polytope): Promise<number> =>
    fastest(() => directions.forEach((direction) => polytope.maximizeLinear(direction, out)));
  const ratio = await time(general) / await time(partitionPolytope(GROUPS));
  general.dispose();
  return ratio;
}

export async function run(): Promise<void> {
  const own = await ownTimeOverOracle(), speedUp = await closedFormSpeedUp();
  const clock = (): number => performance.now();
  let small = Infinity, large = Infinity;
  for (let round = 0; round < 12; round++) {
    small = Math.min(small, await perIteration(1e4, clock));
    large = Math.min(large, await perIteration(1e5, clock));
  }
  show("The paper's loop", ["measure", "ratio", "target", ""], [
    [
      "bytes per BCG iteration at d = 10⁵ / one vector",
      ...against(await perIteration(1e5, bytesInUse) / 8e5, "at most", 0.01),
    ],
    [`time per iteration, d = 10⁵ (${large.toFixed(2)} ms) / d = 10⁴`, ...against(large / small, "at most", 12)],
    ["optimizer's time / oracle's time, NQP at d = 100", ...against(own, "at most", 1)],
    ["HiGHS's time / closed-form LP oracle's time", ...against(speedUp, "at least", 50)],
  ]);
}
