import {
  type DenseMatrix,
  type Immediate,
  type IndexSet,
  InputError,
  type Matrix,
  type SetFunction,
  type SparseMatrix,
} from "@submax/core";
import { checkChoice, checkMemory, checkNumber, DEFAULT_MEMORY, range, sum, toDense } from "@submax/core/internal";
import { nearestExisting } from "./conditioned/_existing_sites.ts";
import { leftToExisting } from "./conditioned/_represent_beside.ts";
import { savings } from "./conditioned/_savings.ts";
import { facilityFunction } from "./facility_location.ts";
import { type Distances, givenDistances, metricDistances, nearness } from "./similarity/_distances.ts";
import { metricFor } from "./similarity/_metric_for.ts";
import { METRICS } from "./similarity/_metrics.ts";
import { coded } from "./similarity/_mixed_metric.ts";
import { nearestMembers } from "./similarity/_nearest.ts";
import { represent, unrepresented } from "./similarity/_represent.ts";
import { sparseDistances } from "./similarity/_sparse_distances.ts";
import { filledIn, isSparse, toFeatures } from "./similarity/_sparse_features.ts";
import { toWeights } from "./similarity/_weighted.ts";

/** Options for {@linkcode medoids}. Give `features` or `distances`. */
export interface MedoidsOptions {
  /**
   * One row for each element. Distances are computed on demand, and no n×n matrix is needed. Under `mixed`, text is a
   * category. Under `mixed` and `great-circle`, null, undefined and NaN are missing cells.
   */
  readonly features?: Matrix | SparseMatrix | readonly ArrayLike<number | string | boolean | null | undefined>[];
  /**
   * How rows of `features` are compared. The default is `euclidean`. `cosine` is 1 − cos. `great-circle` takes a
   * latitude and a longitude in degrees, and gives kilometres. `mixed` is Euclidean on z-scores and categories.
   */
  readonly metric?: "euclidean" | "manhattan" | "cosine" | "great-circle" | "mixed";
  /** Under `mixed`: false where the numbers are z-scores already, as those of a part of a larger table. */
  readonly rescale?: boolean;
  /** The distances themselves: a row for each site that can be chosen, and a column for each customer. */
  readonly distances?: Matrix;
  /** How much each row of `features`, or each column of `distances`, counts. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
  /** Sites that are already open, as rows like those of `features` or `distances`. The value is then the distance saved. */
  readonly existing?: Exclude<MedoidsOptions["features"], SparseMatrix>;
  /** The bytes that the objective may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
  /** The threads that compute distances. The default is one per core, up to 8, for large inputs. */
  readonly threads?: number;
  /** False to compute in plain TypeScript, as happens anyway where WebAssembly SIMD is missing. */
  readonly simd?: boolean;
}

function checkFilled<M extends DenseMatrix>(name: string, matrix: M): M {
  if (!matrix.rows || !matrix.columns) throw new InputError(`${name} must have a row and a column`);
  return matrix;
}

/** Features stay sparse under a metric that compares them as they are, unless there are existing sites. */
function featuresOf(options: MedoidsOptions): MedoidsOptions["features"] {
  const { features, metric, existing, maxMemory = DEFAULT_MEMORY } = options;
  if (!isSparse(features)) return features;
  const checked = toFeatures("features", features);
  if (!isSparse(checked) || !(existing || metric === "mixed" || metric === "great-circle")) return checked;
  const { rows, columns } = checked;
  checkMemory(
    `Filling in a sparse ${rows} by ${columns} matrix`,
    8 * rows * columns,
    maxMemory,
    "use facility location",
  );
  return filledIn(checked);
}

/** The rows with too few cells to be near anything. */
function unplacedRows({ rows, columns, data }: DenseMatrix, metric: string): number[] {
  const needed = metric === "great-circle" ? columns : 1;
  return range(rows).filter((i) => {
    let present = 0;
    for (let c = 0; c < columns && present < needed; c++) if (!Number.isNaN(data[i * columns + c])) present++;
    return present < needed;
  });
}

function distancesOf(options: MedoidsOptions): Distances & { readonly unplaced?: readonly number[] } {
  const { features, distances, metric = "euclidean", threads } = options;
  if (!features === !distances) throw new InputError("Give either features or distances, and not both");
  if (distances && options.metric) throw new InputError("metric goes with features, not distances");
  if (threads !== undefined) checkNumber("threads", threads, "positive count");
  checkChoice("metric", metric, [...Object.keys(METRICS), "mixed"]);
  if (!features) return givenDistances(checkFilled("distances", toDense("distances", distances!, "non-negative")));
  if (isSparse(features)) return sparseDistances(features, metric as "euclidean" | "manhattan" | "cosine");
  const table = checkFilled("features", coded(features));
  if (options.rescale === false && options.existing) throw new InputError("rescale does not go with existing");
  const fitted = options.rescale === false ? 0 : table.rows;
  return {
    ...metricDistances(table, metricFor(table, metric, fitted), options),
    unplaced: unplacedRows(table, metric),
  };
}

/**
 * k-medoids, or the p-median problem: the least total distance from each row to its nearest chosen one. The value is a
 * constant less that distance, and results give the `distance` itself and a `distanceBound`.
 *
 * @example
 * ```ts
 * import { medoids } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(medoids({ features: [[0, 0], [3, 4], [9, 9]] }).distance?.([0, 2]), 5);
 * ```
 *
 * @param options The features or the distances.
 */
export function medoids(options: MedoidsOptions): Immediate<SetFunction> {
  const features = featuresOf(options);
  const distances = distancesOf({ ...options, features });
  const weights = toWeights(options.weights ?? 1, distances.customers);
  const total = distances.far * sum(weights);
  if (total === Infinity) throw new InputError("The weighted distances are too large to add up; rescale them");
  const before = isSparse(features) ? undefined : nearestExisting({ ...options, features }, distances.customers);
  const current = before?.distance;
  const plain = nearness(distances, weights);
  const similarity = current ? savings(distances, weights, current) : plain;
  return {
    ...facilityFunction(similarity),
    represent: (set: IndexSet, quick?: boolean) =>
      unrepresented(leftToExisting(represent(plain, set, quick), before), distances.unplaced),
    value: (set: IndexSet) => sum(nearestMembers(similarity, set).best),
    distance(set: IndexSet): number {
      if (!set.length && !current) return Infinity;
      const { owner } = nearestMembers(similarity, set);
      return sum(weights.map((weight, j) => weight * (owner[j] < 0 ? current?.[j] ?? 0 : distances.at(owner[j], j))));
    },
  };
}
