import type { DenseMatrix, IndexSet, Representation } from "@submax/core";
import { range } from "@submax/core/internal";
import { represent } from "../similarity/_represent.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import { weighted } from "../similarity/_weighted.ts";
import { compared } from "./_conditions.ts";

/**
 * Takes from the members the rows that an existing one serves better, and gives them its figure. `current` has those,
 * as distances or as similarities, whichever `found` has.
 */
export function leftToExisting(found: Representation, current?: Float64Array): Representation {
  const { representative, distance, similarity, square } = found;
  const figures = (distance ?? similarity)!;
  current?.forEach((figure, j) => {
    const kept = distance ? figures[j] <= figure : figures[j] >= figure;
    if (kept || square && representative[j] === j) return;
    representative[j] = -1;
    figures[j] = figure;
  });
  return found;
}

/** The `represent` capability of an objective that may have existing rows. */
export function representBeside(
  similarity: Similarity,
  existing?: DenseMatrix,
  weights?: Float64Array,
): (set: IndexSet) => Representation {
  return (set) => {
    const found = represent(weights ? weighted(similarity, weights) : similarity, set);
    if (!existing) return found;
    const across = { ...compared(similarity, existing, "targets"), square: false };
    const current = represent(weights ? weighted(across, weights) : across, range(existing.rows));
    return leftToExisting(found, current.distance ?? current.similarity);
  };
}
