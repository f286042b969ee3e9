import type { IndexSet } from "@submax/core";
import { atOnce } from "./_neighbours.ts";
import type { Similarity } from "./_similarity.ts";

/** Each target's most similar member, or −1 where none is above 0, and that similarity. */
export interface Nearest {
  readonly owner: Int32Array;
  readonly best: Float64Array;
  /** What each member adds to those before it. */
  readonly gains: number[];
}

/** Members are screened this many at a time, so that the threads have something to share. */
const BATCH = 32;

/** An answer's value, distance and representatives all come from one pass. */
const latest = new WeakMap<Similarity, { readonly set: IndexSet; readonly nearest: Nearest }>();

/** The screen rules out most members for each target, so few similarities are computed. It yields the work done. */
export function* nearestInSteps(similarity: Similarity, set: IndexSet): Generator<number, Nearest> {
  const known = latest.get(similarity);
  if (known?.set.length === set.length && known.set.every((member, k) => member === set[k])) return known.nearest;
  const { columns } = similarity;
  const owner = new Int32Array(columns).fill(-1);
  const best = new Float64Array(columns);
  const gains: number[] = [];
  const screen = similarity.screen?.();
  const floor = new Uint16Array(columns);
  function improve(j: number, member: number, value: number): number {
    const gain = value - best[j];
    if (!(gain > 0)) return 0;
    best[j] = value;
    owner[j] = member;
    if (screen) floor[j] = screen.unitsBelow(value);
    return gain;
  }
  function addScreened(member: number, targets: Int32Array, bounds: Uint16Array): void {
    let gain = 0;
    for (let k = 0; k < targets.length; k++) {
      const j = targets[k];
      if (bounds[j] > floor[j]) gain += improve(j, member, similarity.at(member, j));
    }
    gains.push(gain);
  }
  while (gains.length < set.length) {
    const done = gains.length;
    if (screen) screen.eachAbove(set.slice(done, done + BATCH), floor, addScreened);
    else {
      const { indices, values } = similarity.row(set[done]);
      let gain = 0;
      for (let k = 0; k < indices.length; k++) gain += improve(indices[k], set[done], values[k]);
      gains.push(gain);
    }
    yield (gains.length - done) * (screen?.cost ?? similarity.cost);
  }
  const nearest = { owner, best, gains };
  latest.set(similarity, { set: [...set], nearest });
  return nearest;
}

/** The same without a pause. What it returns is shared, and must not be changed. */
export function nearestMembers(similarity: Similarity, set: IndexSet): Nearest {
  return atOnce(nearestInSteps(similarity, set));
}
