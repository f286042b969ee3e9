import { DimensionError, InputError, type SetConstraint, type SetSystem, type Tracker } from "@submax/core";
import { allows, checkList, trackerOf } from "@submax/core/internal";

/**
 * The sets that satisfy several constraints at once: a matroid intersection, or a matroid with a knapsack.
 *
 * @example
 * ```ts
 * import { intersection, partitionMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const matching = intersection([
 *   partitionMatroid({ groups: ["ann", "ann", "bo"], capacities: 1 }),
 *   partitionMatroid({ groups: ["day", "night", "day"], capacities: 1 }),
 * ]);
 * assert.deepEqual([[1, 2], [0, 2]].map(matching.isFeasible), [true, false]);
 * ```
 *
 * @param constraints One or more constraints on the same elements.
 */
export function intersection(constraints: readonly SetConstraint[]): SetSystem {
  if (!checkList("constraints", constraints).length) throw new InputError("An intersection needs a constraint");
  const parts = constraints.flatMap((part, k) => {
    if ("isIndependent" in part) return [part];
    if ("isFeasible" in part) return part.parts ?? [part];
    throw new InputError(`constraints[${k}] must be a constraint on sets`);
  });
  const dimensions = [...new Set(parts.flatMap((part) => part.dimension ?? []))];
  if (dimensions.length > 1) throw new DimensionError(`The constraints have dimensions ${dimensions.join(" and ")}`);
  return {
    dimension: dimensions[0],
    parts,
    isFeasible: (set) => parts.every((part) => allows(part, set)),
    rows: parts.every((part) => part.rows) ? (dimension) => parts.flatMap((part) => part.rows!(dimension)) : undefined,
    tracker(): Tracker {
      const trackers = parts.map(trackerOf);
      return {
        canAdd: (element) => trackers.every((tracker) => tracker.canAdd(element)),
        add: (element) => trackers.forEach((tracker) => tracker.add(element)),
        remove: (element) => trackers.forEach((tracker) => tracker.remove(element)),
      };
    },
  };
}
