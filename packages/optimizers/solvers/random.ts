import type { Query, Search } from "@submax/core";
import { closingSamples, measure } from "../engine/measure.ts";
import type { Run } from "../engine/run.ts";
import type { Solver } from "../engine/solver.ts";
import { randomVertex } from "../points/geometry/domain.ts";
import { isInside } from "../points/geometry/feasibility.ts";
import type { PointRun } from "../points/run.ts";
import { objectionToSteering, solverOf } from "../runs.ts";
import { Family } from "../sets/family/family.ts";
import { SetRun } from "../sets/run.ts";

function* draw(run: SetRun | PointRun): Search<Query> {
  const { objective, random, context } = run;
  if (run instanceof SetRun) {
    run.incumbent.replace(yield* new Family(run.constraint, objective.dimension).randomMember(random), NaN);
  } else run.incumbent.guard((x) => isInside(run.domain, x), randomVertex(run.domain, random));
  if (!run.incumbent.exists) return;
  const samples = Math.min(context.queriesLeft, closingSamples(objective.noisy, 0));
  yield* context.history.serve(measure((run as Run).incumbent, samples));
  run.report();
}

/** A random maximal set, or the vertex of a random positive direction. It asks only for that value. */
export const oneRandomAnswer: Solver = solverOf(
  { name: "random", objection: (problem) => objectionToSteering("random", problem) },
  (run) => run.drive(draw(run)),
);
