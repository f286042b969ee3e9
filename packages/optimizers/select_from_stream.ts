import { OracleError } from "@submax/core";
import { checkNumber, describe } from "@submax/core/internal";
import { checkEpsilon } from "./checks.ts";
import { Sieves } from "./sets/methods/greedy/sieve.ts";

/** Options for {@linkcode selectFromStream}. */
export interface StreamOptions<T> {
  /** The items, which are seen once and need not fit in memory. */
  readonly items: Iterable<T> | AsyncIterable<T>;
  /** A monotone submodular function of some items. */
  value(items: T[]): number | PromiseLike<number>;
  /** The most items to choose. */
  readonly k: number;
  /** The answer is worth at least 1/2 − ε of the optimum. The default is 0.1. */
  readonly epsilon?: number;
}

/** The result of {@linkcode selectFromStream}. */
export interface StreamResult<T> {
  /** The chosen items, in the stream's order. */
  readonly items: T[];
  /** Their places in the stream, counted from 0. */
  readonly selected: number[];
  /** What each adds to those before it. */
  readonly gains: number[];
  /** Their value. */
  readonly value: number;
  /** The calls of `value`. */
  readonly queries: number;
}

/**
 * Sieve streaming: chooses k items in one pass, and holds O(k / ε) of them however long the stream is.
 *
 * @example
 * ```ts
 * import { selectFromStream } from "@submax/optimizers";
 * import assert from "node:assert/strict";
 *
 * const letters = (words: string[]) => new Set(words.join("")).size;
 * const { items } = await selectFromStream({ items: ["aa", "abc", "cab", "xyz"], value: letters, k: 2 });
 * assert.deepEqual(items, ["abc", "xyz"]);
 * ```
 *
 * @param options The stream, the function and k.
 */
export async function selectFromStream<T>(options: StreamOptions<T>): Promise<StreamResult<T>> {
  let queries = 0, place = 0;
  const ask = async (items: T[]): Promise<number> => {
    queries++;
    const value = await options.value(items);
    if (Number.isFinite(value)) return value;
    throw new OracleError(`The objective returned ${describe(value)} at item ${place}; expected a finite number`);
  };
  const k = checkNumber("k", options.k, "count"), epsilon = checkEpsilon(options.epsilon ?? 0.1), base = await ask([]);
  const create = (): Omit<StreamResult<T>, "queries" | "value"> & { value: number } => (
    { items: [], selected: [], gains: [], value: base }
  );
  const sieves = new Sieves(k, epsilon, create);
  let best = create();
  for await (const item of options.items) {
    const alone = await ask([item]);
    for (const [threshold, sieve] of sieves.admitting(alone - base, best.value - base)) {
      if (sieve.items.length === k) continue;
      const value = sieve.items.length ? await ask([...sieve.items, item]) : alone;
      if (value - sieve.value < threshold) continue;
      sieve.items.push(item);
      sieve.selected.push(place);
      sieve.gains.push(value - sieve.value);
      sieve.value = value;
      if (value > best.value) best = sieve;
    }
    place++;
  }
  return { ...best, queries };
}
