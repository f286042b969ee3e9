import type { Search } from "@submax/core";
import { openLattice } from "../lattice/first_point.ts";
import { evenSplit } from "../points/geometry/even_split.ts";
import { isInside } from "../points/geometry/feasibility.ts";
import { Rounds, suitsRounds } from "../points/model/rounds.ts";
import { reachOf } from "../points/probe.ts";
import type { PointRun } from "../points/run.ts";

/** Gradients and bounds come in batches of their own size, which a run of so few rounds and queries cannot afford. */
const FEW = { rounds: 20, queries: 240 };
/** Draws are this share of the model's doubt in the last round, and all of it in the first. */
const LAST_SPREAD = 0.3;

/** Guards the incumbent, gives it the best past run, and returns what proposes the next ones. */
export function* openRounds(run: PointRun): Search<never, Rounds> {
  const { domain, objective, incumbent } = run;
  const centre = evenSplit(domain, reachOf(domain));
  incumbent.guard((x) => isInside(domain, x), run.start ?? centre);
  const { lattice } = objective.step === undefined ? {} : yield* openLattice(run, run.start ?? centre);
  run.takeUpPast();
  return new Rounds(run, (x) => {
    const units = lattice?.rounded(x, objective.monotone !== false && x !== run.start);
    return lattice ? units && lattice.pointOf(units) : x;
  });
}

/** Whether a wide run on an exact black box has so few rounds that each must be full. */
export function hasFewRounds(run: PointRun): boolean {
  const { objective: { noisy, shape, concave }, gap, context: { width, maxQueries } } = run;
  const few = width > 1 && maxQueries <= Math.min(FEW.rounds * width, FEW.queries);
  return few && !noisy && !shape && !concave && gap === undefined && suitsRounds(run);
}

/**
 * Lets the model choose every query, a full round at a time. It proves no bound, so a `gap` or `concave` rules it out.
 */
export function* searchInRounds(run: PointRun): Search<Float64Array> {
  const { context, incumbent } = run;
  const rounds = yield* openRounds(run);
  run.stages.push("model search");
  run.onAnswered = (x, value) => incumbent.offer(x, value);
  while (context.queriesLeft >= 1 && !run.hasEnough) {
    const spread = LAST_SPREAD + (1 - LAST_SPREAD) * context.queriesLeft / context.maxQueries;
    const points = yield* rounds.propose(Math.min(context.width, context.queriesLeft), spread);
    if (!points.length) break;
    const values = yield points;
    for (const [k, query] of points.entries()) {
      incumbent.offer(query, values[k]);
      rounds.tell({ query, value: values[k] });
    }
  }
  if (!context.queriesLeft) run.stopReason = "query-budget";
  yield* rounds.noteSlopes();
}
