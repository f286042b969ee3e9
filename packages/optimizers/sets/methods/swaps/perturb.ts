import type { Random } from "@submax/core";
import type { SetWorkspace } from "../../workspace.ts";
import { NONE } from "./best_move.ts";
import { WORK_PER_SCORE } from "./swap_descent.ts";
import type { Walk } from "./walk.ts";

/** Under costs this share of perturbations are refills, which find more than random swaps do. */
const REFILL_SHARE = 0.75;
/** Random pairs tried for each swap, since most may be infeasible. */
const TRIES_PER_MOVE = 30;
/** A large set is changed in at most this many places, or mending it would undo more than it finds. */
const MOST_CHANGES = 20;
/** A refill ranks by gain / cost to a random power up to this, so that some refills fit more elements than greedy would. */
const MOST_COST_EXPONENT = 4;

function changesFor({ members }: Walk, random: Random): number {
  return 2 + random.integer(Math.min(members.length, MOST_CHANGES) + 1);
}

/** Swaps keep a set's size, but under costs the best set may have another. Dropping and refilling changes it. */
function refill(walk: Walk, { random, family: { candidates, costs } }: SetWorkspace): void {
  const { members, outside, exchanges, state: { flips } } = walk;
  const exponent = MOST_COST_EXPONENT * random.uniform();
  const scales = costs!.map((cost) => cost ** -exponent);
  const count = changesFor(walk, random);
  for (const member of random.shuffle([...members]).slice(0, count)) {
    if (!exchanges.canDrop(member)) continue;
    walk.flip(member);
    scales[member] = 0;
  }
  for (;;) {
    let choice = NONE;
    let most = 0;
    for (const element of candidates) {
      if (!(flips[element] * scales[element] > most) || !outside[element] || !exchanges.canAdd(element)) continue;
      choice = element;
      most = flips[element] * scales[element];
    }
    walk.charge(candidates.length, WORK_PER_SCORE);
    if (choice === NONE) return;
    walk.flip(choice);
  }
}

function swapAtRandom(walk: Walk, { random, family: { candidates } }: SetWorkspace): void {
  const { members, outside, exchanges } = walk;
  let moves = changesFor(walk, random);
  for (let tries = TRIES_PER_MOVE * moves; tries > 0 && moves > 0 && members.length; tries--) {
    const member = members[random.integer(members.length)];
    const element = candidates[random.integer(candidates.length)];
    if (!outside[element] || !exchanges.canSwap(member, element)) continue;
    walk.flip(element);
    walk.flip(member);
    moves--;
  }
}

/** Moves a walk far enough that tabu search does not just come back. */
export function perturb(walk: Walk, workspace: SetWorkspace): void {
  if (workspace.family.costs && workspace.random.uniform() < REFILL_SHARE) refill(walk, workspace);
  else swapAtRandom(walk, workspace);
}
