import type { ConcaveRelaxation } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Similarity } from "../similarity/_similarity.ts";
import { dotAt, factorInPlace, multiplyRows } from "../_dense.ts";

/** Rescalings in the first tuning and in each later one. More would fit the scales to an x that is about to move. */
const RESCALINGS = { first: 12, later: 2 };
/** Full steps make the scales and x chase each other. */
const DAMPING = 0.8;
/** The best scale of an element at 0 or 1 is unbounded, so the nth tuning moves x this share / n toward its mean. */
const PULL = 0.1;
/** Tuning is over once a rescaling lowers the relaxation by less than about this many nats. */
const TUNED = 1e-4;
/** The roundings for each term of a product, here and in the function's values. */
const ROUNDINGS = 4;

/** The columns of A and of I after a lower triangular map Z. */
interface Images {
  /** No less than the squared length of each column of Z·A. */
  readonly inside: Float64Array;
  /** The same for Z. */
  readonly outside: Float64Array;
  /** No less than −log det Z. */
  readonly volume: number;
}

function identityPlus(kernel: Similarity): Float64Array {
  const n = kernel.rows;
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) matrix[i * n + j] = kernel.at(j, i) + Number(i === j);
    for (let j = 0; j < i; j++) matrix[j * n + i] = matrix[i * n + j];
  }
  return matrix;
}

/**
 * The linx bound (Anstreicher 2020), with two scales a and b for each element. With A = I + K, it is half of
 * log det(A·Diag(a∘x)·A + Diag(b∘(1 − x))) − Σ xᵢ·log aᵢ − Σ (1 − xᵢ)·log bᵢ, which equals f at every set of any size.
 *
 * A tangent rests on Hadamard's inequality alone. det A[S, S] is the determinant of A's columns in S beside I's other
 * columns, so for any Z it is at most the product of their lengths after Z, over det Z. The inverse Cholesky factor of
 * the matrix above is the best Z, and an inexact one only loosens the bound. K need not be positive semidefinite.
 */
export class Linx implements ConcaveRelaxation {
  readonly work: number;
  readonly #kernel: Similarity;
  readonly #insideScales: Float64Array;
  readonly #outsideScales: Float64Array;
  /** Made at the first use. */
  #matrices?: Record<"kernel" | "product" | "factor" | "map", Float64Array>;
  #tunings = 0;

  constructor(kernel: Similarity, diagonal: Float64Array) {
    const n = kernel.rows;
    this.work = n ** 3 + 30 * n ** 2;
    this.#kernel = kernel;
    this.#insideScales = diagonal.map((entry) => 1 / (1 + Math.abs(entry)));
    this.#outsideScales = new Float64Array(n).fill(1);
  }

  tangent(x: Float64Array, slopes: Float64Array): number {
    const images = this.#imagesAt(x);
    if (!images) return Infinity;
    const { inside, outside, volume } = images;
    let constant = volume;
    let size = 0;
    for (let i = 0; i < x.length; i++) {
      const ifIn = halfLogTangent(inside[i], this.#insideScales[i]);
      const ifOut = halfLogTangent(outside[i], this.#outsideScales[i]);
      slopes[i] = ifIn - ifOut;
      constant += ifOut;
      size += 1 + Math.abs(ifIn) + Math.abs(ifOut);
    }
    constant += ROUNDINGS * x.length * Number.EPSILON * size;
    return Number.isFinite(constant) ? constant : Infinity;
  }

  /** At the best scales for a given x, every scaled column has length 1 after Z. Each rescaling steps toward that. */
  *tune(x: Float64Array): Generator<number, boolean, void> {
    this.#tunings++;
    // The first x is a mere start, so the first scales suit the middle of the sets of its size.
    const first = this.#tunings === 1;
    const pull = first ? 1 : PULL / this.#tunings;
    const mean = (sum(x) + 0.5) / (x.length + 1);
    const point = x.map((at) => at + pull * (mean - at));
    let imbalance = 0;
    for (let left = first ? RESCALINGS.first : RESCALINGS.later; left > 0; left--) {
      const images = this.#imagesAt(point);
      yield this.work;
      if (!images || !Number.isFinite(sum(images.inside) + sum(images.outside))) return false;
      const { inside, outside } = images;
      const step = first ? 1 : DAMPING;
      imbalance = rescale(this.#insideScales, inside, point, step) +
        rescale(this.#outsideScales, outside, point.map((at) => 1 - at), step);
    }
    return first || imbalance > TUNED;
  }

  #imagesAt(x: Float64Array): Images | undefined {
    const n = x.length;
    this.#matrices ??= {
      kernel: identityPlus(this.#kernel),
      product: new Float64Array(n * n),
      factor: new Float64Array(n * n),
      map: new Float64Array(n * n),
    };
    const { kernel, product, factor, map } = this.#matrices;
    const weights = x.map((at, j) => at * this.#insideScales[j]);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) product[i * n + j] = kernel[i * n + j] * weights[j];
    }
    multiplyRows(product, kernel, n, factor, "only the lower triangle is wanted");
    for (let i = 0; i < n; i++) factor[i * n + i] += this.#outsideScales[i] * Math.max(0, 1 - x[i]);
    const columns = factorInPlace(factor, n)?.inverseColumns();
    if (!columns) return undefined;
    for (const [j, column] of columns.entries()) {
      for (let i = j; i < n; i++) map[i * n + j] = column[i];
    }
    multiplyRows(kernel, map, n, product, "b is lower triangular");
    return measure(kernel, map, product, n);
  }
}

/** The tangent of ½·log at 1 / `scale`, which is no less than ½·log `square`. */
function halfLogTangent(square: number, scale: number): number {
  return (scale * square - 1 - Math.log(scale)) / 2;
}

/** Moves each scale toward 1 / its square. Returns about what a full step would take off the relaxation. */
function rescale(scales: Float64Array, squares: Float64Array, shares: Float64Array, step: number): number {
  let imbalance = 0;
  for (let i = 0; i < scales.length; i++) {
    const excess = Math.log(scales[i] * squares[i]);
    scales[i] *= Math.exp(-step * excess);
    imbalance += shares[i] * excess ** 2 / 4;
  }
  return imbalance;
}

/** Row i of `product` is `map` times column i of `kernel`, whose terms cancel the more, the worse it is conditioned. */
function measure(kernel: Float64Array, map: Float64Array, product: Float64Array, n: number): Images {
  const rounding = ROUNDINGS * (n + 1) * Number.EPSILON;
  const outside = new Float64Array(n);
  let volume = 0;
  for (let i = 0; i < n; i++) {
    const logarithm = Math.log(map[i * n + i]);
    volume += rounding * Math.abs(logarithm) - logarithm;
    for (let j = 0; j <= i; j++) outside[j] += map[i * n + j] ** 2;
  }
  const lengths = outside.map(Math.sqrt);
  const roots = lengths.map((_, i) => Math.sqrt(Math.abs(kernel[i * n + i])));
  const inside = roots.map((root, i) => {
    let terms = 0;
    for (let j = 0; j < n; j++) terms += Math.max(Math.abs(kernel[i * n + j]), root * roots[j]) * lengths[j];
    return (Math.sqrt(dotAt(product, i * n, product, i * n, n)) + rounding * terms) ** 2;
  });
  return { inside, outside: outside.map((square) => square * (1 + rounding)), volume };
}
