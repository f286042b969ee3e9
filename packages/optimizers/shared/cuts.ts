import type { Polytope } from "@submax/core";
import { dot } from "@submax/core/internal";
import type { Assumption } from "../result.ts";
import type { Ledger } from "../engine/ledger.ts";

/** No feasible x is worth more than `constant` + ⟨slopes, x⟩, if everything in `restsOn` holds. */
export interface Cut {
  readonly constant: number;
  readonly slopes: Float64Array;
  readonly restsOn: readonly Assumption[];
}

/** A number no less than ⟨direction, x⟩ anywhere in the polytope. Where that is about reached goes to `vertex`. */
export function linearBound(polytope: Polytope, direction: Float64Array, vertex: Float64Array): number {
  polytope.maximizeLinear(direction, vertex);
  return polytope.boundLinear?.(direction) ?? dot(direction, vertex);
}

/** Keeps memory linear in the dimension. */
const MAX_CUTS = 24;

/** Turns linear overestimates of the objective into bounds, and keeps the best of them to be combined later. */
export class Cuts {
  /** Polytopes that each hold every feasible answer, the tightest first. */
  readonly polytopes: readonly Polytope[];
  /** What it takes for the polytopes to hold every feasible answer, and for their linear oracles to be exact. */
  readonly polytopesRestOn: readonly Assumption[];
  readonly #ledger: Ledger;
  readonly #kept: { readonly cut: Cut; readonly bound: number }[] = [];
  readonly #vertex: Float64Array;

  constructor(ledger: Ledger, polytopes: readonly Polytope[], polytopesRestOn: readonly Assumption[]) {
    this.#ledger = ledger;
    this.polytopes = polytopes;
    this.polytopesRestOn = polytopesRestOn;
    this.#vertex = new Float64Array(polytopes[0].dimension);
  }

  /** The kept cuts whose assumptions have not been refuted. */
  standing(): Cut[] {
    return this.#kept.map(({ cut }) => cut).filter((cut) => this.#ledger.allows(cut.restsOn));
  }

  /** Records the cut's maximum over each polytope, and keeps the cut if it is among the tightest. */
  add(cut: Cut): void {
    if (!this.#ledger.allows(cut.restsOn) || !cut.slopes.every(Number.isFinite)) return;
    const bound = Math.min(...this.polytopes.map((polytope) => this.maximize(cut, polytope, this.#vertex)));
    this.#kept.push({ cut, bound });
    if (this.#kept.length <= MAX_CUTS) return;
    const loosest = Math.max(...this.#kept.map((kept) => kept.bound));
    this.#kept.splice(this.#kept.findIndex((kept) => kept.bound === loosest), 1);
  }

  /** Records and returns the cut's maximum over one of the polytopes, and writes where it is reached to `vertex`. */
  maximize(cut: Cut, polytope: Polytope, vertex: Float64Array): number {
    const bound = cut.constant + linearBound(polytope, cut.slopes, vertex);
    this.#ledger.record(bound, [...cut.restsOn, ...this.polytopesRestOn]);
    return bound;
  }
}
