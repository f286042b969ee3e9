import { maxAbs } from "@submax/core/internal";
import type { Ledger } from "../engine/ledger.ts";
import { isBreach, type Sample, show } from "./audit.ts";

/** Checks values against concavity, where that is only declared. */
export class ConcavityAudit {
  readonly #ledger: Ledger;
  /** The values on the chords, which show the function's scale and its rounding. */
  readonly #seen: number[] = [];

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  #show(sample: Sample): string {
    return show(this.#ledger, sample);
  }

  /** On any line the function lies above its chords. `middle` is `share` of the way from `start` to `end`. */
  checkChord(start: Sample, middle: Sample, end: Sample, share: number): void {
    this.#seen.push(start.value, middle.value, end.value);
    const chord = start.value + share * (end.value - start.value);
    this.#check(
      chord - middle.value,
      () => `it is only ${this.#show(middle)}, between ${this.#show(start)} and ${this.#show(end)}`,
    );
  }

  /** The same for the values one step to either side along a coordinate. */
  checkBend(middle: Sample, coordinate: number, below: number, above: number): void {
    const witness = (): string =>
      `it bends upward along coordinate ${this.#ledger.wording.coordinate(coordinate)} at ${
        this.#ledger.wording.point(middle.x)
      }`;
    this.#check((below + above) / 2 - middle.value, witness);
  }

  /** No value is above a tangent, whose height there is `cap`. */
  checkCap(sample: Sample, cap: number): void {
    this.#check(sample.value - cap, () => `it is ${this.#show(sample)}, but its tangent would cap that at ${cap}`);
  }

  #check(excess: number, witness: () => string): void {
    if (!(excess > 0) || !this.#ledger.isOpen("concave")) return;
    const values = Float64Array.from(this.#seen);
    if (!isBreach(excess, maxAbs(values), () => values)) return;
    this.#ledger.refute(["concave"], `the function is not concave: ${witness()}`);
  }
}
