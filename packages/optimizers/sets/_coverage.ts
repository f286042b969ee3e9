import type { Coverage, IndexSet, Search } from "@submax/core";
import { byWeight, clamp, takeInOrder } from "@submax/core/internal";
import type { Certificate } from "../_certificate.ts";
import { type Run, wait } from "../_run.ts";
import { optionalSolver } from "../_solver.ts";
import type { SetContext } from "./_context.ts";
import { lagrangianBound } from "./_coverage_bound.ts";
import { branchCoverage, entriesOf, MAX_LP_ENTRIES, MAX_MIP_ENTRIES, relaxCoverage } from "./_coverage_program.ts";
import { lazyGreedy } from "./_lazy_greedy.ts";
import { localSearch } from "./_local_search.ts";

const LAGRANGIAN_WORK = 4e8, MAX_DESCENT_WORK = 1e8;

/** Bounds a weighted cover by its LP, and solves it exactly where the LP leaves few elements in doubt. */
export function* solveCoverage(
  run: Run<IndexSet>,
  context: SetContext,
  certificate: Certificate,
  coverage: Coverage,
): Search<IndexSet> {
  const { family, source } = context, { candidates } = family, cursor = source.cursor();
  const entries = entriesOf(coverage, candidates), perElement = 20 + family.workPerMember * run.answer().length;
  const pass = entries + 4 * coverage.weights.length + perElement * family.dimension;
  function* complete(set: IndexSet | undefined): Search<IndexSet> {
    if (!set || !family.contains(set) || run.left < 1) return;
    yield* cursor.moveTo(set);
    yield* lazyGreedy(context, cursor, { thrift: 1 });
    context.offer(cursor.set, cursor.value);
    yield* localSearch(context, { set: [...cursor.set], value: cursor.value }, {
      kicks: false,
      maxWork: source.work + Math.min(MAX_DESCENT_WORK, 50 * pass),
    });
  }

  run.stages.push("coverage bound");
  const share = yield* lagrangianBound({
    coverage,
    candidates,
    certificate,
    polytope: certificate.polytopes[0],
    start: { set: run.answer(), value: run.best.value },
    // A polytope from HiGHS makes each round an LP.
    rounds: family.wantsSolver ? 30 : clamp(LAGRANGIAN_WORK / pass, 8, 600),
  });
  if (certificate.closed) return;
  yield* complete(takeInOrder(family.tracker(), byWeight(share)));
  if (certificate.closed || !family.rows.length) return;

  const exact = family.constraint.rows !== undefined;
  const factory = yield* wait(optionalSolver(run));
  if (!factory) return;
  const model = {
    factory,
    coverage,
    rows: family.rows,
    seconds: () => clamp((run.deadline - performance.now()) / 1000, 0, 1e9),
  };
  const relaxed = entries <= MAX_LP_ENTRIES ? relaxCoverage(model, candidates) : undefined;
  if (relaxed) certificate.tighten(relaxed.bound);
  yield [];
  if (certificate.closed || !exact) return;

  // A set that goes against an element's reduced worth falls that far below the bound, so it cannot be an improvement.
  const incumbent = run.answer(), { value } = run.best;
  const gap = relaxed ? relaxed.bound - value - (certificate.whole ? 1 - 1e-6 : -1e-9 * Math.abs(value)) : Infinity;
  const fixed = candidates.filter((i) => relaxed && relaxed.reduced[i] > gap);
  const doubtful = candidates.filter((i) => !relaxed || Math.abs(relaxed.reduced[i]) <= gap);
  const promise = (i: number): number => incumbent.includes(i) ? Infinity : relaxed?.reduced[i] ?? share[i];
  let room = MAX_MIP_ENTRIES;
  const open = doubtful.map((i) => ({ i, promise: promise(i) })).sort((a, b) => b.promise - a.promise || 0)
    .map(({ i }) => i).filter((i) => (room -= entriesOf(coverage, [i]) + 1) >= 0);
  if (!open.length || (open.length < doubtful.length && open.length < 2 * incumbent.length)) return;
  run.stages.push("branch and bound");
  const { set, bound } = branchCoverage(model, open, fixed, incumbent);
  if (open.length === doubtful.length) certificate.tighten(Math.max(value, bound));
  yield* complete(set);
}
