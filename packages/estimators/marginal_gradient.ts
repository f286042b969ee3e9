import type { IndexSet, Random, Search } from "@submax/core";
import { checkLength, sampleSet } from "@submax/core/internal";
import { CHUNK } from "./_private.ts";

/** Options for {@linkcode marginalGradient}. */
export interface MarginalGradientOptions {
  /** The probability of each element. */
  readonly x: Float64Array;
  /** Receives the estimate. */
  readonly out: Float64Array;
  /** The source of randomness. */
  readonly random: Random;
  /** The number of sets to draw. The default is 1. */
  readonly batchSize?: number;
}

/**
 * Estimates the gradient of a multilinear extension by f(S ∪ {i}) − f(S ∖ {i}) for S drawn from x, which is unbiased.
 * One of the two sets is S itself, so a sample takes d + 1 queries.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import { marginalGradient } from "@submax/estimators";
 * import assert from "node:assert/strict";
 *
 * const out = new Float64Array(2);
 * const search = marginalGradient({ x: Float64Array.of(0.5, 0.5), out, random: new Random(1) });
 * const sets = search.next().value as number[][];
 * search.next(Float64Array.from(sets, (set) => 2 * set.length));
 * assert.deepEqual([...out], [2, 2]);
 * ```
 *
 * @param options The point, the output, the randomness and the batch size.
 */
export function* marginalGradient(options: MarginalGradientOptions): Search<IndexSet> {
  const { x, out, random, batchSize = 1 } = options;
  checkLength("out", out.length, x.length);
  out.fill(0);
  for (let sample = 0; sample < batchSize; sample++) {
    const set = sampleSet(x, random), members = new Set(set);
    let base = 0;
    // Position −1 stands for the set itself.
    for (let from = -1; from < x.length; from += 2 * CHUNK) {
      const to = Math.min(x.length, from + 2 * CHUNK), batch: IndexSet[] = [];
      for (let i = from; i < to; i++) {
        batch.push(i < 0 ? set : members.has(i) ? set.filter((j) => j !== i) : [...set, i]);
      }
      const values = yield batch;
      if (from < 0) base = values[0];
      for (let i = Math.max(0, from); i < to; i++) {
        out[i] += (members.has(i) ? base - values[i - from] : values[i - from] - base) / batchSize;
      }
    }
  }
}
