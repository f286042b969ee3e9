import { type DenseMatrix, DimensionError, InputError, type SparseMatrix } from "@submax/core";
import { checkChoice, checkMemory, checkNumber, checkSquare, DEFAULT_MEMORY, isBits } from "@submax/core/internal";
import { type AnyRows, toBits } from "../bits/_bit_rows.ts";
import { jaccardOf, overlapsOf } from "../bits/_overlaps.ts";
import type { SimilarityOptions } from "../similarity.ts";
import { lazySpace, type Space } from "../nearby/_space.ts";
import { PartialScreen, type Unscreened } from "./_partial_screen.ts";
import {
  type Features,
  filledIn,
  isSparse,
  SparsePairs,
  sparsePart,
  spreadOf,
  toFeatures,
} from "./_sparse_features.ts";
import { everyIndex, type Row, type Rows, toRows } from "./_rows.ts";
import { type RowBounds, Screen, screenBytes, type ScreenOptions } from "./_screen.ts";

/** The similarity of each element (a row) to each target (a column). */
export interface Similarity extends Rows {
  /** True when it is computed from features, and so is at most 1, symmetric and positive semidefinite. */
  readonly computed: boolean;
  /** True when it is known that element i is target i. */
  readonly square?: boolean;
  /** The factor that each target's similarities carry, where that is not 1. */
  readonly weights?: Float64Array;
  /** No similarity is greater. Only one that has `toward` needs it, and the default is 1. */
  readonly most?: number;
  /** The sum of the targets' greatest similarities, where there is a shortcut to it. */
  readonly ceiling?: number;
  /** How far element i is from target j, where the similarity comes from a distance and falls as that grows. */
  distance?(i: number, j: number): number;
  /** The fast bounds, where they are worth having. They are built on the first call. */
  screen?(): RowBounds;
  /** Where element i is target i: the rows as points, near ones being similar. It is built on the first call. */
  space?(): Space;
  /** Where a target is known to be served in full once it has this much. */
  readonly caps?: Float64Array;
  /** Where it is computed from features: their width, and the same measure from other rows of that width. */
  readonly outside?: {
    readonly width: number;
    compare(rows: DenseMatrix | SparseMatrix, to: "elements" | "targets" | "themselves"): Similarity;
  };
  /** The same for its product with the targets' weights, where the kernel can bound that. */
  weightedScreen?(weights: Float64Array): Similarity["screen"];
  /** The similarity to these targets alone. */
  toward?(targets: readonly number[]): Similarity;
  /** Σⱼ max(0, sim(i, j)) for each i, where there is a shortcut to it. */
  totals?(): Float64Array | undefined;
}

/** With fewer multiplications than this in the whole matrix, exact gains are quick enough. */
const WORTH_SCREENING = 1e6;
/** Searches by distance seldom come back to a row, so they cache less. */
const MAX_CACHE = { usual: 2 ** 29 + 2 ** 27, byDistance: 2 ** 27 + 2 ** 26 };
/** A cache that would hold less than half of the rows saves little, so it keeps only the first few. */
const SMALL_CACHE = 2 ** 24;

function dotOf(a: DenseMatrix, i: number, b: DenseMatrix, j: number): number {
  const { columns, data: left } = a, right = b.data;
  let even = 0, odd = 0, p = i * columns, q = j * columns;
  for (const end = p + columns - 1; p < end; p += 2, q += 2) {
    even += left[p] * right[q];
    odd += left[p + 1] * right[q + 1];
  }
  return even + odd + (columns & 1 ? left[p] * right[q] : 0);
}

/** Row i of `a` against four rows of `b` at a time, which keeps four sums in flight. Returns the rows done. */
function dotsOf(a: DenseMatrix, i: number, { rows, columns, data }: DenseMatrix, out: Float64Array): number {
  const own = Float64Array.from(a.data.subarray(i * columns, (i + 1) * columns));
  let j = 0;
  for (; j + 4 <= rows; j += 4) {
    let p = 0, q = 0, r = 0, s = 0;
    for (let c = 0, at = j * columns; c < columns; c++, at++) {
      p += own[c] * data[at];
      q += own[c] * data[at + columns];
      r += own[c] * data[at + 2 * columns];
      s += own[c] * data[at + 3 * columns];
    }
    out[j] = p, out[j + 1] = q, out[j + 2] = r, out[j + 3] = s;
  }
  return j;
}

