import type { ContinuousFunction, EarlierAnswer, Query } from "@submax/core";
import type { Run } from "../engine/run.ts";
import type { Domain } from "./geometry/domain.ts";

/** Gives the answers of earlier runs. It must be called before the run's first query, with the point it starts from. */
export type Recall = (start: Float64Array) => readonly EarlierAnswer[];

/** A run is named by all that steers it but the clock, so that one which was cut short is known again. */
export function recallFor({ objective, seed, width, budget, gap }: Run<Query>, { polytope, upper }: Domain): Recall {
  return (start) => {
    const journaled = objective as ContinuousFunction;
    if (!journaled.earlierAnswers) return [];
    const rows = polytope.rows?.map(({ indices, weights, limit }) => [Array.from(indices), Array.from(weights), limit]);
    return journaled.earlierAnswers([seed, width, budget.limit, gap, start, upper, rows].join(";"));
  };
}
