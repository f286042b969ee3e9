// Sparse rows and rows of bits, which are compared without being filled in.
import { InputError } from "@submax/core";
import { isBits } from "@submax/core/internal";
import type { MedoidsOptions } from "../distance_options.ts";
import { BIT_METRICS, bitDistances } from "../bits/_bit_distances.ts";
import type { AnyRows } from "../bits/_bit_rows.ts";
import { overlapsOf } from "../bits/_overlaps.ts";
import { outsideRows } from "../conditioned/_conditions.ts";
import type { Distances } from "./_distances.ts";
import { sparseDistances, type SparseMetric } from "./_sparse_distances.ts";
import { type Features, isSparse, isText, sparsePart, toFeatures } from "./_sparse_features.ts";

export interface CompactRows {
  /** The texts without words. */
  readonly unplaced: readonly number[];
  /** The distances to the rows of `features` from those of the field `name`. */
  from(name: "features" | "candidates" | "existing"): Distances;
}

/** The metric that is named, or else the one that suits the form of the features. */
export function metricOf({ metric, features }: MedoidsOptions): NonNullable<MedoidsOptions["metric"]> {
  return metric ?? (isBits(features) ? "jaccard" : isText(features) ? "cosine" : "euclidean");
}

/** Nothing for features that are dense, or that the metric must fill in. */
export function compactRows(options: MedoidsOptions): CompactRows | undefined {
  const { features } = options;
  const metric = metricOf(options);
  if (!features || metric === "mixed" || metric === "great-circle") return undefined;
  const rowsOf = (name: keyof MedoidsOptions): AnyRows => options[name] as AnyRows;
  if (BIT_METRICS.includes(metric)) {
    return { unplaced: [], from: (name) => bitDistances(overlapsOf(features, rowsOf(name), name, options), metric) };
  }
  const own = isSparse(features) || isBits(features) ? toFeatures("features", features) : undefined;
  if (!isSparse(own)) return undefined;
  if (!own.rows || !own.columns) throw new InputError("features must have a row and a column");
  return {
    unplaced: isText(own) ? own.empty : [],
    from(name): Distances {
      if (name === "features") return sparseDistances(own, metric as SparseMetric);
      const sites = outsideRows(name, rowsOf(name) as Features, { name: "features", columns: own.columns });
      return sparseDistances(own, metric as SparseMetric, sites ? sparsePart(sites) : sparsePart(own, []), name);
    },
  };
}
