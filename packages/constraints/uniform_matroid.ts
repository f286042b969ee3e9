import type { Matroid, SetSystem, Tracker } from "@submax/core";
import { checkNumber, countRow, range } from "@submax/core/internal";
import { DisjointBudgets } from "./_disjoint_budgets.ts";
import { filled } from "./_filled.ts";

/**
 * With `exact`, the sets of exactly `k` elements, which are no matroid.
 *
 * @param options The size `k`, and whether it must be reached.
 */
export function uniformMatroid(options: { readonly k: number; readonly exact: boolean }): Matroid | SetSystem;
/**
 * The sets of at most `k` elements: a cardinality limit.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * assert.equal(uniformMatroid({ k: 2 }).isIndependent([0, 3, 4]), false);
 * ```
 *
 * @param options The limit `k`, which may exceed the number of elements.
 */
export function uniformMatroid(options: { readonly k: number }): Matroid;
export function uniformMatroid(options: { readonly k: number; readonly exact?: boolean }): Matroid | SetSystem {
  const k = checkNumber("k", options.k, "count");
  return options.exact ? filled(atMost(k), (set) => set.length >= k) : atMost(k);
}

function atMost(k: number): Matroid {
  return {
    trusted: true,
    isIndependent: (set) => set.length <= k,
    tracker(): Tracker {
      let size = 0;
      return { canAdd: () => size < k, add: () => void size++, remove: () => void size-- };
    },
    rows: (dimension) => [countRow(range(dimension), k)],
    partition: (dimension) => ({ groupOf: new Int32Array(dimension), capacities: [k] }),
    polytope: (dimension) => new DisjointBudgets([countRow(range(dimension), k)], new Float64Array(dimension).fill(1)),
  };
}
