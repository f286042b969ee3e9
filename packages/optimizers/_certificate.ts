import type { Polytope, Query } from "@submax/core";
import { addScaled, dot, range, sum } from "@submax/core/internal";
import { type ProgramFactory, solveOnce } from "@submax/linear/internal";
import type { Run } from "./_run.ts";
import { optionalSolver } from "./_solver.ts";

/** No feasible x is worth more than `constant` + ⟨slopes, x⟩. */
export interface Cut {
  readonly constant: number;
  readonly slopes: Float64Array;
}

/** Memory stays linear in the dimension. */
const MAX_CUTS = 24;
const MAX_ROUNDS = 60;
/** Covers rounding in the sums that make a bound. */
const ROUNDING = 1e-12;

/** Collects what the queries prove about the optimum. */
export class Certificate {
  /** The least bound so far. */
  bound = Infinity;
  /** Added to the bound for violations that are small enough to be the objective's rounding. */
  margin = 0;
  /** Polytopes that each hold every feasible answer. */
  polytopes: readonly Polytope[];
  /** True when all values are whole numbers, so that a bound can be rounded down. */
  whole = false;
  #refuted = false;
  readonly #cuts: (Cut & { alone: number })[] = [];
  readonly #run: Run<Query>;
  readonly #vertex: Float64Array;

  constructor(run: Run<Query>, polytopes: readonly Polytope[]) {
    this.#run = run;
    this.polytopes = polytopes;
    this.#vertex = new Float64Array(run.objective.dimension);
  }

  get refuted(): boolean {
    return this.#refuted;
  }

  /** Gives up on any bound, because an assumption behind it is false. */
  refute(witness: string): void {
    if (!this.#refuted) this.#run.warn(`No upper bound is given, because ${witness}`);
    this.#refuted = true;
  }

  tighten(bound: number): void {
    if (this.whole) bound = Math.floor(bound + 1e-6 + 1e-12 * Math.abs(bound));
    if (bound < this.bound) this.bound = bound;
  }

  /** Whether the best answer is proven to be optimal. */
  get closed(): boolean {
    const { value } = this.#run.best;
    return !this.#refuted && this.bound <= value + 1e-14 * Math.abs(value);
  }

  add(cut: Cut): void {
    if (!cut.slopes.every(Number.isFinite)) return;
    const cuts = this.#cuts, alone = Math.min(...this.polytopes.map((polytope) => this.#maximum(cut, polytope)));
    this.tighten(alone);
    cuts.push({ ...cut, alone });
    if (cuts.length <= MAX_CUTS) return;
    cuts.splice(range(cuts.length).reduce((worst, k) => cuts[k].alone > cuts[worst].alone ? k : worst), 1);
  }

  #maximum({ constant, slopes }: Cut, polytope: Polytope): number {
    polytope.maximizeLinear(slopes, this.#vertex);
    return constant + dot(slopes, this.#vertex);
  }

  /**
   * Maximizes the least of the cuts, by an LP over the vertices found so far. Its prices mix the cuts into one, and the
   * bound is that cut's own maximum, so it holds whatever the LP's tolerances.
   */
  combine(factory: ProgramFactory, polytope: Polytope): void {
    const cuts = this.#cuts, heights: number[][] = [];
    const floor = Math.min(...cuts.map((cut) => cut.constant)), scale = this.bound - floor;
    let prices = cuts.map(() => 1), reached = -Infinity;
    for (let round = 0; round < MAX_ROUNDS && scale > 0 && sum(prices) > 0; round++) {
      const mixed = { constant: 0, slopes: new Float64Array(polytope.dimension) }, total = sum(prices);
      cuts.forEach((cut, k) => {
        mixed.constant += prices[k] / total * cut.constant;
        if (prices[k] > 0) addScaled(mixed.slopes, prices[k] / total, cut.slopes);
      });
      this.tighten(this.#maximum(mixed, polytope));
      if (this.closed || (this.bound - floor) / scale - reached < 1e-4) return;
      heights.push(cuts.map((cut) => Math.min(1e6, (cut.constant + dot(cut.slopes, this.#vertex) - floor) / scale)));
      const indices = range(heights.length + 1), variables = new Float64Array(indices.length);
      const solution = solveOnce(factory, {
        cost: variables.with(0, 1),
        upper: variables.map(() => Infinity),
        rows: [
          ...cuts.map((_, k) => ({ indices, weights: [1, ...heights.map((height) => -height[k])], limit: 0 })),
          { indices: indices.slice(1), weights: heights.map(() => 1), limit: 1 },
        ],
      });
      if (solution.status !== "optimal") return;
      prices = cuts.map((_, k) => Math.abs(solution.prices[k]));
      reached = solution.x[0];
    }
  }

  /** Writes the bound to the run, after combining the cuts unless `quickly`. */
  async conclude(quickly: boolean): Promise<void> {
    const run = this.#run, { value } = run.best;
    const factory = quickly || this.closed || this.#refuted || this.#cuts.length < 2
      ? undefined
      : await optionalSolver(run);
    if (factory) { for (const polytope of this.polytopes) this.combine(factory, polytope); }
    if (value > this.bound + this.margin + 1e-6 * Math.abs(value)) {
      this.refute(
        `the function is not monotone and submodular: that would cap it at ${this.bound}, yet it reaches ${value}`,
      );
    }
    if (this.#refuted || this.bound === Infinity) return;
    if (this.closed && ["completed", "query-budget"].includes(run.stopReason)) run.stopReason = "optimal";
    const rounding = this.whole ? 0 : ROUNDING * Math.abs(this.bound);
    run.upperBound = this.closed ? value + this.margin : this.bound + this.margin + rounding;
  }
}
