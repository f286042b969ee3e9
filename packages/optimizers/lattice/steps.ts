import type { ContinuousFunction } from "@submax/core";
import { toVector } from "@submax/core/internal";
import { stepsIn } from "./lattice.ts";

/** A step with more digits than this is no decimal, and its multiples are left as they are computed. */
const DECIMAL_DIGITS = 12;
/** The digits that a product of doubles has right. */
const SURE_DIGITS = 15;

/** A sum or product of decimals, without its rounding error: 0.3, not 0.30000000000000004. */
export function cleaned(amount: number): number {
  return Number.isInteger(amount) ? amount + 0 : Number(amount.toPrecision(SURE_DIGITS));
}

/** The multiples of an objective's step, in the user's coordinates. */
export class Steps {
  readonly sizes: Float64Array;
  readonly #decimal: readonly boolean[];

  constructor({ step, dimension }: ContinuousFunction) {
    this.sizes = toVector("step", step!, dimension, "positive");
    this.#decimal = Array.from(this.sizes, (size) => Number(size.toPrecision(DECIMAL_DIGITS)) === size);
  }

  #each(x: Float64Array, count: (amount: number, size: number) => number): Float64Array {
    return this.sizes.map((size, i) => {
      const amount = count(x[i], size) * size;
      return this.#decimal[i] ? cleaned(amount) : amount + 0;
    });
  }

  nearest(x: Float64Array): Float64Array {
    return this.#each(x, (amount, size) => Math.round(amount / size));
  }

  below(x: Float64Array): Float64Array {
    return this.#each(x, stepsIn);
  }

  above(x: Float64Array): Float64Array {
    return this.#each(x, (amount, size) => -stepsIn(-amount, size));
  }
}
