import { type DenseMatrix, InputError } from "@submax/core";
import { maxAbs, range, sum } from "@submax/core/internal";
import type { Batches } from "../bits/_bit_batches.ts";
import { lazySpace } from "../nearby/_space.ts";
import type { SimilarityOptions } from "../similarity.ts";
import { everyIndex, type Row, sampled } from "./_rows.ts";
import { lazyScreen, pickRows, type Similarity, squaredDistance, weightedSum } from "./_similarity.ts";

/** The distance from each site to each customer. */
export interface Distances {
  readonly sites: number;
  readonly customers: number;
  /** Roughly the steps that one distance takes. */
  readonly cost: number;
  /** More than any distance. */
  readonly far: number;
  /** True when site i is customer i. */
  readonly square: boolean;
  /** True when the triangle inequality is known to hold. */
  readonly triangle?: boolean;
  /** True when it holds for the square roots of the distances, among the customers that have a place. */
  readonly rootTriangle?: boolean;
  /** Points whose straight distances rank the pairs as `at` does, for a spatial index. */
  readonly straight?: {
    readonly sites: DenseMatrix;
    readonly customers: DenseMatrix;
    /** No pair within this distance is farther apart in a straight line, but for rounding. */
    span(distance: number): number;
  };
  at(site: number, customer: number): number;
  /** An empty list, where batches are much quicker than single distances. */
  batches?(): Batches;
  /** The distances to these customers alone. */
  toward?(customers: readonly number[]): Distances;
  readonly space?: Similarity["space"];
  /** Bounds on weight × (`far` − distance), where the SIMD kernel has this metric. */
  screen?(weights: Float64Array): Similarity["screen"];
}

/** The options that say how distances may be computed. */
export type Computing = Pick<SimilarityOptions, "maxMemory" | "threads" | "simd">;

/** `far` is this multiple of the greatest distance possible, so that even the farthest site is better than none. */
export const MARGIN = 1.125;
/** Where a distance takes many steps, the latest whole rows are kept, since bounds and ranking read the answer's again. */
const KEPT_ROWS = { fromCost: 50, numbers: 4e6 };

export function givenDistances({ rows, columns, data }: DenseMatrix): Distances {
  let greatest = 0;
  for (let k = 0; k < data.length; k++) greatest = Math.max(greatest, data[k]);
  return {
    sites: rows,
    customers: columns,
    cost: 2,
    // Whole distances keep whole values, which lets a bound be rounded.
    far: (greatest >= 1 ? Math.ceil(MARGIN * greatest) : MARGIN * greatest) || 1,
    square: false,
    at: (i, j) => data[i * columns + j],
  };
}

/** A metric on rows of numbers. */
export interface Metric {
  /** Checks the features, and gives the rows that are compared, where those differ. */
  embed?(features: DenseMatrix): DenseMatrix;
  between(a: DenseMatrix, i: number, b: DenseMatrix, j: number): number;
  /**
   * The rows as points for the kernel, where they are not that already. They need be no farther apart than the rows only
   * where the customer has no NaN.
   */
  points?(rows: DenseMatrix): DenseMatrix;
  /** No two rows are farther apart, if all are within this of their centre: by `between`, or straight as `points`. */
  diameter(radius: number): number;
  /** The kernel whose measure, the Euclidean distance or its square, is never more than `between` and seldom much less. */
  readonly kernel?: "nearness" | "squaredNearness";
}

function incompleteRows({ rows, columns, data }: DenseMatrix): Int32Array {
  return Int32Array.from(range(rows).filter((i) => data.subarray(i * columns, (i + 1) * columns).includes(NaN)));
}

/** The first rows of a matrix, and the others. */
function splitAt({ rows, columns, data }: DenseMatrix, first: number): [DenseMatrix, DenseMatrix] {
  return [
    { rows: first, columns, data: data.subarray(0, first * columns) },
    { rows: rows - first, columns, data: data.subarray(first * columns) },
  ];
}

