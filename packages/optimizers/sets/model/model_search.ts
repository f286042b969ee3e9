import type { IndexSet, Search } from "@submax/core";
import { byWeight } from "@submax/core/internal";
import type { Method, Sequels, Workspace } from "../../engine/method.ts";
import { fromSubsets } from "../methods/askable.ts";
import { greedyMethod } from "../methods/greedy/greedy_method.ts";
import { pacedGreedy } from "../methods/greedy/lazy_greedy.ts";
import type { RaceWorkspace } from "../noisy/races.ts";
import type { SetWorkspace } from "../workspace.ts";
import { informed, type LearnerTools, MOST_EARLIER } from "./learner.ts";
import { pooled } from "../../engine/measure.ts";

const STAGE = "model search";
/** The model is told of this many sets at most, since each further one takes longer. By then swaps do as well. */
const MOST_SETS = { perElement: 5, exact: 1000, noisy: 600 };
/** A budget within both of these is scarce, and the model's own time matters little beside the function's. */
const SCARCE = { perElement: 40, queries: 8000 };
/** With more queries the model only opens the run, for a hundredth of a second or this share of a time limit. */
const OPENING = { work: 2e6, setsPerElement: 1, earlierSets: 60, shareOfTime: 0.1 };
/** For each element: after so many queries without a better answer, greedy and swaps take over if so many are left. */
const STALLED = { after: 1.5, left: 3 };
/** The queries for each element that pay for a sweep and some picks. */
const KEPT_FOR_GREEDY = 1.25;
/** A wide run with no more rounds than this gives them all to the model. */
const FEW_ROUNDS = 20;
/** Greedy takes about this many queries for each element. With fewer, it looks only at those that the model favours. */
const GREEDY_QUERIES = 2;

/** How far the model search goes. */
interface Reach {
  readonly sets: number;
  readonly work: number;
  readonly samples: number;
  /** The most sets from before it that it learns from. */
  readonly earlierSets: number;
}

function reachOf({ objective, family, effort, gap }: LearnerTools & Pick<Workspace, "gap">): Reach {
  const elements = family.candidates.length;
  const { queriesLeft, workInTime } = effort;
  const most = Math.min(MOST_SETS.perElement * elements, objective.noisy ? MOST_SETS.noisy : MOST_SETS.exact);
  // Noisy sets can be sampled several times each, which is of use only if the model gets to see all elements.
  const suitsModel = !objective.noisy || queriesLeft <= 2 * most || 2 * elements <= most;
  const scarce = effort.budget <= Math.min(SCARCE.perElement * elements, SCARCE.queries);
  if (scarce && suitsModel && (gap === undefined || objective.noisy)) {
    const samples = objective.noisy ? Math.ceil(queriesLeft / most) : 1;
    // What the model cannot take is of more use if it pays for greedy's sweep, and with that for a bound.
    const leavesSweep = !objective.noisy && queriesLeft > MOST_SETS.exact &&
      queriesLeft >= 2 * KEPT_FOR_GREEDY * elements;
    const sets = leavesSweep ? Math.min(most, queriesLeft - KEPT_FOR_GREEDY * elements) : most;
    return { sets, work: Infinity, samples, earlierSets: MOST_EARLIER };
  }
  const inTime = OPENING.shareOfTime * workInTime;
  return {
    sets: Math.min(most, inTime > OPENING.work ? most : OPENING.setsPerElement * elements, queriesLeft / 4),
    work: Math.max(OPENING.work, inTime),
    samples: 1,
    earlierSets: OPENING.earlierSets,
  };
}

function* searchExact(workspace: SetWorkspace): Search<IndexSet, Sequels<SetWorkspace>> {
  const { family, source, incumbent, effort, width, typicalSize } = workspace;
  const elements = family.candidates.length;
  const reach = reachOf(workspace);
  const learner = yield* informed(workspace, reach.earlierSets, Math.min(reach.sets, effort.queriesLeft));
  for (const { set, value, vague } of learner.model.observations) if (!vague) incumbent.offer(set, value);
  let idle = 0;
  for (let asked = 0; effort.queriesLeft >= 1 && !workspace.solved();) {
    // Greedy asks for a few sets at a time, which would waste the rounds of a wide run that has few.
    const fewRounds = width > 1 && effort.budget <= FEW_ROUNDS * width;
    const paysForSweep = !fewRounds && effort.queriesLeft > elements + 2 * typicalSize;
    const othersCanUseRest = reach.work < Infinity || paysForSweep || asked >= MOST_SETS.exact;
    const stalled = idle > STALLED.after * elements && effort.queriesLeft > STALLED.left * elements;
    if (othersCanUseRest && (asked >= reach.sets || learner.work >= reach.work || stalled)) break;
    const before = incumbent.value;
    const sets = yield* learner.propose(Math.min(width, effort.queriesLeft), 1, effort.queriesLeft <= width);
    if (!sets.length) break;
    const values = yield* source.valuesOf(sets);
    for (const [k, set] of sets.entries()) incumbent.offer(set, values[k], undefined, source.tolerance);
    asked += sets.length;
    idle = incumbent.value <= before ? idle + sets.length : 0;
    yield* learner.tell(sets.map((set, k) => ({ query: set, value: values[k], samples: 1 })));
  }
  const affordable = Math.floor(effort.queriesLeft / GREEDY_QUERIES);
  const sweeps = effort.queriesLeft > elements + typicalSize;
  if (sweeps || affordable <= typicalSize || !learner.leader()) return;
  const favoured = byWeight(learner.model.worths()).slice(0, affordable);
  return [fromSubsets(greedyMethod("lazy greedy on a shortlist", pacedGreedy, favoured))];
}

/**
 * Learns from every answer of a black box, and asks about whole feasible sets from the first query on. Each query is
 * the set near the best one with the most expected improvement, so a run that stops early has a full set. A bound needs
 * every element's gain, so a query limit that the model uses up gives none. With a `gap` the model therefore only opens
 * the run.
 */
export const modelSearch: Method<SetWorkspace> = {
  name: STAGE,
  applies: ({ opaque, typicalSize }) => opaque && typicalSize > 0,
  search: searchExact,
};

/** The same under noise. The answer is the set that the model believes best, which pools all the samples. */
export const noisyModelSearch: Method<Workspace & RaceWorkspace> = {
  name: STAGE,
  applies: ({ races }) => races.start.length > 0,
  *search(workspace): Search<IndexSet> {
    const { races, effort, history, width } = workspace;
    const tools = { ...workspace, family: races.family, typicalSize: races.size } as LearnerTools;
    const reach = reachOf(tools);
    const learner = yield* informed(tools, reach.earlierSets, Math.min(reach.sets, effort.queriesLeft));
    const unread = history.reader<IndexSet>();
    for (let asked = 0; asked < reach.sets && effort.queriesLeft >= 1 && learner.work < reach.work;) {
      const count = Math.ceil(Math.min(width, effort.queriesLeft) / reach.samples);
      const sets = yield* learner.propose(count, reach.samples, false);
      if (!sets.length) break;
      yield sets.flatMap((set) => new Array<IndexSet>(reach.samples).fill(set)).slice(0, effort.queriesLeft);
      asked += sets.length;
      yield* learner.tell(pooled(unread()));
      const leader = learner.leader();
      if (leader) workspace.incumbent.lead(leader.set);
    }
    // A set that has never been sampled needs queries for its value.
    const best = effort.used.queries ? yield* learner.likeliestBest() : learner.leader()?.set;
    if (best) races.lead(races.samples.arm(best));
  },
};
