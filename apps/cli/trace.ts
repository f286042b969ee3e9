import type { Progress, Result } from "@submax/optimizers";

/** How a run stood at one time. */
export interface Moment {
  readonly seconds: number;
  readonly value: number;
  /** Infinite where there was none, or it was withdrawn later. */
  bound: number;
}

/** At twice this many moments, every other one is dropped. */
const MOMENTS = 400;
/** A bound that rises by less than this share has met rounding, and was not withdrawn. */
const ROUNDING = 1e-6;

/** The value and the bound over a run. No bound in it is less than the one that the run ends with. */
export class Trace {
  moments: Moment[] = [];
  /** Whether a bound that the run once held was taken back. */
  withdrawn = false;
  /** The best value that an answer of each size had. */
  readonly bestOfSize = new Map<number, number>();
  readonly #began = performance.now();
  #spacing = 0;
  /** −1 for a cost, whose bounds lie below. */
  readonly #sign: number;

  constructor(minimize: boolean = false) {
    this.#sign = minimize ? -1 : 1;
  }

  get seconds(): number {
    return (performance.now() - this.#began) / 1000;
  }

  record({ value, upperBound, lowerBound, answer }: Progress, isSet: boolean): void {
    this.#add(value, upperBound ?? lowerBound);
    if (!isSet || Number.isNaN(value)) return;
    const size = answer().length;
    if (!(this.#sign * (this.bestOfSize.get(size)! - value) > 0)) this.bestOfSize.set(size, value);
  }

  end({ value, upperBound, lowerBound, spent }: Result): void {
    // With a target it is the spending that is bounded.
    this.#add(value, spent === undefined ? upperBound ?? lowerBound : undefined);
  }

  #add(value: number, given?: number | null): void {
    const { moments, seconds } = this;
    const sign = this.#sign;
    const bound = given ?? sign * Infinity;
    const before = moments.at(-1)?.bound ?? sign * Infinity;
    if (sign * bound > sign * before) {
      const withdrawn = sign * (bound - before) > ROUNDING * Math.abs(before);
      this.withdrawn ||= withdrawn;
      for (const moment of moments) {
        moment.bound = sign * (withdrawn ? Infinity : Math.max(sign * moment.bound, sign * bound));
      }
    }
    if (moments.length > 1 && moments.at(-1)!.seconds - moments.at(-2)!.seconds < this.#spacing) moments.pop();
    moments.push({ seconds, value, bound });
    if (moments.length <= 2 * MOMENTS) return;
    this.moments = moments.filter((_, k) => k % 2 === 0);
    this.#spacing = seconds / MOMENTS;
  }
}
