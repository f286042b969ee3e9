import type { IndexSet, LinearRow, Search, SetConstraint } from "@submax/core";
import { byWeight, isPacking, rowSystem, rowValue } from "@submax/core/internal";
import type { Domain } from "./geometry/domain.ts";
import { Family } from "../sets/family/family.ts";

/** Room for less than this share of a unit is rounding. */
const LEAST_RISE = 1e-9;

function unitConstraint(given: readonly LinearRow[], reach: Float64Array): SetConstraint {
  const rows = given.map((row) => ({
    ...row,
    weights: Float64Array.from(row.weights, (weight, k) => weight * reach[row.indices[k]]),
  }));
  const { isFeasible, ...system } = rowSystem(rows, reach.length);
  const entries = rows.flatMap((row) => Array.from(row.indices));
  // Disjoint rows that only count elements are a partition matroid.
  const counts = new Set(entries).size === entries.length &&
    rows.every((row) => row.weights.every((w) => w === row.weights[0]));
  return counts ? { ...system, isIndependent: isFeasible } : { ...system, isFeasible };
}

/**
 * A continuous problem as a set problem: element i raises coordinate i as far as it can go alone. The set function is
 * submodular when the continuous one has diminishing returns, so the set searches apply as they are.
 */
export class UnitSteps {
  readonly family: Family;
  readonly #reach: Float64Array;
  readonly #domain: Domain;

  /** Undefined unless the polytope is a matroid's or is given by packing rows. */
  static of(domain: Domain, reach: Float64Array): UnitSteps | undefined {
    const { rows, matroid } = domain.polytope;
    const constraint = rows && isPacking(rows) ? unitConstraint(rows, reach) : matroid;
    return constraint && new UnitSteps(domain, reach, constraint);
  }

  private constructor(domain: Domain, reach: Float64Array, constraint: SetConstraint) {
    this.#domain = domain;
    // A matroid's polytope ends at 1, however far the domain goes.
    this.#reach = domain.polytope.rows ? reach : reach.map((side) => Math.min(1, side));
    this.family = new Family(constraint, reach.length);
  }

  point(set: IndexSet): Float64Array {
    const x = new Float64Array(this.#reach.length);
    for (const i of set) x[i] = this.#reach[i];
    return this.#domain.feasibleOnly ? this.#domain.confine(x) : x;
  }

  /** Spends the room that whole units leave, on the coordinates in order of `weights`. */
  topUp(x: Float64Array, weights: Float64Array): Float64Array {
    const { rows } = this.#domain.polytope;
    if (!rows) return x;
    const slack = rows.map((row) => row.limit - rowValue(row, x));
    const column = Array.from(x, (): [row: number, weight: number][] => []);
    for (const [r, row] of rows.entries()) {
      for (let k = 0; k < row.indices.length; k++) column[row.indices[k]].push([r, row.weights[k]]);
    }
    for (const i of byWeight(weights)) {
      const rise = column[i].reduce((least, [r, weight]) => Math.min(least, slack[r] / weight), this.#reach[i] - x[i]);
      if (!(rise > LEAST_RISE * this.#reach[i])) continue;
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
