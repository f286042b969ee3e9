import { maxAbs } from "@submax/core/internal";
import type { Assumption } from "../result.ts";
import type { Ledger } from "../engine/ledger.ts";
import { resolutionOf } from "./resolution.ts";

/** Backward differences at z, each right to within its `error`. */
export interface Tangent {
  readonly z: Float64Array;
  readonly value: number;
  readonly slopes: Float64Array;
  readonly steps: Float64Array;
  readonly error: Float64Array;
  readonly resolution: number;
}

/** A breach must be this many times the rounding error, since several rounded values go into each comparison. */
const ERROR_MULTIPLE = 4;
/** A slope may rise by this share of the steepest that is kept, as differences of unequal steps do. */
const RISING_SLOPE = 1e-3;
/** A slope is negative only beyond these shares of the steepest that is kept, and of the steepest beside it. */
const FALLING_SLOPE = { anywhere: 1e-9, here: 1e-6 };
/** A value may pass its cap by this share, which single precision accounts for. */
const EXCESS_VALUE = 1e-6;

/** How many of the first and of the latest are kept, which keeps memory and each check linear in the dimension. */
const KEPT = { samples: 12, tangents: 3 };

/** A point of the domain and its value. */
export interface Sample {
  readonly x: Float64Array;
  readonly value: number;
}

function isBelow(x: Float64Array, y: Float64Array): boolean {
  for (let i = 0; i < x.length; i++) if (x[i] > y[i]) return false;
  return true;
}

/** Adds to a list that holds the first `count` items and the latest `count`. */
function keep<T>(list: T[], item: T, count: number): void {
  if (list.length === 2 * count) list.splice(count, 1);
  list.push(item);
}

export function show({ wording }: Ledger, { x, value }: Sample): string {
  return `${value} at ${wording.point(x)}`;
}

/** Whether `excess` is more than rounding accounts for, in a function of this scale that returns such values. */
export function isBreach(excess: number, scale: number, values: () => Float64Array): boolean {
  const beyond = excess - EXCESS_VALUE * scale;
  return beyond > 0 && beyond > ERROR_MULTIPLE * resolutionOf(values());
}

/** Checks what the queries show against monotonicity and diminishing returns, where these are only assumed. */
export class Audit {
  /** Whether the assumptions have been through every probe of a challenge. */
  challenged = false;
  readonly #ledger: Ledger;
  readonly #tangents: Tangent[] = [];
  readonly #samples: Sample[] = [];
  /** The largest magnitude seen. Small values may be differences of large terms, and carry their rounding. */
  #scale = 0;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  #show(sample: Sample): string {
    return show(this.#ledger, sample);
  }

  /** Whether any bound could rest on an assumption about the function. */
  get needed(): boolean {
    const ledger = this.#ledger;
    return ledger.isOpen("monotone") || (ledger.allows(["monotone"]) && ledger.isOpen("submodular"));
  }

