import type { LinearRow, Matroid, SetSystem } from "@submax/core";
import { intersection } from "./intersection.ts";

export function reversed({ indices, weights, limit }: LinearRow): LinearRow {
  return { indices, weights: Float64Array.from(weights, (weight) => -weight), limit: 0 - limit };
}

/** The sets that reach every limit of a matroid with rows. `isFull` says whether a set has at least that much. */
export function filled(matroid: Matroid, isFull: SetSystem["isFeasible"]): SetSystem {
  const minimum: SetSystem = {
    dimension: matroid.dimension,
    trusted: true,
    exact: true,
    isFeasible: isFull,
    rows: (dimension) => matroid.rows!(dimension).map(reversed),
    // No further element takes a set away from a minimum.
    tracker: () => ({ canAdd: () => true, add(): void {}, remove(): void {} }),
  };
  return intersection([matroid, minimum]);
}
