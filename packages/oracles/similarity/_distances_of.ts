// What the objectives that go by distance make of their common options.
import { type DenseMatrix, InputError, type Representation } from "@submax/core";
import { checkChoice, checkMemory, checkNumber, DEFAULT_MEMORY, isBits, range } from "@submax/core/internal";
import { BIT_METRICS } from "../bits/_bit_distances.ts";
import { fromExisting, nearestExisting, type Sites } from "../conditioned/_existing_sites.ts";
import { joinedRows } from "../conditioned/_joined_rows.ts";
import { leftToExisting } from "../conditioned/_represent_beside.ts";
import type { MedoidsOptions } from "../distance_options.ts";
import { compactRows, metricOf } from "./_compact_rows.ts";
import { type Distances, givenDistances, metricDistances, nearness } from "./_distances.ts";
import { wholeDistances } from "./_given_distances.ts";
import { metricFor } from "./_metric_for.ts";
import { METRICS } from "./_metrics.ts";
import { type Cells, coded } from "./_mixed_metric.ts";
import { represent, unrepresented } from "./_represent.ts";
import type { Similarity } from "./_similarity.ts";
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
  /** The distances from the existing sites. */
  readonly existing?: Pick<Distances, "sites" | "at">;
  /** Doubts about distances that were given. */
  readonly warnings?: string[];
  /** The one similarity for these distances and weights, which keeps its screen and its latest answer. */
  nearness(): Similarity;
  represent(set: readonly number[], quick?: boolean): Representation;
}

function checkFilled<M extends DenseMatrix>(name: string, matrix: M): M {
  if (!matrix.rows || !matrix.columns) throw new InputError(`${name} must have a row and a column`);
  return matrix;
}

/** The options with rows of cells alone. */
type Filled = Omit<MedoidsOptions, keyof Sites | "candidates"> & Sites & { readonly candidates?: Cells };

function filled(options: MedoidsOptions): Filled {
  const { maxMemory = DEFAULT_MEMORY } = options;
  const [features, existing, candidates] = (["features", "existing", "candidates"] as const).map((name) => {
    const given = options[name];
    const checked = isSparse(given) || isBits(given) ? toFeatures(name, given) : given;
    if (!isSparse(checked)) return checked;
    const { rows, columns } = checked;
    const job = `Filling in a sparse ${rows} by ${columns} matrix`;
    checkMemory(job, 8 * rows * columns, maxMemory, "use facility location");
    return filledIn(checked);
  });
  return { ...options, features, existing, candidates, metric: metricOf(options) as Filled["metric"] };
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

function checkOptions(options: MedoidsOptions): void {
  const { features, distances, candidates, threads } = options;
  if (!features === !distances) throw new InputError("Give either features or distances, and not both");
  if (distances && options.metric) throw new InputError("metric goes with features, not distances");
  if (distances && candidates) {
    throw new InputError("candidates goes with features; the rows of distances are the sites");
  }
  if (threads !== undefined) checkNumber("threads", threads, "positive count");
  checkChoice("metric", metricOf(options), [...Object.keys(METRICS), "mixed", ...BIT_METRICS]);
}

function plainDistances(options: Filled): Distances & Partial<Pick<Served, "unplaced" | "warnings">> {
  const { features, distances, candidates, metric = "euclidean" } = options;
  if (!features) {
    const { matrix, warnings } = wholeDistances(distances!, options.asGiven);
    return { ...givenDistances(checkFilled("distances", matrix)), warnings };
  }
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

/** The distances from the sites that can be chosen, and from any that exist. */
function measured(options: MedoidsOptions): [ReturnType<typeof plainDistances>, Pick<Distances, "sites" | "at">?] {
  const { candidates, existing } = options;
  const compact = compactRows(options);
  if (compact) {
    const distances = compact.from(candidates ? "candidates" : "features");
    if (!distances.sites) throw new InputError("candidates must have a row and a column");
    return [{ ...distances, unplaced: compact.unplaced }, existing && compact.from("existing")];
  }
  const dense = filled(options);
  const distances = plainDistances(dense);
  return [distances, existing === undefined ? undefined : fromExisting(dense, distances.customers)];
}

/** Checks the options. */
export function distancesOf(options: MedoidsOptions): Served {
  checkOptions(options);
  const [distances, existing] = measured(options);
  const { customers, unplaced = [] } = distances;
  const weights = toWeights(options.weights ?? 1, customers);
  const before = existing && nearestExisting(existing, customers);
  let similarity: Similarity | undefined;
  function nearnessOnce(): Similarity {
    similarity ??= nearness(distances, weights);
    return similarity;
  }
  return {
    ...distances,
    weights,
    unplaced,
    existing,
    current: before?.distance,
    nearness: nearnessOnce,
    represent: (set, quick) => unrepresented(leftToExisting(represent(nearnessOnce(), set, quick), before), unplaced),
  };
}
