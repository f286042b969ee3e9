import type { Assignment, IndexSet, Search } from "@submax/core";
import { byWeight, range, sum } from "@submax/core/internal";
import { linearBound } from "../../../shared/cuts.ts";
import { type Method, PAUSE } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { oracleWork } from "./lagrangian.ts";
import { listsAbove, MOST_ENTRIES } from "./lists.ts";
import { type Pace, PriceSearch } from "./price_search.ts";

/** With fewer targets than this for each pick, the best set for the sample is far better on it than on the whole. */
const LEAST_TARGETS_PER_PICK = 8;
const LEAST_TARGETS = 512;
/** A pilot of this many targets finds the worth that all but a few get from the incumbent. */
const PILOT = { targets: 256, rank: 4 };
/** The sample's error is larger than what further rounds would gain. */
const PACE: Pace = { first: 1, shrink: 0.5, patience: 3, least: 0.05 };
/** The rounds may take this share of the work of listing. */
const ROUNDS_SHARE = 0.25;
/**
 * A gap in distance has no constant to hide behind, so it gets more `rounds` of work, at a finer pace. Its best prices
 * lie between a target's best worth and its second best, and may `fall` this share of the way. A target then lists
 * about `listed` times the elements that one pick stands for.
 */
const BY_DISTANCE = {
  rounds: 2.5e8,
  pace: { first: 0.15, shrink: 0.5, patience: 6, least: 0.001 },
  fall: 0.5,
  listed: 0.7,
};
/** Enough halvings to reach neighbouring doubles. */
const BISECTIONS = 60;

/**
 * The greatest mean of a variable in [0, 1] under which `count` independent draws have a chance of more than `risk` to
 * average no more than `mean` < 1, by Chernoff's bound (Hoeffding 1963, Theorem 1).
 */
export function greatestMean(mean: number, count: number, risk: number): number {
  let low = Math.max(0, mean);
  let high = 1;
  const seen = low;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    const divergence = (seen && seen * Math.log(seen / middle)) + (1 - seen) * Math.log((1 - seen) / (1 - middle));
    if (count * divergence < -Math.log(risk)) low = middle;
    else high = middle;
  }
  return high;
}

function sampleOf({ assignment, random }: SetWorkspace, count: number): Assignment {
  return assignment!.sampling!.toward(range(count).map(() => random.integer(assignment!.targets)));
}

/** No feasible set is worth more to the sample, even if each target is given `least` for nothing. */
function* boundOn(workspace: SetWorkspace, sample: Assignment, least: number, work: number): Search<never, number> {
  const { objective, incumbent, effort, family, cuts } = workspace;
  const { best, second } = sample.served(incumbent.answer());
  const below = (share: number): Float64Array =>
    best.map((worth, j) => Math.max(worth - share * (worth - second[j]), least));
  // The sample's own best set serves most of its targets better than the incumbent does, so prices mostly rise.
  const fall = objective.distance ? BY_DISTANCE.fall : 0;
  const floors = below(fall);
  const lists = yield* listsAbove(sample, floors, effort);
  if (!lists) return Infinity;
  const aim = sum(below(0));
  const search = new PriceSearch(
    lists,
    below(fall / 2),
    family.dimension,
    objective.distance ? BY_DISTANCE.pace : PACE,
  );
  const vertex = new Float64Array(family.dimension);
  for (let workLeft = work; workLeft > 0 && !search.settled;) {
    const constant = search.relax();
    search.step(constant + linearBound(cuts.polytopes[0], search.slopes, vertex), vertex, aim);
    const roundWork = search.work + oracleWork(workspace);
    workLeft -= roundWork;
    effort.countWork(roundWork);
    yield PAUSE;
  }
  cuts.checkGreedy(() => byWeight(search.slopes), family.dimension);
  return search.least;
}

/**
 * An optimal set does not depend on a fresh sample of the targets, so its mean worth there is close to its true one,
 * and no more than the sample's bound. The sample is as large as the `usual` work of listing allows, or as the picks
 * need, if that takes no more than the `most`.
 */
function sampleBound(
  work: { readonly usual: number; readonly most: number },
  wanted: (workspace: SetWorkspace) => boolean,
): Method<SetWorkspace> {
  const affordable = ({ assignment, sweepWork }: SetWorkspace, steps: number): number =>
    Math.floor(assignment!.targets * Math.min(1, steps / sweepWork));
  const needed = ({ typicalSize }: SetWorkspace): number =>
    Math.max(LEAST_TARGETS, LEAST_TARGETS_PER_PICK * typicalSize);
  return {
    name: "facility bound on a sample",
    work: () => work.most,
    applies: (workspace) =>
      workspace.scale().vast && !!workspace.assignment?.sampling && !workspace.family.wantsSolver &&
      !Number.isNaN(workspace.incumbent.value) && wanted(workspace) &&
      affordable(workspace, work.most) >= needed(workspace),
    *search(workspace: SetWorkspace): Search<IndexSet> {
      const { incumbent, ledger, cuts } = workspace;
      const { targets, sampling } = workspace.assignment!;
      // Raising the few worst worths to `least` narrows their range, and with it the sample's error.
      const least = sampleOf(workspace, PILOT.targets).served(incumbent.answer()).best.sort()[PILOT.rank];
      const span = sampling!.most - least;
      if (!(span > 0)) return;
      const { objective, family, typicalSize } = workspace;
      // Lists that must be cut short cost a bound on distance more than a smaller sample does.
      const listable = Math.floor(MOST_ENTRIES * typicalSize / (BY_DISTANCE.listed * family.dimension));
      const most = Math.min(affordable(workspace, work.usual), objective.distance ? listable : Infinity);
      const count = Math.max(needed(workspace), most);
      const rounds = Math.max(ROUNDS_SHARE * work.usual, objective.distance ? BY_DISTANCE.rounds : 0);
      const bound = yield* boundOn(workspace, sampleOf(workspace, count), least, rounds);
      const mean = (bound / count - least) / span;
      if (!(mean < 1)) return;
      ledger.recordSampled((risk) => targets * (least + span * greatestMean(mean, count, risk)), cuts.polytopesRestOn);
    },
  };
}

/**
 * Where there are too many pairs for one sweep: a bound in a fraction of the time that the answer took. It holds with
 * 99% confidence, and so is never called optimal. At 64 columns, a million rows, or 500 picks of 100,000, are too much
 * work for it.
 */
export const smallSampleBound: Method<SetWorkspace> = sampleBound({ usual: 2.5e8, most: 1e9 }, () => true);
/** A tighter one, where the user has set a time to fill or a gap to reach. */
export const largeSampleBound: Method<SetWorkspace> = sampleBound(
  { usual: 8e9, most: 3e10 },
  ({ effort }) => effort.openEnded,
);
