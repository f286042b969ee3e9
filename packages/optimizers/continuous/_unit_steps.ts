import type { IndexSet, Search } from "@submax/core";
import { byWeight, isPacking, rowSystem, rowValue } from "@submax/core/internal";
import type { Domain } from "../_domain.ts";
import { Family } from "../sets/_family.ts";

/**
 * A continuous problem as a set problem: element i raises coordinate i as far as it can go alone. The set function is
 * submodular when the continuous one has diminishing returns, so the set searches apply as they are.
 */
export class UnitSteps {
  readonly family: Family;
  readonly #reach: Float64Array;
  readonly #domain: Domain;

  /** Undefined unless the polytope is given by packing rows. */
  static of(domain: Domain, reach: Float64Array): UnitSteps | undefined {
    return domain.polytope.rows && isPacking(domain.polytope.rows) ? new UnitSteps(domain, reach) : undefined;
  }

  private constructor(domain: Domain, reach: Float64Array) {
    this.#domain = domain;
    this.#reach = reach;
    const rows = domain.polytope.rows!.map((row) => ({
      ...row,
      weights: Float64Array.from(row.weights, (weight, k) => weight * reach[row.indices[k]]),
    }));
    const { isFeasible, ...system } = rowSystem(rows, reach.length),
      entries = rows.flatMap((row) => Array.from(row.indices));
    // Disjoint rows that only count elements are a partition matroid.
    const counts = new Set(entries).size === entries.length &&
      rows.every((row) => row.weights.every((w) => w === row.weights[0]));
    this.family = new Family(
      counts ? { ...system, isIndependent: isFeasible } : { ...system, isFeasible },
      reach.length,
    );
  }

  point(set: IndexSet): Float64Array {
    const x = new Float64Array(this.#reach.length);
    for (const i of set) x[i] = this.#reach[i];
    return x;
  }

  /** Spends the room that whole units leave, on the coordinates in order of `weights`. */
  topUp(x: Float64Array, weights: Float64Array): Float64Array {
    const rows = this.#domain.polytope.rows!, slack = rows.map((row) => row.limit - rowValue(row, x));
    const column = Array.from(x, (): [row: number, weight: number][] => []);
    rows.forEach(({ indices, weights }, r) => Array.from(indices, (i, k) => column[i].push([r, weights[k]])));
    for (const i of byWeight(weights)) {
      const rise = column[i].reduce((least, [r, weight]) => Math.min(least, slack[r] / weight), this.#reach[i] - x[i]);
      if (!(rise > 1e-9 * this.#reach[i])) continue;
      x[i] = Math.min(this.#reach[i], x[i] + rise);
      for (const [r, weight] of column[i]) slack[r] -= weight * rise;
    }
    return x;
  }

  /** Answers a search over sets with the values of their points. */
  *lift<T>(search: Search<IndexSet, T>): Search<Float64Array, T> {
    let step = search.next();
    while (!step.done) {
      const request = step.value;
      step = search.next(yield request instanceof Promise ? request : request.map((set) => this.point(set)));
    }
    return step.value;
  }
}
