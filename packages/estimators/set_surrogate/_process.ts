import type { IndexSet } from "@submax/core";
import { addScaled, Cholesky, dot, sum } from "@submax/core/internal";
import type { Basis, Term } from "./_basis.ts";
import type { Overlaps } from "./_overlaps.ts";

/** A belief about a value, on the model's own scale. */
export interface Guess {
  mean: number;
  deviation: number;
}

/** The beliefs about a set, and about that set with one more element. */
export interface Neighbourhood {
  readonly here: Guess;
  /** The next call overwrites what it returns. */
  with(element: number): Guess;
}

/** The posterior of the trend's weights has this precision. */
function precisionOf({ gram }: Overlaps, terms: readonly Term[]): Cholesky {
  const rows = gram.map((row, j) => row.with(j, Math.max(0, row[j]) + 1 / terms[j].variance));
  return Cholesky.of(rows, 1e-12)!;
}

/** A Gaussian process with a trend, given values at the kernel's rows (Rasmussen and Williams, section 2.7). */
export class Posterior {
  /** The logarithm of the values' likelihood, up to a constant. */
  readonly evidence: number;
  /** The deviation that the kernel's 1 stands for. */
  readonly scale: number;
  /** K⁻¹ times what the trend leaves of the values. */
  readonly weights: Float64Array;
  readonly #kernel: Overlaps;
  readonly #basis: Basis;
  readonly #terms: readonly Term[];
  readonly #trend: Float64Array;
  #precision: Cholesky;
  #rowsInPrecision: number;

  /** The terms' prior means are in units of `unit`. */
  constructor(kernel: Overlaps, basis: Basis, terms: readonly Term[], values: Float64Array, unit: number) {
    const { rows, solvedTerms } = kernel;
    this.#kernel = kernel;
    this.#basis = basis;
    this.#terms = terms;
    this.#precision = precisionOf(kernel, terms);
    this.#rowsInPrecision = rows.length;
    const prior = Float64Array.from(terms, ({ mean }) => unit * mean);
    const surprises = values.map((value, t) => value - dot(rows[t].terms, prior));
    const shift = new Float64Array(terms.length);
    for (const [t, surprise] of surprises.entries()) addScaled(shift, surprise, solvedTerms[t]);
    this.#precision.solve(shift);
    this.#trend = prior.map((mean, j) => mean + shift[j]);
    this.weights = kernel.solve(surprises.map((surprise, t) => surprise - dot(rows[t].terms, shift)));
    // One imagined answer of deviation 1 keeps the scale sound while there are few real ones.
    this.scale = Math.sqrt((Math.max(0, dot(this.weights, surprises)) + 1) / (rows.length + 1));
    const volume = kernel.logDeterminant + this.#precision.logDeterminant +
      sum(terms.map(({ variance }) => Math.log(variance)));
    this.evidence = -rows.length * Math.log(this.scale) - volume / 2;
  }

  /** The belief about one set's value less another's. The kernel must have gained no rows. */
  difference(set: IndexSet, other: IndexSet): Guess {
    const kernel = this.#kernel;
    const covariances = kernel.covariances(Math.max(set.length, other.length));
    const [shared, sharedByOther] = [kernel.sharedWith(set), kernel.sharedWith(other)];
    const cross = this.weights.map((_, t) => covariances[shared[t]] - covariances[sharedByOther[t]]);
    const [terms, otherTerms] = [this.#trend.slice(), this.#trend.slice()];
    this.#basis.at(set).here(terms);
    this.#basis.at(other).here(otherTerms);
    addScaled(terms, -1, otherTerms);
    const mean = dot(this.weights, cross) + dot(terms, this.#trend);
    for (const [t, weight] of cross.entries()) addScaled(terms, -weight, kernel.solvedTerms[t]);
    const held = new Set(other);
    const common = set.filter((element) => held.has(element)).length;
    const prior = covariances[set.length] + covariances[other.length] - 2 * covariances[common];
    const left = Math.max(0, prior - dot(kernel.solve(cross), cross));
    return { mean, deviation: this.scale * Math.sqrt(left + this.#precision.inverseForm(terms)) };
  }

  /** Rows that the kernel has gained since are taken to be worth just what was expected of them. */
  around(set: IndexSet): Neighbourhood {
    const kernel = this.#kernel;
    const { holders, inverse, solvedTerms, rows } = kernel;
    if (this.#rowsInPrecision !== rows.length) this.#precision = precisionOf(kernel, this.#terms);
    this.#rowsInPrecision = rows.length;
    const { scale } = this;
    const precision = this.#precision;
    const trend = this.#trend;
    const weights = new Float64Array(rows.length);
    weights.set(this.weights);
    const covariances = kernel.covariances(set.length + 1);
    const shared = kernel.sharedWith(set);
    const cross = weights.map((_, t) => covariances[shared[t]]);
    const solved = kernel.solve(cross);
    const explainedTerms = new Float64Array(trend.length);
    for (let t = 0; t < rows.length; t++) if (cross[t]) addScaled(explainedTerms, cross[t], solvedTerms[t]);
    const meanHere = dot(weights, cross);
    const explainedHere = dot(solved, cross);
    const expansion = this.#basis.at(set);
    const terms = new Float64Array(trend.length);
    const changes = new Float64Array(rows.length);

    /** For the set whose `terms` are written, and which shares one more element than `set` with these rows. */
    function guess(size: number, changed: readonly number[], out: Guess): Guess {
      let mean = meanHere;
      let explained = explainedHere;
      for (let j = 0; j < terms.length; j++) {
        mean += terms[j] * trend[j];
        terms[j] -= explainedTerms[j];
      }
      for (let a = 0; a < changed.length; a++) {
        const t = changed[a];
        const change = covariances[shared[t] + 1] - covariances[shared[t]];
        const row = inverse[t];
        const rowTerms = solvedTerms[t];
        let mixed = solved[t];
        for (let b = 0; b < a; b++) mixed += row[changed[b]] * changes[b];
        for (let j = 0; j < terms.length; j++) terms[j] -= change * rowTerms[j];
        changes[a] = change;
        mean += change * weights[t];
        explained += change * (2 * mixed + change * row[t]);
      }
      out.mean = mean;
      out.deviation = scale * Math.sqrt(Math.max(0, covariances[size] - explained) + precision.inverseForm(terms));
      return out;
    }

    const next = { mean: 0, deviation: 0 };
    expansion.here(terms);
    return {
      here: guess(set.length, [], { ...next }),
      with(element): Guess {
        expansion.with(element, terms);
        return guess(set.length + 1, holders[element], next);
      },
    };
  }
}
