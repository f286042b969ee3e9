import type { IndexSet, Search, SetFunction } from "@submax/core";
import { clamp } from "@submax/core/internal";
import type { Run } from "../_run.ts";
import type { SetContext } from "./_context.ts";
import { stochasticGreedy } from "./_greedy_family.ts";
import { IncrementalSource } from "./_incremental_source.ts";
import { lazyGreedy, pacedGreedy } from "./_lazy_greedy.ts";
import type { Session } from "./_session.ts";

/** Lazy greedy makes several sweeps over the elements. Past this much work in one, it is too slow. */
const MAX_SWEEP = 4e9;
/** The work of one sweep over the shortlist. */
const SHORTLIST_SWEEP = 2e9;

/** The most work to spend on a bound, unless the user has set a time to fill. */
const BOUND_SWEEP = 1.5e10;
/** The sample misjudges which regions matter most, so the shortlist covers this many answers' worth of them. */
const ANSWERS = 3;

function sweepWork(objective: SetFunction, elements: number): number {
  const state = objective.incremental!();
  return elements * (state.screen?.cost ?? state.cost ?? 0);
}

/** For a problem too large for lazy greedy, the winners and runners-up of a greedy run on the objective's sketch. */
export function* shortlist(run: Run<IndexSet>, context: SetContext): Search<IndexSet, IndexSet | undefined> {
  const objective = run.objective as SetFunction, { family, random } = context, n = family.candidates.length;
  const sweep = objective.sketch && objective.incremental && family.closed ? sweepWork(objective, n) : 0;
  // A budget that small makes greedy sample the elements anyway.
  if (sweep <= MAX_SWEEP || run.left < 10 * n) return undefined;
  const size = family.randomMaximal(random).length, sketch = objective.sketch!(size, random);
  if (!sketch) return undefined;

  const source = new IncrementalSource(sketch, run.budget), cursor = source.cursor(), pool = new Set<number>();
  const runnersUp = { count: Math.ceil(clamp(SHORTLIST_SWEEP * n / sweep / size / ANSWERS, 2, 20)), into: pool };
  // The sketch's values are not the objective's, so an answer from this stage has none.
  const offer = (set: IndexSet): void => {
    run.best = { answer: [...set], value: NaN };
    run.report();
  };
  const lazy = sweepWork(sketch, n) <= MAX_SWEEP, greedy = lazy ? pacedGreedy : stochasticGreedy(0.1);
  for (const thrift of family.costs ? [1, 0] : [0]) {
    const search = greedy({ ...context, source, offer }, cursor, { thrift, runnersUp });
    yield* run.stage(`${lazy ? "lazy" : "stochastic"} greedy on a sample`, run.left / 2, search);
    const among = lazy
      ? undefined
      : random.shuffle([...family.candidates]).slice(0, n * MAX_SWEEP / sweepWork(sketch, n) / 2);
    for (let answer = 1; answer < ANSWERS; answer++) {
      const options = { thrift, runnersUp, pool: among, uncounted: cursor.set.length };
      yield* run.stage("", run.left / 4, lazyGreedy({ ...context, source }, cursor, options));
    }
    for (const element of cursor.set) pool.add(element);
  }
  // Runners-up may all be dear or in full groups, and a random feasible set leaves greedy something to finish with.
  return [...new Set([...pool, ...family.randomMaximal(random)])];
}

/** A search on a shortlist has seen too few gains for a cut. One sweep at its answer gives one. */
export function* boundByOneSweep(run: Run<IndexSet>, session: Session): Search<IndexSet> {
  const { source, family: { candidates } } = session.context;
  const affordable = run.deadline < Infinity ||
    sweepWork(run.objective as SetFunction, candidates.length) <= BOUND_SWEEP;
  if (!affordable || run.left <= candidates.length) return;
  const cursor = source.cursor(), members = new Set(run.answer()), rest = candidates.filter((i) => !members.has(i));
  yield* cursor.moveTo([...members]);
  yield* cursor.screen?.(rest) ?? cursor.measure(rest);
  session.cut(cursor);
}
