import { type IndexSet, InputError, type Representation, type SetFunction } from "@submax/core";
import { checkElements } from "@submax/core/internal";

/** What {@linkcode assignRows} finds. */
export interface RowAssignment extends Representation {
  /** How many rows each of `selected` stands for, itself included. */
  readonly counts: number[];
  /** The total weight of those rows, where rows have weights. */
  readonly totals?: number[];
}

/**
 * Gives each row its nearest chosen one. Distances are in the metric of `medoids`, 1 − cos under the cosine similarity,
 * and Euclidean under the others. A kernel gives similarities in their place.
 *
 * @example
 * ```ts
 * import { assignRows, medoids } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const { representative, distance, counts } = assignRows(medoids({ features: [[0], [1], [9]] }), [2, 0]);
 * assert.deepEqual([[...representative], [...distance!], counts], [[0, 0, 2], [0, 1, 0], [1, 2]]);
 * ```
 *
 * @param objective An objective that compares rows: medoids, facility location, log-det, graph cut or saturated coverage.
 * @param selected The chosen rows.
 */
export function assignRows(objective: Pick<SetFunction, "dimension" | "represent">, selected: IndexSet): RowAssignment {
  if (!objective.represent) throw new InputError("This objective does not compare rows, so it has no representatives");
  const members = checkElements("selected", selected, objective.dimension);
  if (members.length < selected.length) throw new InputError("selected must list each row once");
  const found = objective.represent(members);
  const placeOf = new Map(members.map((member, place) => [member, place]));
  const counts = members.map(() => 0);
  const totals = members.map(() => 0);
  found.representative.forEach((member, row) => {
    if (member < 0) return;
    const place = placeOf.get(member)!;
    counts[place]++;
    totals[place] += found.weights?.[row] ?? 1;
  });
  return { ...found, counts, ...(found.weights && { totals }) };
}
