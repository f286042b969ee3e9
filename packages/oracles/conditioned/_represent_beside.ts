import type { IndexSet, Representation } from "@submax/core";
import { range } from "@submax/core/internal";
import { represent } from "../similarity/_represent.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import { weighted } from "../similarity/_weighted.ts";
import { compared, type Outside } from "./_conditions.ts";

/** Takes from the members the targets that an existing row serves better. `before` has the nearest of those rows. */
export function leftToExisting(found: Representation, before?: Omit<Representation, "square">): Representation {
  if (!before) return found;
  const { representative, distance, similarity, square } = found;
  const figures = (distance ?? similarity)!;
  const existing = before.representative.slice();
  (before.distance ?? before.similarity)!.forEach((figure, j) => {
    const kept = distance ? figures[j] <= figure : figures[j] >= figure;
    if (representative[j] >= 0 && (kept || square && representative[j] === j)) existing[j] = -1;
    if (existing[j] < 0) return;
    representative[j] = -1;
    figures[j] = figure;
  });
  return { ...found, existing };
}

/** The `represent` capability of an objective that may have existing rows. */
export function representBeside(
  similarity: Similarity,
  existing?: Outside,
  weights?: Float64Array,
): (set: IndexSet) => Representation {
  return (set) => {
    const found = represent(weights ? weighted(similarity, weights) : similarity, set);
    if (!existing) return found;
    return leftToExisting(found, represent(compared(similarity, existing, "targets"), range(existing.rows)));
  };
}
