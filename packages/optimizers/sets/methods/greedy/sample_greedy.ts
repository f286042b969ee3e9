import type { IndexSet, Search, SetFunction } from "@submax/core";
import { clamp } from "@submax/core/internal";
import { Incumbent } from "../../../engine/incumbent.ts";
import type { Method, Sequels } from "../../../engine/method.ts";
import type { SetContext } from "../../context.ts";
import { IncrementalSource } from "../../gains/incremental_source.ts";
import { SWEEP } from "../../scale.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { costExponents, greedyMethod } from "./greedy_method.ts";
import { growGreedily } from "./grow_greedily.ts";
import { pacedGreedy } from "./lazy_greedy.ts";
import { stochasticGreedy } from "./stochastic_greedy.ts";

/** The work of one sweep over the shortlist. */
const SHORTLIST_SWEEP = 2e9;
/** The sample misjudges which regions matter most, so the shortlist covers this many answers' worth of them. */
const ANSWERS = 3;
/** Runners-up kept for each pick: some choice, but no more than the sample can tell apart. */
const RUNNERS_UP = { least: 2, most: 12 };
/** What stochastic greedy gives up, where even the sample is too large for lazy greedy. */
const EPSILON = 0.1;

/** The problem on a sketch. Its values are not the objective's, so a run with no valued answer follows it. */
export function sketchContext(
  workspace: SetWorkspace,
  sketch: SetFunction,
): SetContext & { source: IncrementalSource } {
  const incumbent: Incumbent<IndexSet> = new Incumbent(() => {
    if (Number.isNaN(workspace.incumbent.value)) workspace.incumbent.lead(incumbent.answer());
  });
  incumbent.guard(() => true, []);
  return { ...workspace, incumbent, source: new IncrementalSource(sketch, workspace.effort), solved: () => false };
}

/** Values the best set on a sketch. Without a value it would give way to the first few picks of the next greedy. */
export function* offerSketched({ source, incumbent }: SetWorkspace, sketched: SetContext): Search<IndexSet> {
  const set = sketched.incumbent.answer();
  const [value] = yield* source.valuesOf([set]);
  incumbent.offer(set, value);
}

/** For a problem too large for lazy greedy, shortlists the winners and runners-up of greedy on the objective's sketch. */
export const sampleGreedy: Method<SetWorkspace> = {
  name: "lazy greedy on a sample",
  // The other half is for greedy on the shortlist.
  priority: 0.5,
  applies: ({ scale }) => scale().sketch !== undefined,
  *search(workspace: SetWorkspace): Search<IndexSet, Sequels<SetWorkspace>> {
    const { family, random, typicalSize, sweepWork } = workspace;
    const sketch = workspace.scale().sketch!;
    const context = sketchContext(workspace, sketch);
    const cursor = context.source.cursor();
    const n = family.candidates.length;
    const sweepable = SWEEP.mostLazy / context.source.refreshWork;
    const greedy = n <= sweepable ? pacedGreedy : stochasticGreedy(EPSILON);
    const perPick = SHORTLIST_SWEEP * n / sweepWork / typicalSize / ANSWERS;
    const listed = new Set<number>();
    const runnersUp = { count: Math.ceil(clamp(perPick, RUNNERS_UP.least, RUNNERS_UP.most)), into: listed };
    for (const costExponent of costExponents(family)) {
      yield* greedy(context, cursor, { costExponent, runnersUp });
      const pool = n <= sweepable ? undefined : random.shuffle([...family.candidates]).slice(0, sweepable / 2);
      for (let answer = 1; answer < ANSWERS; answer++) {
        yield* growGreedily(context, cursor, { costExponent, runnersUp, pool, uncounted: cursor.set.length });
      }
      for (const element of cursor.set) listed.add(element);
    }
    if (workspace.effort.openEnded) yield* offerSketched(workspace, context);
    // Runners-up may all be dear or in full groups, and a random feasible set leaves greedy something to finish with.
    const shortlist = [...new Set([...listed, ...family.randomMaximal(random)])];
    return [greedyMethod("lazy greedy on a shortlist", pacedGreedy, shortlist)];
  },
};
