import type { FeatureBasedOptions, MedoidsOptions, SimilarityOptions } from "@submax/oracles";
import type { FileSpec } from "../spec.ts";

/** The flags of `submax select`, which docs/select.md explains. A column is a header, or a place counted from 1. */
export interface SelectChoices
  extends
    Pick<SimilarityOptions, "similarity" | "gamma">,
    Pick<MedoidsOptions, "metric">,
    Pick<FeatureBasedOptions, "concave"> {
  /** The rows to choose from, and how to read them. */
  readonly table: FileSpec;
  /** The type of an objective that takes features. The default fits the table. */
  readonly objective?: string;
  /** In place of comparing the table's columns: the similarities of its rows, dense or sparse. */
  readonly kernel?: FileSpec;
  /** In place of comparing the table's columns: the numbers of each row's neighbours, or −1. */
  readonly neighbours?: FileSpec;
  /** The distances to those `neighbours`. */
  readonly distances?: FileSpec;
  /** True where those are squared. */
  readonly squared?: boolean;
  /** The most rows to choose. */
  readonly k?: number;
  /** In place of `k`, the share of the rows to choose, such as 0.1. It is rounded to whole rows, and at least one. */
  readonly share?: number;
  /** The column of classes. Each gets its share of the rows to choose, and rows are compared within their class. */
  readonly stratify?: string;
  /** The column of groups. */
  readonly groupBy?: string;
  /** The most rows from each group. */
  readonly perGroup?: number;
  /** The fewest rows from each group. */
  readonly minPerGroup?: number;
  /** The column of costs. */
  readonly cost?: string;
  /** The most that the chosen rows may cost. */
  readonly budget?: number;
  /** A value to reach with the least spending, or the fewest rows. */
  readonly target?: number | "all";
  /** In place of `target`, a distance to get down to: the total one of medoids, or the worst of k-center. */
  readonly targetDistance?: number;
  /** Put every row within this distance of a chosen one, or with `k` or a `budget` the most weight. */
  readonly radius?: number;
  /** For k-center, the share of the weight that may lie farther. */
  readonly outliers?: number;
  /** True to find the best answer at each smaller size or budget too. */
  readonly frontier?: boolean;
  /** The rows to choose from, where the table's are only served. Labels, groups and costs are then theirs. */
  readonly candidates?: FileSpec;
  /** Rows that must be chosen, by label or as `row:N`. */
  readonly include?: readonly string[];
  /** Rows that may not be chosen. */
  readonly exclude?: readonly string[];
  /** The column that says how much each row counts. */
  readonly weight?: string;
  /** Rows that are already chosen, to add to. */
  readonly existing?: FileSpec;
  /** Rows that the chosen ones should be relevant to. */
  readonly query?: FileSpec;
  /** In place of `query`, the column of scores. */
  readonly relevance?: string;
  /** Which values of that column are the more relevant. By default its name tells. */
  readonly better?: "higher" | "lower";
  /** From 0 for the most relevant rows to 1 for the most varied. */
  readonly diversity?: number;
}