/** With `served`, that many rows are customers alone, and the rows after them are the sites. */
export function metricDistances(
  features: DenseMatrix,
  metric: Metric,
  computing: Computing,
  served?: number,
): Distances {
  const { between, kernel } = metric;
  const all = metric.embed?.(features) ?? features;
  const allPoints = metric.points?.(all) ?? all;
  const [customers, sites] = served === undefined ? [all, all] : splitAt(all, served);
  const [customerPoints, elements] = served === undefined ? [allPoints, allPoints] : splitAt(allPoints, served);
  const centre = weightedSum(allPoints, () => 1 / all.rows);
  const middle = { rows: 1, columns: elements.columns, data: centre };
  let radius = 0;
  for (let i = 0; i < all.rows; i++) {
    const reach = metric.points ? Math.sqrt(squaredDistance(allPoints, i, middle, 0)) : between(all, i, middle, 0);
    radius = Math.max(radius, reach);
  }
  const far = MARGIN * metric.diameter(radius) || 1;
  if (!(far * far < Infinity)) throw new InputError("features are too large to square; rescale them");
  const stretch = 1 / (kernel === "squaredNearness" ? Math.sqrt(far) : far);
  const cost = sites.columns + 10;
  const span = (distance: number): number => kernel === "squaredNearness" ? Math.sqrt(distance) : distance;
  const to = (targets: DenseMatrix, points: DenseMatrix): Distances => ({
    sites: sites.rows,
    customers: targets.rows,
    cost,
    far,
    square: targets === sites,
    // Missing cells bend the distances, and a squared distance is none.
    triangle: !metric.points && kernel !== "squaredNearness",
    rootTriangle: !metric.points,
    straight: kernel && !metric.points ? { sites, customers: targets, span } : undefined,
    at: (i, j) => between(sites, i, targets, j),
    space: targets === sites ? lazySpace(elements, computing) : undefined,
    toward: (sample) => {
      const picked = pickRows(targets, sample);
      return to(picked, metric.points ? pickRows(points, sample) : picked);
    },
    screen: (weights) =>
      kernel &&
      lazyScreen(
        { elements, targets: points, similarity: kernel, centre, stretch, weights },
        computing,
        metric.points && {
          targets: incompleteRows(targets),
          cost,
          at: (i, j) => weights[j] * (far - between(sites, i, targets, j)),
        },
      ),
  });
  return to(customers, customerPoints);
}

/** The similarity weight × (`far` − distance), under which facility location finds the least total distance. */
export function nearness(distances: Distances, weights: Float64Array): Similarity {
  const { sites, customers, far, toward, at: distance } = distances;
  const indices = everyIndex(customers);
  const kept = new Map<number, Float64Array>();
  const mostKept = distances.cost > KEPT_ROWS.fromCost ? Math.ceil(KEPT_ROWS.numbers / customers) : 1;
  const computed = (i: number, j: number): number => weights[j] * (far - distance(i, j));
  const at = mostKept > 1 ? (i: number, j: number): number => kept.get(i)?.[j] ?? computed(i, j) : computed;
  return {
    rows: sites,
    columns: customers,
    cost: customers * distances.cost,
    computed: false,
    square: distances.square,
    weights,
    most: far * maxAbs(weights),
    ceiling: distances.square ? far * sum(weights) : undefined,
    at,
    distance,
    row(i): Row {
      if (kept.has(i)) return { indices, values: kept.get(i)! };
      const [oldest] = kept.keys();
      const values = kept.size < mostKept ? new Float64Array(customers) : kept.get(oldest)!;
      if (kept.size >= mostKept) kept.delete(oldest);
      for (let j = 0; j < customers; j++) values[j] = computed(i, j);
      kept.set(i, values);
      return { indices, values };
    },
    screen: distances.screen?.(weights),
    space: distances.space,
    toward: toward && ((sample) => nearness(toward(sample), sampled(weights, sample))),
  };
}