export function squaredDistance(a: DenseMatrix, i: number, b: DenseMatrix, j: number): number {
  const { columns, data: left } = a, right = b.data;
  const end = (i + 1) * columns;
  let p = i * columns;
  let q = j * columns;
  // Two sums, so that each addition need not wait for the last.
  let even = 0;
  let odd = 0;
  for (; p + 1 < end; p += 2, q += 2) {
    const first = left[p] - right[q];
    const second = left[p + 1] - right[q + 1];
    even += first * first;
    odd += second * second;
  }
  return even + odd + (p < end ? (left[p] - right[q]) ** 2 : 0);
}

/** 1 / length for each row, or 0 for a row of zeros. */
function inverseLengths(matrix: DenseMatrix): Float64Array {
  return new Float64Array(matrix.rows).map((_, i) => {
    const square = dotOf(matrix, i, matrix, i);
    if (square === Infinity) throw new InputError(`Row ${i} of the features is too large to square; rescale them`);
    return square > 0 ? 1 / Math.sqrt(square) : 0;
  });
}

export function weightedSum({ rows, columns, data }: DenseMatrix, weight: (i: number) => number): Float64Array {
  const total = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    for (let c = 0, share = weight(i); c < columns; c++) total[c] += share * data[i * columns + c];
  }
  return total;
}

/** 1 / the mean squared distance to the centre, which suits data of any scale. */
function defaultGamma(features: DenseMatrix, centre: Float64Array): number {
  const middle = { rows: 1, columns: features.columns, data: centre };
  let total = 0;
  for (let i = 0; i < features.rows; i++) total += squaredDistance(features, i, middle, 0);
  return total > 0 ? features.rows / total : 1;
}

export function pickRows({ columns, data }: DenseMatrix, rows: readonly number[]): DenseMatrix {
  const picked = new Float64Array(rows.length * columns);
  rows.forEach((row, k) => picked.set(data.subarray(row * columns, (row + 1) * columns), k * columns));
  return { rows: rows.length, columns, data: picked };
}

/** Makes the screen on the first call, or is undefined where none is worth having. */
export function lazyScreen(
  what: Omit<ScreenOptions, "cacheBytes" | "threads" | "simd">,
  { simd = true, threads, maxMemory = DEFAULT_MEMORY }: SimilarityOptions,
  unscreened?: Unscreened,
): (() => Screen) | undefined {
  const { elements, targets } = what;
  if (elements.rows * targets.rows * elements.columns <= WORTH_SCREENING || screenBytes(targets) >= 2 ** 31) return;
  const needed = elements.data.byteLength + screenBytes(targets) + 100 * elements.rows;
  const allowed = what.weights ? MAX_CACHE.byDistance : MAX_CACHE.usual;
  const mostCached = elements.rows * targets.rows <= allowed ? allowed : SMALL_CACHE;
  let screen: Screen | undefined;
  return () => {
    checkMemory(`Comparing ${elements.rows} rows`, needed, maxMemory, "use fewer rows or columns");
    const options = { ...what, cacheBytes: Math.min(mostCached, (maxMemory - needed) / 3), threads, simd };
    screen ??= unscreened?.targets.length ? new PartialScreen(options, unscreened) : new Screen(options);
    return screen;
  };
}

/** Rows scaled to length √½, between which the squared distance is 1 − cos. Rows of zeros stay so. */
function halfUnits({ rows, columns, data }: DenseMatrix, inverses: Float64Array): DenseMatrix {
  const scaled = new Float64Array(data.length);
  for (let i = 0; i < rows; i++) {
    for (let k = i * columns; k < (i + 1) * columns; k++) scaled[k] = data[k] * inverses[i] * Math.SQRT1_2;
  }
  return { rows, columns, data: scaled };
}

