import type { Query, Search } from "@submax/core";

/** A function that has answered this many points is cheap, and forgetting them costs less than the memory. */
const MOST_REMEMBERED = 2 ** 20;
/** A search is going in circles once its repeats outnumber its new points by a whole challenge and a few gradients. */
const SPARE_REPEATS = { least: 200, perCoordinate: 3 };
/** The high word of −0. */
const SIGN = 1 << 31;

/** The values of an exact function so far, by a 64-bit hash of the point, so that none is asked for twice. */
export class Answered {
  readonly #values = new Map<string, number>();
  readonly #point: Float64Array;
  readonly #words: Int32Array;

  constructor(dimension: number) {
    this.#point = new Float64Array(dimension);
    this.#words = new Int32Array(this.#point.buffer);
  }

  /** Each step can be undone, so points that differ in one coordinate never share a key. */
  keyOf(x: Query): string {
    this.#point.set(x);
    const words = this.#words;
    let a = 0;
    let b = 0;
    for (let k = 0; k < words.length; k += 2) {
      const high = words[k] === 0 && words[k + 1] === SIGN ? 0 : words[k + 1];
      b = Math.imul(b ^ high, 0x85ebca6b);
      b ^= b >>> 15;
      a = Math.imul((a ^ words[k]) + b | 0, 0xc2b2ae35);
      a ^= a >>> 13;
      b = b + a + 1 | 0;
    }
    return String.fromCharCode(a, a >>> 16, b, b >>> 16);
  }

  /** Writes the batch's values to `out`, asking only for the new ones, and returns how many those were. */
  *#answer(batch: readonly Query[], out: Float64Array): Search<Query, number> {
    if (this.#values.size > MOST_REMEMBERED) this.#values.clear();
    const keys = batch.map((x) => this.keyOf(x));
    const fresh = new Map<string, Query>();
    for (const [k, key] of keys.entries()) {
      if (!this.#values.has(key) && !fresh.has(key)) fresh.set(key, batch[k]);
    }
    if (fresh.size) {
      const values = yield [...fresh.values()];
      for (const [k, key] of [...fresh.keys()].entries()) this.#values.set(key, values[k]);
    }
    for (const [k, key] of keys.entries()) out[k] = this.#values.get(key)!;
    return fresh.size;
  }

  /** The same search without its repeated queries. Those cost nothing, so it is ended if it asks for little else. */
  *withoutRepeats(search: Search<Query>): Search<Query> {
    let spare = SPARE_REPEATS.least + SPARE_REPEATS.perCoordinate * this.#point.length;
    let values = new Float64Array(0);
    try {
      for (let step = search.next(); !step.done && spare > 0; step = search.next(values)) {
        const request = step.value;
        if (request instanceof Promise || !request.length) {
          yield request;
          continue;
        }
        if (values.length < request.length) values = new Float64Array(2 * request.length);
        const fresh = yield* this.#answer(request, values);
        spare += fresh - (request.length - fresh);
      }
    } finally {
      search.return();
    }
  }
}
