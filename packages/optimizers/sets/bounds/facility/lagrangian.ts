import type { IndexSet, Search } from "@submax/core";
import { byWeight, support, takeInOrder } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import { type Method, PAUSE, type Sequels } from "../../../engine/method.ts";
import { FEW_PAIRS, nearlyProven } from "../../nearly_proven.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { facilityBranchAndBound } from "./branch_and_bound.ts";
import { listsAbove } from "./lists.ts";
import { offerMaximizer } from "./offer_maximizer.ts";
import { type Pace, PriceSearch, roundingAllowance } from "./price_search.ts";

/** Progress is slow when so many rounds close less than this share of the gap. */
const SLOW = { rounds: 20, share: 0.25 };
/** From a long first step down to where steps no longer move the bound. */
const PACE: Pace = { first: 1, shrink: 0.6, patience: 10, least: 2e-3 };
/** More rounds than this gain little. A polytope from HiGHS makes each an LP. */
const ROUNDS = { most: 1000, withSolver: 60 };
/** The work of all rounds: a second or so, and more where the user has set a time to fill. */
const ROUND_WORK = { usual: 1e9, openEnded: 1e10 };
/** The linear oracle's steps for each element. */
const WORK_PER_ELEMENT = 40;
/** Valuing a maximizer costs about a round, so it is done once in this many. */
const ROUNDS_PER_OFFER = 8;

/** The steps of one call to the linear oracle. */
export function oracleWork({ family, typicalSize }: SetWorkspace): number {
  return (WORK_PER_ELEMENT + family.workPerMember * typicalSize) * family.dimension;
}

function mostRounds({ family }: SetWorkspace): number {
  return family.wantsSolver ? ROUNDS.withSolver : ROUNDS.most;
}

/** Prices on the targets bound facility location with nothing but a linear oracle, so under any constraint. */
export const facilityLagrangian: Method<SetWorkspace> = {
  name: "facility bound",
  work: ({ effort }) => effort.openEnded ? ROUND_WORK.openEnded : ROUND_WORK.usual,
  applies: ({ assignment, scale, incumbent }) => !!assignment && !scale().vast && !Number.isNaN(incumbent.value),
  *search(workspace: SetWorkspace): Search<IndexSet, Sequels<SetWorkspace>> {
    const { family, cuts, incumbent, ledger, effort } = workspace;
    const { dimension } = family;
    let workLeft = effort.workLeft;
    const assignment = workspace.assignment!;
    const answer = incumbent.answer();
    const { best, second } = assignment.served(answer);
    if (effort.charge(answer.length * assignment.cost)) yield PAUSE;
    // A price seldom falls under what its target's second best element is worth. Branch and bound may move it anywhere.
    const floors = assignment.targets * dimension <= FEW_PAIRS ? second.fill(0) : second;
    const lists = yield* listsAbove(assignment, floors, effort);
    if (!lists) return;
    const search = new PriceSearch(lists, best, dimension, PACE);
    const vertex = new Float64Array(dimension);
    let lastGap = Infinity;
    for (let round = 0; round < mostRounds(workspace) && workLeft > 0 && !search.settled; round++) {
      let constant = search.relax();
      // A bound above the best so far does not count, so that one sets the scale.
      if (ledger.whole) constant += roundingAllowance(lists, dimension, ledger.bound);
      const bound = yield* withOraclePauses(() =>
        cuts.maximize({ constant, slopes: search.slopes, restsOn: [] }, cuts.polytopes[0], vertex)
      );
      search.step(bound, vertex, incumbent.value);
      if (round % ROUNDS_PER_OFFER === 0 || search.settled) {
        yield* offerMaximizer(workspace, support(vertex, 0.5), lists);
      }
      if (workspace.solved()) return;
      const work = search.work + oracleWork(workspace);
      workLeft -= work;
      effort.countWork(work);
      yield PAUSE;
      if (round % SLOW.rounds) continue;
      const gap = search.least - incumbent.value;
      if (gap > (1 - SLOW.share) * lastGap && nearlyProven(workspace)) break;
      lastGap = gap;
    }
    workspace.proposals.push(takeInOrder(family.tracker(), byWeight(search.promise)));
    return [facilityBranchAndBound(lists, search.bestPrices)];
  },
};