function fromFeatures(elements: DenseMatrix, targets: DenseMatrix, options: SimilarityOptions): Similarity {
  const { similarity = "cosine" } = options, { columns } = elements;
  const cosine = similarity === "cosine";
  const centre = cosine ? new Float64Array(columns) : weightedSum(elements, () => 1 / elements.rows);
  const gamma = similarity === "rbf" ? options.gamma ?? defaultGamma(elements, centre) : 1;
  const own = inverseLengths(elements), other = targets === elements ? own : inverseLengths(targets);
  const at = cosine
    ? (i: number, j: number): number => dotOf(elements, i, targets, j) * (own[i] * other[j])
    : similarity === "rbf"
    ? (i: number, j: number): number => Math.exp(-gamma * squaredDistance(elements, i, targets, j))
    : (i: number, j: number): number => 1 / (1 + Math.sqrt(squaredDistance(elements, i, targets, j)));
  const row = { indices: everyIndex(targets.rows), values: new Float64Array(targets.rows) };

  return {
    rows: elements.rows,
    columns: targets.rows,
    cost: targets.rows * (columns + 10),
    computed: true,
    square: targets === elements,
    at,
    distance: cosine
      ? (i, j) => Math.max(0, 1 - at(i, j))
      : (i, j) => Math.sqrt(squaredDistance(elements, i, targets, j)),
    row(i): Row {
      const done = cosine ? dotsOf(elements, i, targets, row.values) : 0;
      for (let j = 0; j < targets.rows; j++) row.values[j] = j < done ? row.values[j] * (own[i] * other[j]) : at(i, j);
      return row;
    },
    screen: lazyScreen({
      elements,
      targets,
      similarity: similarity as ScreenOptions["similarity"],
      centre,
      stretch: Math.sqrt(gamma),
    }, options),
    space: targets === elements ? lazySpace(elements, options, cosine ? own : undefined) : undefined,
    weightedScreen(weights): Similarity["screen"] {
      // Where a row is all zeros the bound is ½, so the sampled searches, which trust it, would be misled.
      if (!cosine || own.includes(0) || other.includes(0)) return undefined;
      const scaled = halfUnits(elements, own);
      const ends = { elements: scaled, targets: targets === elements ? scaled : halfUnits(targets, other) };
      return lazyScreen({ ...ends, similarity: "squaredNearness", centre, stretch: 1, weights }, options);
    },
    toward: (sample) => fromFeatures(elements, pickRows(targets, sample), { ...options, gamma }),
    outside: {
      width: columns,
      compare(given, to): Similarity {
        const rows = isSparse(given) ? filledIn(given) : given;
        return fromFeatures(rows, { elements, targets, themselves: rows }[to], { ...options, gamma });
      },
    },
    totals(): Float64Array | undefined {
      if (!cosine || elements.data.some((entry) => entry < 0)) return undefined;
      const all = { rows: 1, columns, data: weightedSum(targets, (j) => other[j]) };
      return own.map((inverse, i) => inverse * dotOf(elements, i, all, 0));
    },
  };
}

function fromSparse(elements: SparseMatrix, targets: SparseMatrix, options: SimilarityOptions): Similarity {
  const { similarity = "cosine" } = options;
  const pairs = new SparsePairs(elements, targets);
  const gamma = similarity === "rbf" ? options.gamma ?? 1 / (spreadOf(elements) || 1) : 1;
  const at = (i: number, j: number, dot: number): number => {
    if (similarity === "cosine") return pairs.cosine(i, j, dot);
    const square = pairs.squaredDistance(i, j, dot);
    return similarity === "rbf" ? Math.exp(-gamma * square) : 1 / (1 + Math.sqrt(square));
  };
  const row = { indices: everyIndex(targets.rows), values: new Float64Array(targets.rows) };
  return {
    rows: elements.rows,
    columns: targets.rows,
    cost: pairs.rowCost,
    computed: true,
    square: targets === elements,
    at: (i, j) => at(i, j, pairs.dot(i, j)),
    distance: (i, j) => similarity === "cosine" ? pairs.cosineDistance(i, j) : Math.sqrt(pairs.squaredDistance(i, j)),
    row(i): Row {
      pairs.dots(i, row.values);
      for (let j = 0; j < targets.rows; j++) row.values[j] = at(i, j, row.values[j]);
      return row;
    },
    toward: (sample) => fromSparse(elements, sparsePart(targets, sample), { ...options, gamma }),
    outside: {
      width: elements.columns,
      compare(rows, to): Similarity {
        const themselves = sparsePart(rows);
        return fromSparse(themselves, { elements, targets, themselves }[to], { ...options, gamma });
      },
    },
  };
}

/** 1 − the distance from each element to each of these targets. */
function complement(
  distance: (i: number, j: number) => number,
  { rows, columns, cost }: Pick<Rows, "rows" | "columns" | "cost">,
): Similarity {
  const row = { indices: everyIndex(columns), values: new Float64Array(columns) };
  return {
    rows,
    columns,
    cost: columns * cost,
    computed: true,
    at: (i, j) => 1 - distance(i, j),
    distance,
    row(i): Row {
      for (let j = 0; j < columns; j++) row.values[j] = 1 - distance(i, j);
      return row;
    },
    toward: (sample) => complement((i, j) => distance(i, sample[j]), { rows, columns: sample.length, cost }),
  };
}

