import { InputError } from "./errors.ts";

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Seeded random numbers (the sfc32 generator). Not for secrets.
 *
 * @example
 * ```ts
 * import { Random } from "@submax/core";
 * import assert from "node:assert/strict";
 *
 * assert.equal(new Random(7).uniform(), new Random(7).uniform());
 * ```
 */
export class Random {
  readonly #state = new Int32Array(4);
  #spareNormal = NaN;

  /** Starts the sequence of `seed`. Each `stream` of one seed is a separate sequence. */
  constructor(seed: number, stream: number = 0) {
    if (!Number.isSafeInteger(seed)) throw new InputError(`seed must be a whole number, found ${seed}`);
    this.#state.set([mix(seed | 0), mix(Math.floor(seed / 2 ** 32) ^ 0x9e3779b9), mix(stream + 0x7f4a7c15), 1]);
    for (let i = 0; i < 16; i++) this.uniform();
  }

  /** A number in [0, 1). */
  uniform(): number {
    const state = this.#state;
    const b = state[1], c = state[2];
    const word = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + word;
    return (word >>> 0) / 4294967296;
  }

  /** A whole number from 0 to `count` − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** A standard normal number. */
  normal(): number {
    const spare = this.#spareNormal;
    if (!Number.isNaN(spare)) {
      this.#spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1, v = 2 * this.uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt(-2 * Math.log(square) / square);
      this.#spareNormal = v * factor;
      return u * factor;
    }
  }

  /** Shuffles `items` in place and returns them. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.integer(i + 1), item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}
