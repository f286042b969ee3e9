import { type IndexSet, Random } from "@submax/core";

const MODULUS = 2 ** 52;

/** A 104-bit fingerprint of a set that does not depend on order. */
export type SetKey = readonly [number, number];

/** A map from sets whose memory and time per entry do not grow with the sets' size. */
export class SetMap<T> {
  readonly #codes: Float64Array;
  readonly #entries = new Map<number, { check: number; value: T }>();

  constructor(dimension: number) {
    const random = new Random(0, 2);
    this.#codes = new Float64Array(2 * dimension).map(() =>
      random.integer(2 ** 26) * 2 ** 26 + random.integer(2 ** 26)
    );
  }

  key(set: IndexSet, [first, second]: SetKey = [0, 0]): SetKey {
    for (const element of set) {
      first += this.#codes[2 * element];
      second += this.#codes[2 * element + 1];
      if (first >= MODULUS) first -= MODULUS;
      if (second >= MODULUS) second -= MODULUS;
    }
    return [first, second];
  }

  get([first, second]: SetKey): T | undefined {
    const entry = this.#entries.get(first);
    return entry?.check === second ? entry.value : undefined;
  }

  set([first, second]: SetKey, value: T): T {
    // A Map holds at most 2²⁴ entries.
    if (this.#entries.size >= 2 ** 23) this.#entries.clear();
    this.#entries.set(first, { check: second, value });
    return value;
  }
}
