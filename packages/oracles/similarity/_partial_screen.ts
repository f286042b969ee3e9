import type { IndexSet } from "@submax/core";
import { Screen, type ScreenOptions } from "./_screen.ts";

/** Targets that the kernel cannot bound, and how to compute their similarities. */
export interface Unscreened {
  /** In ascending order. */
  readonly targets: Int32Array;
  /** Roughly the steps that one similarity takes. */
  readonly cost: number;
  at(element: number, target: number): number;
}

/** No bound exceeds this floor. */
const HIGHEST = 65535;

/** A screen that hides some targets from the kernel, and computes theirs one by one. */
export class PartialScreen extends Screen {
  declare readonly cost: number;
  readonly #unscreened: Unscreened;
  readonly #masked: Uint16Array;
  readonly #merged: Int32Array;

  constructor(options: ScreenOptions, unscreened: Unscreened) {
    super(options);
    this.#unscreened = unscreened;
    this.#masked = new Uint16Array(options.targets.rows);
    this.#merged = new Int32Array(options.targets.rows);
    this.cost += unscreened.cost * unscreened.targets.length;
  }

  #mask(floor: Uint16Array): Uint16Array {
    this.#masked.set(floor);
    for (const j of this.#unscreened.targets) this.#masked[j] = HIGHEST;
    return this.#masked;
  }

  #bound(element: number, target: number): number {
    return Math.min(HIGHEST, this.unitsBelow(this.#unscreened.at(element, target)) + 1);
  }

  /** Adds the unscreened targets that are above their floors, keeping the order, and corrects their `bounds`. */
  #merge(element: number, screened: Int32Array, floor: Uint16Array, bounds?: Uint16Array): Int32Array {
    const merged = this.#merged;
    let size = 0;
    let next = 0;
    for (const j of this.#unscreened.targets) {
      const bound = this.#bound(element, j);
      if (bounds) bounds[j] = bound;
      if (bound <= floor[j]) continue;
      while (next < screened.length && screened[next] < j) merged[size++] = screened[next++];
      merged[size++] = j;
    }
    merged.set(screened.subarray(next), size);
    return merged.subarray(0, size + screened.length - next);
  }

  override excess(elements: IndexSet, floor: Uint16Array, out: Float64Array): void {
    const { targets } = this.#unscreened;
    super.excess(elements, this.#mask(floor), out);
    for (const [k, element] of elements.entries()) {
      let total = 0;
      for (let t = 0; t < targets.length; t++) {
        total += Math.max(0, this.#bound(element, targets[t]) - floor[targets[t]]);
      }
      out[k] += total / this.units;
    }
  }

  override eachAbove(
    elements: IndexSet,
    floor: Uint16Array,
    visit: (element: number, targets: Int32Array, bounds: Uint16Array) => void,
  ): void {
    // A visitor may raise the floors, and the kernel keeps to those that it began with.
    const initial = floor.slice();
    super.eachAbove(elements, this.#mask(floor), (element, screened, bounds) => {
      visit(element, this.#merge(element, screened, initial, bounds), bounds);
    });
  }

  override above(element: number, floor: Uint16Array): Int32Array {
    return this.#merge(element, super.above(element, this.#mask(floor)), floor);
  }
}
