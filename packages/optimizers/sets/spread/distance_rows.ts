import type { Search, Spread } from "@submax/core";
import type { Effort } from "../../engine/effort.ts";
import { PAUSE } from "../../engine/method.ts";

/** The most distances that are kept, which is 128 MB. */
export const KEPT = 1.6e7;

/** The distances from an element to all others. The latest rows are kept. */
export class DistanceRows {
  readonly #spread: Spread;
  readonly #size: number;
  readonly #effort: Effort;
  readonly #kept = new Map<number, Float64Array>();

  constructor(spread: Spread, size: number, effort: Effort) {
    this.#spread = spread;
    this.#size = size;
    this.#effort = effort;
  }

  /** It counts the work of reading the row too. A later call may overwrite the row, unless all fit. */
  of(element: number): Float64Array {
    const { between, cost } = this.#spread;
    const size = this.#size;
    const kept = this.#kept;
    this.#effort.countWork(size);
    if (kept.has(element)) return kept.get(element)!;
    const [oldest] = kept.keys();
    const full = kept.size > 0 && (kept.size + 1) * size > KEPT;
    const row = full ? kept.get(oldest)! : new Float64Array(size);
    if (full) kept.delete(oldest);
    for (let other = 0; other < size; other++) row[other] = other === element ? 0 : between(element, other);
    kept.set(element, row);
    this.#effort.countWork(size * cost);
    return row;
  }
}

/** All distances among a few thousand elements. */
export function* matrixOf({ between, cost }: Spread, size: number, effort: Effort): Search<never, Float64Array[]> {
  const matrix = Array.from({ length: size }, () => new Float64Array(size));
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) {
      matrix[a][b] = between(a, b);
      matrix[b][a] = matrix[a][b];
    }
    if (effort.charge(a * cost)) yield PAUSE;
  }
  return matrix;
}
