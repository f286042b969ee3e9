import type { Walk } from "./walk.ts";

/** Stands for no element, in a move that only adds or only drops. */
export const NONE = -1;

/** The best move found so far in a scan. */
export class Move {
  leaving = NONE;
  entering = NONE;
  change = -Infinity;
  /** The scores that the scan has read. */
  scores = 0;

  take(leaving: number, entering: number, change: number): void {
    this.leaving = leaving;
    this.entering = entering;
    this.change = change;
  }

  get exists(): boolean {
    return this.leaving !== NONE || this.entering !== NONE;
  }

  apply(walk: Walk): void {
    // Adding first keeps a set from being empty, where scores are at their dearest.
    if (this.entering !== NONE) walk.flip(this.entering);
    if (this.leaving !== NONE) walk.flip(this.leaving);
  }
}

/** Elements may not move until the step in `until`, unless that changes the value by more than `aspiration`. */
export interface Bans {
  readonly until: Float64Array;
  readonly step: number;
  readonly aspiration: number;
}

/** Looks through the swaps of one member with the elements that it overlaps. */
export function scanOverlaps(walk: Walk, member: number, { until, step, aspiration }: Bans, move: Move): void {
  const { outside, exchanges, state } = walk;
  const { flips } = state;
  const { indices, values } = state.overlaps(member);
  const loss = flips[member];
  let needed = (until[member] > step ? Math.max(aspiration, move.change) : move.change) - loss;
  for (let k = 0; k < indices.length; k++) {
    const element = indices[k];
    const gain = flips[element] + values[k];
    if (!(gain > needed) || !outside[element]) continue;
    if ((until[element] > step && loss + gain <= aspiration) || !exchanges.canSwap(member, element)) continue;
    move.take(member, element, loss + gain);
    needed = gain;
  }
  move.scores += indices.length;
}

/** Looks through the additions, the drops, and the swaps of elements that do not overlap. */
export function scanFlips(walk: Walk, { until, step, aspiration }: Bans, move: Move): void {
  const { outside, members, exchanges, state: { flips } } = walk;
  const free = members.filter((member) => until[member] <= step);
  const leastMissed = free.reduce((best, member) => flips[member] > flips[best] ? member : best, free[0]);
  // Mostly the first will do, and sorting a large set would take longer than the scan.
  let ranked: number[] | undefined;
  function byLoss(k: number): number {
    if (k === 0) return leastMissed;
    ranked ??= free.toSorted((a, b) => flips[b] - flips[a]);
    return ranked[k];
  }
  for (let k = 0; k < free.length && flips[byLoss(k)] > move.change; k++) {
    if (!exchanges.canDrop(byLoss(k))) continue;
    move.take(byLoss(k), NONE, flips[byLoss(k)]);
    break;
  }
  const bestDrop = Math.max(0, flips[leastMissed] ?? 0);
  let tests = 0;
  for (let element = 0; element < outside.length; element++) {
    const gain = flips[element];
    if (!(gain + bestDrop > move.change) || !outside[element] || (until[element] > step && gain <= aspiration)) {
      continue;
    }
    if (gain > move.change && exchanges.canAdd(element)) move.take(NONE, element, gain);
    for (let k = 0; k < free.length && gain + flips[byLoss(k)] > move.change; k++) {
      tests++;
      if (!exchanges.canSwap(byLoss(k), element)) continue;
      move.take(byLoss(k), element, gain + flips[byLoss(k)]);
      break;
    }
  }
  move.scores += outside.length;
  walk.countTests(tests);
}
