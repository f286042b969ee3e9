import type { IndexSet } from "@submax/core";
import { ascending, describe } from "@submax/core/internal";
import type { Assumption } from "../../result.ts";
import type { Ledger } from "../../engine/ledger.ts";

/** Double-precision rounding, as a share of the largest value. */
const ROUNDING = 1e-14;
/** A function that computes in single precision can be off by this share of the range of its values. */
const SINGLE_PRECISION = 1e-6;

/** The span of the values seen so far, which sets the scale of rounding. */
export class ValueRange {
  #least = Infinity;
  #most = -Infinity;

  see(value: number): void {
    this.#least = Math.min(this.#least, value);
    this.#most = Math.max(this.#most, value);
  }

  get rounding(): number {
    return this.#least > this.#most ? 0 : ROUNDING * Math.max(Math.abs(this.#least), Math.abs(this.#most));
  }

  /** Breaches up to this size could be the function's own rounding. */
  get tolerable(): number {
    return SINGLE_PRECISION * Math.max(0, this.#most - this.#least) + 10 * this.rounding;
  }
}

function show(set: IndexSet): string {
  return describe(ascending(set));
}

/** Holds a set function's values against what the bounds assume of it. */
export class Audit {
  readonly range: ValueRange = new ValueRange();
  readonly #ledger: Ledger;
  readonly #largestSet: () => number;

  /** A bound sums about `largestSet()` gains, each of which may be off by a tolerated breach. */
  constructor(ledger: Ledger, largestSet: () => number) {
    this.#ledger = ledger;
    this.#largestSet = largestSet;
  }

  /** Checks a gain against the least that the element gained at a subset, which `subset` names if it can. */
  checkGain(set: IndexSet, element: number, gain: number, earlier: number, subset?: () => IndexSet): void {
    if (gain >= 0 && gain <= earlier) return;
    const here = (): string => `adding ${element} to ${show(set)} gains ${gain}`;
    this.#judge("monotone", -gain, here);
    this.#judge("submodular", gain - earlier, () => {
      return `${here()}, but only ${earlier} at ${subset ? `its subset ${show(subset())}` : "a subset"}`;
    });
  }

  /** Checks a set's value against a subset's, and against that plus the `gains` there of the other elements. */
  checkSuperset(set: IndexSet, value: number, subset: IndexSet, subsetValue: number, gains: number): void {
    const here = (): string => `${show(set)} is worth ${value}, and its subset ${show(subset)} ${subsetValue}`;
    this.#judge("monotone", subsetValue - value, here);
    const excessPerGain = (value - subsetValue - gains) / Math.max(1, set.length - subset.length);
    this.#judge("submodular", excessPerGain, () => `${here()}, to which the others add only ${gains} one at a time`);
  }

  #judge(assumption: Assumption, breach: number, witness: () => string): void {
    const ledger = this.#ledger;
    if (!(breach > this.range.rounding) || !ledger.allows([assumption])) return;
    if (breach > this.range.tolerable) ledger.refute([assumption], `the function is not ${assumption}: ${witness()}`);
    else ledger.margin = Math.max(ledger.margin, breach * (this.#largestSet() + 1));
  }
}
