import type { IndexSet, Search } from "@submax/core";

/** A set that grows, with what is known about the gain of each further element. */
export abstract class Cursor {
  set: number[] = [];
  value = NaN;
  /** No less than each element's gain, and equal to it where `isExact`. Infinity where nothing is known. */
  readonly bounds: Float64Array;
  /** What each element of `set` added, as long as the set has only grown since it was empty. */
  gains?: number[];
  /** Tightens `bounds` for less than `measure` costs. */
  screen?: (elements: IndexSet) => Search<IndexSet>;
  readonly #exactAt: Int32Array;
  readonly #screenedAt: Int32Array;
  #version = 1;

  constructor(dimension: number) {
    this.bounds = new Float64Array(dimension).fill(Infinity);
    this.#exactAt = new Int32Array(dimension);
    this.#screenedAt = new Int32Array(dimension);
  }

  /** Jumps to another set and finds its value. */
  abstract moveTo(set: IndexSet): Search<IndexSet>;

  /** Finds the exact gains of elements outside the set. */
  abstract measure(elements: IndexSet): Search<IndexSet>;

  /** True bounds, even while `bounds` holds guesses. */
  get sureBounds(): Float64Array {
    return this.bounds;
  }

  /** From now on, lets `bounds` be guesses this many standard deviations on the safe side, where that saves queries. */
  guessGains(_caution: number): void {}

  /** Tightens the bounds of these elements in the cheapest way there is. */
  refresh(elements: IndexSet): Search<IndexSet> {
    return this.screen?.(elements) ?? this.measure(elements);
  }

  /** Whether measuring this element would cost no query. */
  isFree(_element: number): boolean {
    return false;
  }

  /** Adds an element whose gain is exact. */
  add(element: number): void {
    this.set.push(element);
    this.value += this.bounds[element];
    this.gains?.push(this.bounds[element]);
    this.#version++;
  }

  isExact(element: number): boolean {
    return this.#exactAt[element] === this.#version;
  }

  isScreened(element: number): boolean {
    return this.#screenedAt[element] === this.#version;
  }

  protected restart(set: IndexSet): void {
    this.set = [...set];
    this.gains = set.length ? undefined : [];
    this.#version++;
  }

  protected setExact(element: number, gain: number): void {
    this.bounds[element] = gain;
    this.#exactAt[element] = this.#screenedAt[element] = this.#version;
  }

  protected setScreened(element: number, bound: number): void {
    this.bounds[element] = Math.min(this.bounds[element], bound);
    this.#screenedAt[element] = this.#version;
  }
}

/** Where cursors get their values. */
export interface Source {
  /** Whether each query goes to the driver, and so is presumed to be costly. */
  readonly opaque: boolean;
  /** A gain this small, of either sign, is rounding. */
  readonly tolerance: number;
  /** The gains at the empty set, or bounds on them. Infinity where nothing is known. */
  readonly singles: Float64Array;
  cursor(): Cursor;
  /** The values of whole sets, asked for in one batch. */
  valuesOf(sets: readonly IndexSet[]): Search<IndexSet, number[]>;
  /** The value of a set, where that costs no query. */
  known(set: IndexSet): number | undefined;
}
