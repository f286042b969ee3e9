import type { IndexSet } from "@submax/core";
import type { Similarity } from "./_similarity.ts";

/** Each target's most similar member, or −1 where none is above 0, and that similarity. */
export interface Nearest {
  readonly owner: Int32Array;
  readonly best: Float64Array;
}

function improve({ owner, best }: Nearest, j: number, member: number, value: number): void {
  if (!(value > best[j])) return;
  best[j] = value;
  owner[j] = member;
}

/** The screen guesses each target's member, and then rules out most others, so few similarities are computed. */
export function nearestMembers(similarity: Similarity, set: IndexSet): Nearest {
  const { columns } = similarity;
  const nearest = { owner: new Int32Array(columns).fill(-1), best: new Float64Array(columns) };
  const screen = similarity.screen?.();
  if (!screen) {
    for (const member of set) {
      const { indices, values } = similarity.row(member);
      for (let k = 0; k < indices.length; k++) improve(nearest, indices[k], member, values[k]);
    }
    return nearest;
  }
  const floor = new Uint16Array(columns);
  const guess = new Int32Array(columns).fill(-1);
  screen.eachAbove(set, floor, (member, targets, bounds) => {
    for (let k = 0; k < targets.length; k++) {
      const j = targets[k];
      if (bounds[j] <= floor[j]) continue;
      floor[j] = bounds[j];
      guess[j] = member;
    }
  });
  for (let j = 0; j < columns; j++) {
    if (guess[j] >= 0) improve(nearest, j, guess[j], similarity.at(guess[j], j));
    floor[j] = screen.unitsBelow(nearest.best[j]);
  }
  screen.eachAbove(set, floor, (member, targets) => {
    for (const j of targets) if (guess[j] !== member) improve(nearest, j, member, similarity.at(member, j));
  });
  return nearest;
}
