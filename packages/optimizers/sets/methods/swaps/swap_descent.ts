import type { IndexSet, Search } from "@submax/core";
import { type Method, PAUSE } from "../../../engine/method.ts";
import { incumbentSolution, type Solution } from "../../context.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { canSearch, forSwaps } from "../when_to_search.ts";
import { Move, scanFlips, scanOverlaps } from "./best_move.ts";
import { canWalk, offerFound, Walk } from "./walk.ts";

/** Reading a score and comparing it. */
export const WORK_PER_SCORE = 1.5;
/** Drift in the scores could make a cycle of moves seem to gain this share of the value. */
export const LEAST_GAIN = 1e-12;

/** Gives each member in turn its best swap at once, as FasterPAM does, until no move gains. */
export function* descendBySwaps(workspace: SetWorkspace, start: Solution): Search<IndexSet> {
  const walk = Walk.from(workspace, start);
  if (!walk) return;
  const bans = { until: new Float64Array(walk.outside.length), step: 0, aspiration: Infinity };
  /** Makes the best move that `scan` finds, if it gains. */
  function* improve(walk: Walk, scan: (move: Move) => void): Search<never, boolean> {
    const move = new Move();
    move.change = Math.max(workspace.source.tolerance, LEAST_GAIN * Math.abs(walk.value));
    scan(move);
    move.apply(walk);
    if (walk.charge(move.scores, WORK_PER_SCORE)) yield PAUSE;
    return move.exists && !walk.exhausted;
  }
  for (let moved = true; moved && !walk.exhausted;) {
    moved = false;
    while (yield* improve(walk, (move) => scanFlips(walk, bans, move))) moved = true;
    for (const member of [...walk.members]) {
      if (walk.exhausted) break;
      if (yield* improve(walk, (move) => scanOverlaps(walk, member, bans, move))) moved = true;
    }
    yield* offerFound(workspace, { set: [...walk.members], value: walk.value });
  }
}

/** A new focus is worth making while the last one gained this share of all that the descent has. */
const WORTH_REFOCUSING = 0.01;

/** Descends from the incumbent, with the objective's scores focused on it anew whenever it has moved too far. */
function* descendInFocus(workspace: SetWorkspace): Search<IndexSet> {
  const { objective, incumbent, effort, random } = workspace;
  const first = incumbent.value;
  for (;;) {
    const start = incumbentSolution(workspace);
    const steps = workspace.swapScores.focusOn(start.set, random);
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      if (effort.charge(step.value)) yield PAUSE;
      if (objective.interactive && effort.exhausted) return;
    }
    yield* descendBySwaps(workspace, start);
    const paid = incumbent.value - start.value > WORTH_REFOCUSING * (incumbent.value - first);
    if (!paid || effort.exhausted || step.value.suits(incumbent.answer())) return;
  }
}

/** Takes the first answer to a set that no swap improves. */
export const swapDescent: Method<SetWorkspace> = {
  name: "swap search",
  // It ends by itself, and bounds work best from a good answer.
  priority: 0.8,
  applies: (workspace) => canSearch(forSwaps(workspace)) && canWalk(workspace),
  search: (workspace) =>
    workspace.objective.focusSwaps
      ? descendInFocus(workspace)
      : descendBySwaps(workspace, incumbentSolution(workspace)),
};
