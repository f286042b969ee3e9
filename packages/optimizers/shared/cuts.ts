import type { IndexSet, Polytope } from "@submax/core";
import { byWeight, dot, greedyBreach } from "@submax/core/internal";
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
/** The tests of a user's matroid behind a bound that counts: a few for each element, and enough for any small problem. */
const EXCHANGE_TESTS = { perElement: 8, besides: 20_000 };

/** Turns linear overestimates of the objective into bounds, and keeps the best of them to be combined later. */
export class Cuts {
  /** Polytopes that each hold every feasible answer, the tightest first. */
  readonly polytopes: readonly Polytope[];
  /** What it takes for the polytopes to hold every feasible answer, and for their linear oracles to be exact. */
  readonly polytopesRestOn: readonly Assumption[];
  /** Hears of a feasible set that showed a rule to be no matroid, and that greedy may miss. */
  onMissed?: (set: IndexSet) => void;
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
    this.#ledger.record(bound, [...cut.restsOn, ...this.polytopesRestOn], this.#exchangeCheck(cut, polytope));
    return bound;
  }

  #exchangeCheck(cut: Cut, polytope: Polytope): (() => void) | undefined {
    if (!this.#doubted(polytope)) return undefined;
    const slopes = cut.slopes.slice();
    const tests = EXCHANGE_TESTS.perElement * slopes.length + EXCHANGE_TESTS.besides;
    return () => this.checkGreedy(() => byWeight(slopes), tests, polytope);
  }

  #doubted({ matroid }: Polytope): boolean {
    return !!matroid && !matroid.trusted && this.polytopesRestOn.includes("matroid");
  }

  /**
   * Greedy's maximum over a user's matroid is right only if the elements that it passed over make no larger set. This
   * spends about `tests` tests on that, and at the least makes one try.
   */
  checkGreedy(order: () => IndexSet, tests: number, polytope: Polytope = this.polytopes[0]): void {
    if (!this.#doubted(polytope) || !this.#ledger.allows(["matroid"])) return;
    const breach = greedyBreach(polytope.matroid!, order(), tests);
    if (!breach) return;
    this.#ledger.refute(["matroid"], `the constraint is not a matroid: ${breach.witness}`);
    this.onMissed?.(breach.missed);
  }
}
