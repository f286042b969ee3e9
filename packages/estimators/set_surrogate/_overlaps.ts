import type { IndexSet } from "@submax/core";
import { addScaled } from "@submax/core/internal";

/** How fast interactions fade as sets part: sets that share half their members share a sixth of them. */
const FADING = 2;

/** An answer as the kernel sees it. */
export interface Row {
  readonly set: IndexSet;
  /** The trend's terms at the set. */
  readonly terms: Float64Array;
  readonly noise: number;
}

/**
 * The covariance of sets by the elements that they share, as under a random cover: a worth for each element, and
 * interactions that grow exponentially with the overlap. It keeps the inverse of the rows' covariance K, since one more
 * element changes a set's covariances in few places.
 */
export class Overlaps {
  readonly rows: Row[] = [];
  /** For each element, the rows that hold it. */
  readonly holders: number[][];
  /** K⁻¹, by rows that may be longer than it is. */
  readonly inverse: Float64Array[] = [];
  /** K⁻¹Φ, for the rows' terms Φ. */
  readonly solvedTerms: Float64Array[] = [];
  /** ΦᵀK⁻¹Φ, each row up to its diagonal. */
  readonly gram: Float64Array[];
  logDeterminant = 0;
  readonly #size: number;
  readonly #interaction: number;
  readonly #covariances: number[] = [];

  /** `interaction` is the variance of a typical set's interactions, where that of its elements' worths is 1. */
  constructor(dimension: number, size: number, terms: number, interaction: number) {
    this.holders = Array.from({ length: dimension }, () => []);
    this.gram = Array.from({ length: terms }, (_, j) => new Float64Array(j + 1));
    this.#size = size;
    this.#interaction = interaction;
  }

  /** The covariances by the number of shared elements, up to at least `most`. */
  covariances(most: number): readonly number[] {
    const curve = (x: number): number => Math.expm1(FADING * x) - FADING * x;
    for (let shared = this.#covariances.length; shared <= most; shared++) {
      const x = shared / this.#size;
      this.#covariances.push(x + this.#interaction * curve(x) / curve(1));
    }
    return this.#covariances;
  }

  /** How many elements of a set each row holds. */
  sharedWith(set: IndexSet): Int32Array {
    const shared = new Int32Array(this.rows.length);
    for (const element of set) {
      for (const row of this.holders[element]) shared[row]++;
    }
    return shared;
  }

  /** K⁻¹ times a vector, whose zeros cost nothing. */
  solve(vector: Float64Array): Float64Array {
    const count = this.rows.length;
    const solved = new Float64Array(count);
    for (let t = 0; t < count; t++) {
      const weight = vector[t];
      if (!weight) continue;
      const row = this.inverse[t];
      for (let q = 0; q < count; q++) solved[q] += weight * row[q];
    }
    return solved;
  }

  /** Adds the outer products of a new row's parts, or with a negative `scale` takes them away. */
  #update(column: Float64Array, terms: Float64Array, scale: number): void {
    const count = this.rows.length;
    for (let t = 0; t < count; t++) {
      const weight = scale * column[t];
      const row = this.inverse[t];
      for (let q = 0; q < count; q++) row[q] += weight * column[q];
      addScaled(this.solvedTerms[t], weight, terms);
    }
    for (const [j, row] of this.gram.entries()) {
      for (let k = 0; k <= j; k++) row[k] += scale * terms[j] * terms[k];
    }
  }

  push(row: Row): void {
    const count = this.rows.length;
    const covariances = this.covariances(row.set.length);
    const shared = this.sharedWith(row.set);
    const cross = new Float64Array(count);
    for (let t = 0; t < count; t++) cross[t] = covariances[shared[t]];
    const solved = this.solve(cross);
    const unexplained = row.terms.slice();
    let variance = covariances[row.set.length] + row.noise;
    for (let t = 0; t < count; t++) {
      variance -= solved[t] * cross[t];
      addScaled(unexplained, -cross[t], this.solvedTerms[t]);
    }
    variance = Math.max(variance, row.noise);
    const own = new Float64Array(2 * count + 2);
    for (let t = 0; t < count; t++) {
      own[t] = -solved[t] / variance;
      if (this.inverse[t].length === count) {
        const longer = new Float64Array(2 * count);
        longer.set(this.inverse[t]);
        this.inverse[t] = longer;
      }
      this.inverse[t][count] = own[t];
    }
    own[count] = 1 / variance;
    const ownTerms = unexplained.map((term) => term / variance);
    this.#update(own, ownTerms, variance);
    this.inverse.push(own);
    this.solvedTerms.push(ownTerms);
    this.logDeterminant += Math.log(variance);
    for (const element of row.set) this.holders[element].push(count);
    this.rows.push(row);
  }

  pop(): void {
    for (const element of this.rows.pop()!.set) this.holders[element].pop();
    const own = this.inverse.pop()!;
    const variance = 1 / own[this.rows.length];
    this.#update(own, this.solvedTerms.pop()!, -variance);
    this.logDeterminant -= Math.log(variance);
  }
}
