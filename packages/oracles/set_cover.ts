import { type Immediate, InputError, type Matrix, type SetFunction, type SparseMatrix } from "@submax/core";
import { checkElements, checkList, toVector } from "@submax/core/internal";
import { coverFunction } from "./_cover.ts";
import { toRows } from "./similarity/_rows.ts";

/** Options for {@linkcode setCover}. Give `sets` or `covers`. */
export interface SetCoverOptions {
  /** For each element, the numbers of the items that it covers. */
  readonly sets?: readonly ArrayLike<number>[];
  /** A row for each element and a column for each item. An entry above 0 means that it is covered. */
  readonly covers?: Matrix | SparseMatrix;
  /** The weight of each item. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
}

/**
 * The total weight of the items that the chosen elements cover.
 *
 * @example
 * ```ts
 * import { setCover } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(setCover({ sets: [[0, 1], [1, 2]], weights: [1, 10, 100] }).value([0, 1]), 111);
 * ```
 *
 * @param options What each element covers, and the weights.
 */
export function setCover(options: SetCoverOptions): Immediate<SetFunction> {
  const { sets, covers, weights = 1 } = options;
  if (!sets === !covers) throw new InputError("Give either sets or covers, and not both");
  const matrix = covers && toRows("covers", covers, "non-negative");
  const known = matrix?.columns ?? (typeof weights === "number" ? undefined : checkList("weights", weights).length);
  const lists = Array.from({ length: matrix?.rows ?? checkList("sets", sets!).length }, (_, i) => {
    const row = matrix?.row(i);
    return row?.indices.filter((_, k) => row.values[k] > 0) ?? checkElements(`sets[${i}]`, sets![i], known ?? 2 ** 31);
  });
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, i) => starts[i + 1] = starts[i] + list.length);
  const items = new Int32Array(starts[lists.length]);
  lists.forEach((list, i) => items.set(list, starts[i]));
  // Items that are only named may have large numbers, so they are numbered afresh.
  const renumbered = new Map<number, number>();
  if (known === undefined) {
    items.forEach((item, k) => items[k] = renumbered.get(item) ?? renumbered.set(item, renumbered.size).size - 1);
  }
  const count = known ?? renumbered.size;
  return coverFunction({ starts, items, weights: toVector("weights", weights, count, "non-negative"), offset: 0 });
}