  checkTangent(tangent: Tangent): void {
    if (!this.needed) return;
    const { z, slopes, error } = tangent;
    const steepest = Math.max(...[tangent, ...this.#tangents].map((kept) => maxAbs(kept.slopes)));
    const least = Math.max(FALLING_SLOPE.anywhere * steepest, FALLING_SLOPE.here * maxAbs(slopes));
    const falling = slopes.findIndex((slope, i) => slope < -ERROR_MULTIPLE * error[i] - least);
    if (falling >= 0) {
      this.#refute(["monotone"], () => `the function is not monotone: ${this.#slopeAt(tangent, falling)}`);
    }
    for (const other of this.#tangents) {
      this.#checkSlopes(other, tangent, steepest);
      this.#checkSlopes(tangent, other, steepest);
    }
    this.checkValue(z, tangent.value);
    for (const sample of this.#samples) this.#checkCap(tangent, sample);
    keep(this.#tangents, tangent, KEPT.tangents);
  }

  #slopeAt({ z, slopes }: Tangent, i: number): string {
    const { wording } = this.#ledger;
    return `its slope along coordinate ${wording.coordinate(i)} is ${slopes[i]} at ${wording.point(z)}`;
  }

  /** If `low` is below `high` in every coordinate, none of its slopes may be less. */
  #checkSlopes(low: Tangent, high: Tangent, steepest: number): void {
    if (!isBelow(low.z, high.z)) return;
    const rising = high.slopes.findIndex((slope, i) =>
      // A longer step may reach further down, to where the function is steeper.
      high.z[i] - high.steps[i] >= low.z[i] - low.steps[i] &&
      slope > low.slopes[i] + ERROR_MULTIPLE * (high.error[i] + low.error[i]) + RISING_SLOPE * steepest
    );
    if (rising < 0) return;
    this.#refuteDiminishing(() =>
      `${this.#slopeAt(high, rising)}, but only ${low.slopes[rising]} at ${this.#ledger.wording.point(low.z)}`
    );
  }

  checkValue(x: Float64Array, value: number): void {
    if (!this.needed) return;
    const sample = { x: x.slice(), value };
    this.#scale = Math.max(this.#scale, Math.abs(value));
    for (const other of this.#samples) {
      if (other.value > value) this.checkRise(other, sample);
      else this.checkRise(sample, other);
    }
    for (const tangent of this.#tangents) this.#checkCap(tangent, sample);
    keep(this.#samples, sample, KEPT.samples);
  }

  /** If `low` is below `high` in every coordinate, it must not be worth more. */
  checkRise(low: Sample, high: Sample): void {
    if (!isBelow(low.x, high.x) || !this.#exceeds(low.value, high.value, [low, high])) return;
    this.#refute(
      ["monotone"],
      () => `the function is not monotone: it falls from ${this.#show(low)} to ${this.#show(high)}`,
    );
  }

  /** On a rising line the function lies above its chords. `middle` is `share` of the way from `low` to `high`. */
  checkChord(low: Sample, middle: Sample, high: Sample, share: number): void {
    const chord = low.value + share * (high.value - low.value);
    if (!this.#exceeds(chord, middle.value, [low, middle, high])) return;
    this.#refuteDiminishing(() =>
      `it is only ${this.#show(middle)}, on the way from ${this.#show(low)} to ${this.#show(high)}`
    );
  }

  /** Two points are together worth no less than their coordinatewise minimum and maximum. */
  checkLattice(a: Sample, b: Sample, meet: Sample, join: Sample): void {
    if (!this.#exceeds(meet.value + join.value, a.value + b.value, [a, b, meet, join])) return;
    this.#refuteDiminishing(() =>
      `it gains more from ${this.#show(b)} to ${this.#show(join)} than from ${this.#show(meet)} to ${this.#show(a)}`
    );
  }

  /** Whether `larger` is so by more than the rounding in these samples accounts for. */
  #exceeds(larger: number, smaller: number, samples: readonly Sample[]): boolean {
    const values = (): Float64Array => Float64Array.from([...samples, ...this.#samples], ({ value }) => value);
    return isBreach(larger - smaller, this.#scale, values);
  }

  #checkCap({ z, value: base, slopes, error, resolution }: Tangent, sample: Sample): void {
    const { x, value } = sample;
    let cap = base;
    for (let i = 0; i < x.length; i++) {
      if (x[i] > z[i]) cap += Math.max(0, slopes[i] + error[i]) * (x[i] - z[i]);
    }
    if (value <= cap + ERROR_MULTIPLE * resolution + EXCESS_VALUE * Math.abs(value)) return;
    this.#refute(
      ["monotone", "submodular"],
      () =>
        `the function is not monotone and DR-submodular: it is ${this.#show(sample)}, ` +
        `but its slopes at ${this.#ledger.wording.point(z)} would cap that at ${cap}`,
    );
  }

  #refuteDiminishing(witness: () => string): void {
    this.#refute(["submodular"], () => `the function is not DR-submodular: ${witness()}`);
  }

  /** What is known to hold is above suspicion. */
  #refute(suspects: readonly Assumption[], witness: () => string): void {
    const open = suspects.filter((suspect) => this.#ledger.isOpen(suspect));
    if (open.length && this.#ledger.allows(suspects)) this.#ledger.refute(open, witness());
  }
}
