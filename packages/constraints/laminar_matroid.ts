import { InputError, type Matroid } from "@submax/core";
import { checkElements, checkList, checkNumber, countRow, range } from "@submax/core/internal";
import { tracked } from "./_tracked.ts";

/** Options for {@linkcode laminarMatroid}. */
export interface LaminarMatroidOptions {
  /** The number of elements. */
  readonly dimension: number;
  /** Groups with a limit each. Any two are disjoint, or one contains the other. */
  readonly limits: readonly { readonly elements: ArrayLike<number>; readonly capacity: number }[];
}

/**
 * The sets within nested limits, such as two per city and five per country.
 *
 * @example
 * ```ts
 * import { laminarMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const nested = laminarMatroid({
 *   dimension: 4,
 *   limits: [{ elements: [0, 1], capacity: 1 }, { elements: [0, 1, 2, 3], capacity: 2 }],
 * });
 * assert.equal(nested.isIndependent([0, 2]), true);
 * assert.equal(nested.isIndependent([0, 2, 3]), false);
 * ```
 *
 * @param options The limits.
 */
export function laminarMatroid(options: LaminarMatroidOptions): Matroid {
  const dimension = checkNumber("dimension", options.dimension, "count");
  const rows = Array.from(checkList("limits", options.limits), ({ elements, capacity }, g) =>
    countRow(
      checkElements(`limits[${g}].elements`, elements, dimension),
      checkNumber(`limits[${g}].capacity`, capacity, "count"),
    ));
  const innermost = new Int32Array(dimension).fill(-1), parent = new Int32Array(rows.length);
  // Taken from large to small, each group must lie wholly inside one earlier group, or inside none.
  for (const g of range(rows.length).sort((a, b) => rows[b].indices.length - rows[a].indices.length)) {
    const elements = Array.from(rows[g].indices);
    parent[g] = innermost[elements[0]] ?? -1;
    for (const element of elements) {
      if (innermost[element] !== parent[g]) {
        const other = [innermost[element], parent[g]].find((h) =>
          h >= 0 && !new Set(Array.from(rows[h].indices)).has(h === parent[g] ? element : elements[0])
        );
        throw new InputError(`limits[${g}] and limits[${other}] overlap, but neither contains the other`);
      }
      innermost[element] = g;
    }
  }
  return {
    ...tracked(dimension, () => {
      const room = rows.map((row) => row.limit);
      const change = (element: number, by: number): void => {
        for (let g = innermost[element]; g >= 0; g = parent[g]) room[g] += by;
      };
      return {
        canAdd(element: number): boolean {
          for (let g = innermost[element]; g >= 0; g = parent[g]) if (room[g] < 1) return false;
          return true;
        },
        add: (element) => change(element, -1),
        remove: (element) => change(element, 1),
      };
    }),
    rows: () => rows,
  };
}
