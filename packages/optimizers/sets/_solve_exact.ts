import type { IndexSet, Search, SetConstraint, SetFunction } from "@submax/core";
import type { Run } from "../_run.ts";
import type { Solution } from "./_context.ts";
import { roundedContinuousGreedy } from "./_continuous_greedy.ts";
import { solveCoverage } from "./_coverage.ts";
import { sharpenCut } from "./_cuts.ts";
import { greedyStage, ranking } from "./_greedy_stage.ts";
import { randomGreedy } from "./_greedy_family.ts";
import { pacedGreedy } from "./_lazy_greedy.ts";
import { localSearch } from "./_local_search.ts";
import { boundByOneSweep, shortlist } from "./_shortlist.ts";
import { clamp } from "@submax/core/internal";
import { openSession, type Session } from "./_session.ts";

const GUARANTEE = 1 - 1 / Math.E;
/** The work that a built-in objective gets beyond greedy, however cheap that was: a fraction of a second. */
const LEAST_WORK = 3e8;
const MOST_WORK = 1e10;

function* improve(run: Run<IndexSet>, session: Session, work: number): Search<IndexSet> {
  const { context, certificate } = session, { family, source } = context, objective = run.objective as SetFunction;
  const end = source.work + work, share = (part: number): number => source.work + part * (end - source.work);
  const best = (): Solution => ({ set: run.answer(), value: run.best.value });
  const descend = (start: Solution, part: number): Search<IndexSet, Solution> =>
    run.stage("local search", part * run.left, localSearch(context, start, { kicks: false, maxWork: share(part) }));
  const monotone = objective.monotone !== false, size = family.candidates.length + 1;
  const workPerSweep = source.opaque ? 0 : size * source.work / Math.max(1, run.budget.used);

  const coverage = objective.coverage?.();
  if (!source.opaque || context.width === 1) yield* descend(best(), coverage ? 0.2 : 0.6);
  if (certificate.closed) return;
  if (coverage) yield* solveCoverage(run, context, certificate, coverage);
  else if (monotone && !certificate.refuted) {
    const { set } = best(), maxWork = share(0.3), queries = run.left / 20;
    for (const prefix of [set, set.slice(0, set.length / 2)]) {
      if (queries >= 2) yield* run.stage("", queries, sharpenCut(context, certificate, prefix, maxWork));
    }
  }
  // What a longer search would add to a sample's value is less than the sample's error.
  if (certificate.closed || (objective.assess && run.best.value >= GUARANTEE * certificate.bound)) return;

  // Continuous greedy carries 1 − 1/e where greedy has only 1/2. It matters most while that share is not yet proven.
  const unproven = run.best.value < GUARANTEE * certificate.bound, part = unproven ? 0.5 : 0.2;
  const sweeps = part * Math.min(run.left / size, (end - source.work) / workPerSweep);
  if (monotone && session.trusted && sweeps >= (unproven ? 8 : 30)) {
    const options = { sweeps, polytope: certificate.polytopes[0], factory: session.factory, onSweep: session.cut };
    const rounded = yield* run.stage("continuous greedy", run.left, roundedContinuousGreedy(context, options));
    if (rounded) yield* descend(rounded, 0.3);
  }
  yield* run.stage("local search", run.left, localSearch(context, best(), { kicks: true, maxWork: end }));
}

/** The default solver for exact set functions. */
export function* solveExactSets(run: Run<IndexSet>, constraint: SetConstraint): Search<IndexSet> {
  const session = yield* openSession(run, constraint, true), { source, family } = session.context;
  const pool = yield* shortlist(run, session.context), name = pool ? "lazy greedy on a shortlist" : "lazy greedy";
  yield* run.stage(name, run.left, greedyStage(session, pacedGreedy, { pool }));
  if (session.certificate.closed) return;
  if (pool) return yield* boundByOneSweep(run, session);
  if ((run.objective as SetFunction).monotone === false && family.matroid) {
    yield* run.stage("random greedy", run.left / 2, randomGreedy(session.context, source.cursor()));
  }

  // A budget from the user is there to be used. Without one, effort is a multiple of what greedy took.
  const limited = run.budget.limit < Infinity, timed = run.deadline < Infinity, size = run.answer().length;
  const queries = limited || timed || !source.opaque
    ? run.left
    : Math.max(2000, 4 * run.budget.used, 40 * family.dimension);
  const modest = clamp(1.5 * source.work, LEAST_WORK, MOST_WORK);
  const work = timed ? Infinity : limited && !source.opaque ? Math.max(modest, 1000 * queries) : modest;
  const reserve = source.opaque ? 0 : Math.min(run.left / 10, size * (size + 1) / 2);
  if (run.left >= 1) yield* run.stage("", queries - (limited ? reserve : 0), improve(run, session, work));
  if (run.left < 1 + reserve + (source.opaque ? run.width : 0)) run.stopReason = "query-budget";

  const ranked = source.opaque || run.best.gains ? undefined : yield* ranking(session, run.answer());
  if (ranked) run.best = { answer: ranked.set, value: ranked.value, gains: ranked.gains };
}
