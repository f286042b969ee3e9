import { type IndexSet, MemoryError, type Representation } from "@submax/core";
import { type Nearest, nearestMembers } from "./_nearest.ts";
import { atOnce } from "./_neighbours.ts";
import { everyIndex } from "./_rows.ts";
import type { Similarity } from "./_similarity.ts";

/** Not every objective has built its screen by now, and the answer must not be lost for want of room for one. */
function mostSimilar(similarity: Similarity, set: IndexSet): Nearest {
  try {
    return nearestMembers(similarity, set);
  } catch (error) {
    if (!(error instanceof MemoryError)) throw error;
    return nearestMembers({ ...similarity, screen: undefined }, set);
  }
}

/** The member that the neighbour search finds for each target, which is nearly always the most similar. */
function likeliest(similarity: Similarity, set: IndexSet): Pick<Nearest, "owner" | "best"> {
  const owner = atOnce(similarity.space!().nearest(everyIndex(similarity.columns), Int32Array.from(set), 1));
  const best = new Float64Array(owner.length);
  for (let j = 0; j < owner.length; j++) {
    best[j] = owner[j] < 0 ? 0 : Math.max(0, similarity.at(owner[j], j));
    if (!best[j] && !similarity.distance) owner[j] = -1;
  }
  return { owner, best };
}

function isSquare({ square, rows, columns, distance }: Similarity): boolean {
  if (square || rows !== columns || !distance) return !!square;
  for (let i = 0; i < rows; i++) if (distance(i, i) !== 0) return false;
  return true;
}

/** Each target's nearest member. A member stands for itself, even beside an equal one. */
export function represent(similarity: Similarity, set: IndexSet, quick: boolean = false): Representation {
  const nearest = quick && similarity.space ? likeliest(similarity, set) : mostSimilar(similarity, set);
  const owner = nearest.owner.slice();
  const best = nearest.best.slice();
  const between = similarity.distance;
  const square = isSquare(similarity);
  const weights = similarity.weights?.some((weight) => weight !== 1) ? similarity.weights.slice() : undefined;
  if (!between) {
    for (const member of square ? set : []) {
      owner[member] = member;
      best[member] = similarity.at(member, member);
    }
    return { representative: owner, similarity: best, weights, square };
  }
  const distance = best.map((_, j) => owner[j] < 0 ? NaN : between(owner[j], j));
  for (let j = 0; j < owner.length; j++) {
    if (owner[j] >= 0) continue;
    // A target of weight 0, or one that is unlike every member, still has a nearest one.
    for (const member of set) {
      const apart = between(member, j);
      if (apart >= distance[j]) continue;
      owner[j] = member;
      distance[j] = apart;
    }
  }
  for (const member of square ? set : []) {
    owner[member] = member;
    distance[member] = 0;
  }
  return { representative: owner, distance, weights, square };
}

/** Leaves these targets with no representative, unless they are members. Their distance of 0 to all means nothing. */
export function unrepresented(found: Representation, targets: readonly number[] = []): Representation {
  for (const j of targets) {
    if (found.representative[j] === j) continue;
    found.representative[j] = -1;
    if (found.existing) found.existing[j] = -1;
    if (found.distance) found.distance[j] = NaN;
  }
  return found;
}
