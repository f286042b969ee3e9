import { partitionMatroid, partitionPolytope } from "@submax/constraints";
import type { Objective, Oracle, Query } from "@submax/core";
import { asyncFunction } from "@submax/evaluators";
import { maximize, type MaximizeOptions, type Result } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { setTimeout } from "node:timers/promises";
import { randomHessian } from "../nqp/experiments.ts";
import { socialGraph, topicMatrix } from "./instances.ts";
import { against, show } from "./measure.ts";

function solve(f: Objective, constraint: MaximizeOptions["constraint"], concurrency: number): Promise<Result> {
  const value = async (query: Query): Promise<number> => await setTimeout(50, (f as Oracle<Query>).value(query));
  const objective = asyncFunction({ domain: f.domain, dimension: f.dimension, concurrency, value });
  return maximize<Objective>({ objective, constraint, maxQueries: 1500 });
}

export async function run(): Promise<void> {
  const sets = partitionMatroid({ sizes: [70, 70, 60], capacities: 3 });
  const points = partitionPolytope({ sizes: [20, 20, 20], capacities: [3, 2, 2] });
  const problems: Record<string, [Objective, MaximizeOptions["constraint"]]> = {
    "sets, topics": [oracles.probabilisticCoverage({ probabilities: topicMatrix(200, 30, 1) }), sets],
    "sets, influence": [oracles.oneHopInfluence({ graph: socialGraph(200, 3, 1) }), sets],
    "continuous, quadratic": [oracles.quadratic({ H: randomHessian(60, 1) }), points],
    "continuous, allocation": [oracles.budgetAllocation({ probabilities: topicMatrix(60, 10, 1) }), points],
  };
  // A wide run would be charged for the others' computing. The narrow ones mostly wait, so they can share the clock.
  const wide: Result[] = [];
  for (const problem of Object.values(problems)) wide.push(await solve(...problem, 16));
  const rows = await Promise.all(
    Object.entries(problems).map(async ([name, problem], k) => {
      const many = wide[k];
      const one = await solve(...problem, 1);
      return [
        [
          `${name}: speed-up (${one.queries} and ${many.queries} queries)`,
          ...against(one.seconds / many.seconds, "at least", 12),
        ],
        [`${name}: value`, ...against(many.value / one.value, "at least", 0.995)],
      ];
    }),
  );
  show(
    "16 evaluations at once against one, 50 ms each, at most 1,500 queries",
    ["measure", "ratio", "target", ""],
    rows.flat(),
  );
}
