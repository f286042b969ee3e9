// What the objectives that go by distance make of their common options.
import { type DenseMatrix, InputError, type Representation } from "@submax/core";
import { checkChoice, checkMemory, checkNumber, DEFAULT_MEMORY, range, toDense } from "@submax/core/internal";
import { nearestExisting } from "../conditioned/_existing_sites.ts";
import { joinedRows } from "../conditioned/_joined_rows.ts";
import { leftToExisting } from "../conditioned/_represent_beside.ts";
import type { MedoidsOptions } from "../distance_options.ts";
import { type Distances, givenDistances, metricDistances, nearness } from "./_distances.ts";
import { metricFor } from "./_metric_for.ts";
import { METRICS } from "./_metrics.ts";
import { coded } from "./_mixed_metric.ts";
import { represent, unrepresented } from "./_represent.ts";
import type { Similarity } from "./_similarity.ts";
import { sparseDistances } from "./_sparse_distances.ts";
import { filledIn, isSparse, toFeatures } from "./_sparse_features.ts";
import { toWeights } from "./_weighted.ts";

/** Distances with the rest of what the options say. */
export interface Served extends Distances {
  /** How much each customer counts. */
  readonly weights: Float64Array;
  /** The customers with too few cells to be near anything. Every site is at distance 0 from them. */
  readonly unplaced: readonly number[];
  /** Each customer's distance to the nearest existing site, if there is any. */
  readonly current?: Float64Array;
  /** The one similarity for these distances and weights, which keeps its screen and its latest answer. */
  nearness(): Similarity;
  represent(set: readonly number[], quick?: boolean): Representation;
}

function checkFilled<M extends DenseMatrix>(name: string, matrix: M): M {
  if (!matrix.rows || !matrix.columns) throw new InputError(`${name} must have a row and a column`);
  return matrix;
}

/** Features stay sparse under a metric that compares them as they are, unless there are other sites. */
function featuresOf(options: MedoidsOptions): MedoidsOptions["features"] {
  const { features, metric, existing, candidates, maxMemory = DEFAULT_MEMORY } = options;
  if (!isSparse(features)) return features;
  const checked = toFeatures("features", features);
  if (!isSparse(checked) || !(existing || candidates || metric === "mixed" || metric === "great-circle")) {
    return checked;
  }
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

function plainDistances(options: MedoidsOptions): Distances & Partial<Pick<Served, "unplaced">> {
  const { features, distances, candidates, metric = "euclidean", threads } = options;
  if (!features === !distances) throw new InputError("Give either features or distances, and not both");
  if (distances && options.metric) throw new InputError("metric goes with features, not distances");
  if (distances && candidates) {
    throw new InputError("candidates goes with features; the rows of distances are the sites");
  }
  if (threads !== undefined) checkNumber("threads", threads, "positive count");
  checkChoice("metric", metric, [...Object.keys(METRICS), "mixed"]);
  if (!features) return givenDistances(checkFilled("distances", toDense("distances", distances!, "non-negative")));
  if (isSparse(features)) return sparseDistances(features, metric as "euclidean" | "manhattan" | "cosine");
  const table = checkFilled("features", coded(features));
  const unplaced = unplacedRows(table, metric);
  if (options.rescale === false && (options.existing || candidates)) {
    throw new InputError(`rescale does not go with ${candidates ? "candidates" : "existing"}`);
  }
  if (candidates) {
    const [blank] = unplacedRows(checkFilled("candidates", coded(candidates)), metric);
    if (blank !== undefined) throw new InputError(`candidates row ${blank} has too few cells to be a site`);
    const joined = joinedRows(features, metric, "candidates", candidates);
    return {
      ...metricDistances(joined.embedded, { ...joined.metric, embed: undefined }, options, joined.own),
      unplaced,
    };
  }
  const fitted = options.rescale === false ? 0 : table.rows;
  return { ...metricDistances(table, metricFor(table, metric, fitted), options), unplaced };
}

/** Checks the options. */
export function distancesOf(options: MedoidsOptions): Served {
  const features = featuresOf(options);
  const distances = plainDistances({ ...options, features });
  const { customers, unplaced = [] } = distances;
  const weights = toWeights(options.weights ?? 1, customers);
  const before = isSparse(features) ? undefined : nearestExisting({ ...options, features }, customers);
  let similarity: Similarity | undefined;
  function nearnessOnce(): Similarity {
    similarity ??= nearness(distances, weights);
    return similarity;
  }
  return {
    ...distances,
    weights,
    unplaced,
    current: before?.distance,
    nearness: nearnessOnce,
    represent: (set, quick) => unrepresented(leftToExisting(represent(nearnessOnce(), set, quick), before), unplaced),
  };
}
