import type { ContinuousFunction, EarlierAnswer, Polytope } from "@submax/core";
import type { RunContext } from "../engine/context.ts";
import { Incumbent } from "../engine/incumbent.ts";
import type { Workspace } from "../engine/method.ts";
import { Run } from "../engine/run.ts";
import type { Found, Instance } from "../engine/solver.ts";
import type { Outcome } from "../result.ts";
import { type Domain, domainOf } from "./geometry/domain.ts";
import { isInside } from "./geometry/feasibility.ts";
import { holdAt, type Slopes } from "./slopes.ts";

/** The best point so far. */
export class PointIncumbent extends Incumbent<Float64Array> {
  /** The latest slopes at or near the answer. They lapse when it moves away. */
  slopes?: Slopes;
}

/** What every workspace over points has. */
export interface PointBasics extends Workspace<Float64Array> {
  readonly incumbent: PointIncumbent;
}

/** A run on a continuous function, in a box from 0. */
export class PointRun extends Run<Float64Array> {
  declare readonly objective: ContinuousFunction;
  override readonly incumbent: PointIncumbent = new PointIncumbent(
    () => this.report(),
    (x) => this.context.history.hasFailed(x),
  );
  readonly constraint: Polytope;
  /** The feasible point at which the user wants the search to begin. */
  readonly start?: Float64Array;
  #domain?: Domain;

  constructor(problem: Instance<ContinuousFunction>, context: RunContext) {
    super(problem, context);
    this.constraint = problem.constraint;
    this.start = problem.start && Float64Array.from(problem.start);
  }

  /** This may take an LP, so it waits until the run is under way. */
  get domain(): Domain {
    this.#domain ??= domainOf(this.objective, this.constraint);
    return this.#domain;
  }

  protected admits(x: Float64Array): boolean {
    return isInside(this.domain, x);
  }

  /** A past run may be enough, but the result still compares it with the start. */
  override get hasEnough(): boolean {
    return super.hasEnough && (!this.start || this.context.queries > 0 || !this.context.queriesLeft);
  }

  override workspace(): Omit<PointBasics, "opaque" | "smallestStep"> {
    return { ...super.workspace(), incumbent: this.incumbent };
  }

  /** The answers from before this run, in a journal or in the history. To be called before its first query. */
  recall(start: Float64Array): readonly EarlierAnswer[] {
    const { objective, gap, context: { seed, width, maxQueries, history }, domain: { polytope, upper } } = this;
    // A model keeps the last ones where it cannot keep all, and past runs come in no telling order.
    const past = history.past<Float64Array>().sort((a, b) => a.value - b.value);
    const known = [...past, ...history.trials<Float64Array>().slice(past.length)].map(({ query, value }) => ({
      x: query,
      value,
    }));
    if (!objective.earlierAnswers) return known;
    const rows = polytope.rows?.map(({ indices, weights, limit }) => [Array.from(indices), Array.from(weights), limit]);
    // A run is named by all that steers it but the clock, so that one which was cut short is known again.
    return [...objective.earlierAnswers([seed, width, maxQueries, gap, start, upper, rows].join(";")), ...known];
  }

  protected complete(outcome: Outcome): Pick<Found, "result" | "slopes"> {
    const x = this.incumbent.answer();
    const known = this.incumbent.slopes;
    const holds = known && holdAt(known, x) && known.slopes.some(Number.isFinite);
    return { result: { x, ...outcome }, slopes: holds ? known : undefined };
  }
}
