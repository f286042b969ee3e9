import { describe, maxAbs } from "@submax/core/internal";
import type { Ledger } from "../ledger.ts";

/** Backward differences at z, each right to within its `error`. */
export interface Tangent {
  readonly z: Float64Array;
  readonly value: number;
  readonly slopes: Float64Array;
  readonly error: Float64Array;
  readonly resolution: number;
}

/** A breach must be this many times the rounding error, since several rounded values go into each comparison. */
const ERROR_MULTIPLE = 4;
/** A slope may rise by this share of the steepest at the origin, as differences of unequal steps do. */
const RISING_SLOPE = 1e-3;
/** A slope is negative only beyond these shares of the steepest one at the origin, and of the steepest beside it. */
const FALLING_SLOPE = { atOrigin: 1e-9, here: 1e-6 };
/** A value may pass its cap by this share, which single precision accounts for. */
const EXCESS_VALUE = 1e-6;

/** Checks what the queries show against monotonicity and diminishing returns. */
export class Audit {
  readonly #ledger: Ledger;
  /** The first tangent, which lies near the origin, and the latest. */
  #tangents: Tangent[] = [];

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  checkTangent(tangent: Tangent): void {
    const { z, slopes, error } = tangent;
    const [first = tangent] = this.#tangents;
    const steepestAtOrigin = maxAbs(first.slopes);
    const steepestHere = maxAbs(slopes);
    const above = z.every((value, i) => value >= first.z[i]);
    const slopeAt = (i: number): string => `its slope along coordinate ${i} is ${slopes[i]} at ${describe(z)}`;
    for (const [i, slope] of slopes.entries()) {
      const fall = ERROR_MULTIPLE * error[i] + FALLING_SLOPE.atOrigin * steepestAtOrigin;
      if (slope < -Math.max(fall, FALLING_SLOPE.here * steepestHere) && this.#ledger.allows(["monotone"])) {
        this.#ledger.refute(["monotone"], `the function is not monotone: ${slopeAt(i)}`);
      }
      const rise = ERROR_MULTIPLE * (error[i] + first.error[i]) + RISING_SLOPE * steepestAtOrigin;
      if (above && slope > first.slopes[i] + rise && this.#ledger.allows(["submodular"])) {
        const witness = `the function is not DR-submodular: ${slopeAt(i)}, but only ${first.slopes[i]} near 0`;
        this.#ledger.refute(["submodular"], witness);
      }
    }
    this.checkValue(z, tangent.value);
    this.#tangents = first === tangent ? [tangent] : [first, tangent];
  }

  checkValue(y: Float64Array, value: number): void {
    for (const { z, value: base, slopes, error, resolution } of this.#tangents) {
      let cap = base;
      for (let i = 0; i < y.length; i++) {
        if (y[i] > z[i]) cap += Math.max(0, slopes[i] + error[i]) * (y[i] - z[i]);
      }
      if (value <= cap + ERROR_MULTIPLE * resolution + EXCESS_VALUE * Math.abs(value)) continue;
      this.#ledger.refute(
        ["monotone", "submodular"],
        `the function is not monotone and DR-submodular: it is ${value} at ${describe(y)}, ` +
          `but its slopes at ${describe(z)} would cap that at ${cap}`,
      );
    }
  }
}
