import type { IndexSet, Search } from "@submax/core";
import { type Method, PAUSE } from "../../../engine/method.ts";
import { incumbentSolution, type Solution } from "../../context.ts";
import { nearlyProven } from "../../nearly_proven.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { forSwaps, longSearchPays } from "../when_to_search.ts";
import { Move, NONE, scanFlips, scanOverlaps } from "./best_move.ts";
import { flipsSuffice } from "./flip_annealing.ts";
import { perturb } from "./perturb.ts";
import { LEAST_GAIN, WORK_PER_SCORE } from "./swap_descent.ts";
import { canWalk, offerFound, Walk } from "./walk.ts";

/** An element that has left stays out for `least` steps and up to `spread` more, which is long enough to break cycles. */
const STAYS_OUT = { least: 4, spread: 12 };
/** One that has come in stays for up to this many steps, and this share of the set's size: most members must be free. */
const STAYS_IN = { most: 3, share: 0.25 };
/** An episode ends after this many steps without bettering its own best. */
const STALL = { least: 100, perMember: 5 };
/** This share of episodes go on from the last one's best, and not the run's, so that the search reaches other regions. */
const DRIFT = 0.5;
/** Without a time to fill, it ends after this many episodes in a row with no better answer. */
const PATIENCE = 40;

/** Makes the best move that is not banned, gain or loss, until that stops leading higher. Returns the best set met. */
function* episode(workspace: SetWorkspace, walk: Walk): Search<IndexSet, Solution> {
  const { random } = workspace;
  const bans = { until: new Float64Array(walk.outside.length), step: 0, aspiration: 0 };
  const stall = STALL.least + (nearlyProven(workspace) ? 0 : STALL.perMember * walk.members.length);
  let best: Solution = { set: [...walk.members], value: walk.value };
  let bestStep = 0;
  for (; bans.step - bestStep < stall && !walk.exhausted; bans.step++) {
    const move = new Move();
    bans.aspiration = best.value - walk.value + LEAST_GAIN * Math.abs(best.value);
    const first = random.integer(walk.members.length || 1);
    for (let k = 0; k < walk.members.length; k++) {
      const scores = move.scores;
      scanOverlaps(walk, walk.members[(first + k) % walk.members.length], bans, move);
      if (walk.charge(move.scores - scores, WORK_PER_SCORE)) yield PAUSE;
    }
    move.scores = 0;
    scanFlips(walk, bans, move);
    if (move.change <= 0 && bestStep === bans.step - 1) yield* offerFound(workspace, best);
    move.apply(walk);
    const staysIn = Math.ceil(Math.min(STAYS_IN.most, STAYS_IN.share * walk.members.length));
    if (move.entering !== NONE) bans.until[move.entering] = bans.step + 2 + random.integer(staysIn);
    if (move.leaving !== NONE) {
      bans.until[move.leaving] = bans.step + STAYS_OUT.least + random.integer(STAYS_OUT.spread);
    }
    if (move.change > bans.aspiration) {
      best = { set: [...walk.members], value: walk.value };
      bestStep = bans.step;
    }
    if (walk.charge(move.scores, WORK_PER_SCORE)) yield PAUSE;
  }
  yield* offerFound(workspace, best);
  return best;
}

/** Tabu search over additions, drops and swaps, under any constraint, restarted from perturbed copies of good sets. */
export const tabuSearch: Method<SetWorkspace> = {
  name: "tabu search",
  anytime: true,
  applies: (workspace) => longSearchPays(forSwaps(workspace)) && canWalk(workspace) && !flipsSuffice(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { incumbent, effort, random } = workspace;
    let start = incumbentSolution(workspace);
    for (let failures = 0; (effort.openEnded || failures < PATIENCE) && effort.queriesLeft > 1;) {
      const { value } = incumbent;
      const walk = Walk.from(workspace, start);
      if (!walk) return;
      if (failures) perturb(walk, workspace);
      const found = yield* episode(workspace, walk);
      failures = incumbent.value > value ? 0 : failures + 1;
      if (nearlyProven(workspace)) return;
      start = failures && random.uniform() < DRIFT ? found : incumbentSolution(workspace);
      yield PAUSE;
    }
  },
};