/** Tanimoto's similarity, which is positive semidefinite. */
function fromBits(elements: AnyRows & { columns: number }, targets: AnyRows, options: SimilarityOptions): Similarity {
  function between(sites: AnyRows, customers: AnyRows): Similarity {
    const overlaps = overlapsOf(customers, sites, sites === elements ? "features" : "existing or query", options);
    const [rows, columns] = overlaps.ones.map(({ length }) => length);
    return { ...complement(jaccardOf(overlaps), { rows, columns, cost: overlaps.cost }), square: sites === customers };
  }
  return {
    ...between(elements, targets),
    outside: {
      width: elements.columns,
      compare: (rows, to) => between(rows, { elements, targets, themselves: rows }[to]),
    },
  };
}

/** Checks the options. The targets are the elements themselves unless `separate` says otherwise. */
export function toSimilarity(
  options: SimilarityOptions,
  separate: { readonly represent?: Features; readonly rectangular?: boolean } = {},
): Similarity {
  const { features, kernel, gamma, threads } = options, { represent, rectangular } = separate;
  if (!features === !kernel) throw new InputError("Give either features or kernel, and not both");
  if (gamma !== undefined && options.similarity !== "rbf") throw new InputError("gamma goes with the rbf similarity");
  if (gamma !== undefined) checkNumber("gamma", gamma, "positive");
  if (threads !== undefined) checkNumber("threads", threads, "positive count");
  if (kernel) {
    if (represent || options.similarity) throw new InputError("similarity and represent go with features, not kernel");
    const rows = toRows("kernel", kernel);
    if (!rectangular) checkSquare("kernel", rows);
    return { ...rows, computed: false, square: !rectangular };
  }
  const { similarity = isBits(features) ? "tanimoto" : "cosine" } = options;
  if (checkChoice("similarity", similarity, ["cosine", "rbf", "euclidean", "tanimoto"]) === "tanimoto") {
    const rows = isSparse(features) ? features : toBits("features", features!);
    return fromBits(rows, represent ? toBits("represent", represent) : rows, options);
  }
  const elements = toFeatures("features", features!),
    targets = represent ? toFeatures("represent", represent) : elements;
  if (!elements.rows || !elements.columns) throw new InputError("features must have a row and a column");
  if (targets.columns !== elements.columns) {
    throw new DimensionError(`represent has ${targets.columns} columns, but features has ${elements.columns}`);
  }
  if (!isSparse(elements) && !isSparse(targets)) return fromFeatures(elements, targets, options);
  const own = sparsePart(elements);
  return fromSparse(own, targets === elements ? own : sparsePart(targets), options);
}

/** Of each entry and its mirror image, the one nearer to 0, which adds no entry to a sparse row. */
function mirrored(similarity: Similarity): Similarity {
  const lesser = (a: number, b: number): number => (Math.abs(a) - Math.abs(b) || a - b) < 0 ? a : b;
  return {
    ...similarity,
    at: (i, j) => lesser(similarity.at(i, j), similarity.at(j, i)),
    row(i): Row {
      const { indices, values } = similarity.row(i);
      return { indices, values: Float64Array.from(indices, (j, k) => lesser(values[k], similarity.at(j, i))) };
    },
  };
}

/**
 * Makes a square similarity exactly symmetric, or a set's value would depend on its order. Throws unless it was so up
 * to rounding.
 */
export function symmetric(similarity: Similarity): Similarity {
  if (similarity.computed) return similarity;
  let largest = 0, worst = { gap: 0, i: 0, j: 0 };
  for (let i = 0; i < similarity.rows; i++) {
    const { indices, values } = similarity.row(i);
    for (let k = 0; k < indices.length; k++) {
      const gap = Math.abs(values[k] - similarity.at(indices[k], i));
      largest = Math.max(largest, Math.abs(values[k]));
      if (gap > worst.gap) worst = { gap, i, j: indices[k] };
    }
  }
  const { gap, i, j } = worst;
  if (gap === 0) return similarity;
  if (gap <= 2e-4 * largest) return mirrored(similarity);
  throw new InputError(
    `kernel is not symmetric: [${i}][${j}] is ${similarity.at(i, j)}, but [${j}][${i}] is ${similarity.at(j, i)}`,
  );
}

/** Σᵢ max(0, sim(i, j)) for each target j of a square similarity. */
export function columnTotals(similarity: Similarity): Float64Array {
  const shortcut = similarity.totals?.();
  if (shortcut) return shortcut;
  const totals = new Float64Array(similarity.columns);
  for (let i = 0; i < similarity.rows; i++) {
    if (similarity.computed) {
      for (let j = 0; j <= i; j++) {
        const value = Math.max(0, similarity.at(i, j));
        totals[j] += value;
        if (j < i) totals[i] += value;
      }
      continue;
    }
    const { indices, values } = similarity.row(i);
    for (let k = 0; k < indices.length; k++) totals[indices[k]] += Math.max(0, values[k]);
  }
  return totals;
}
