import { type DenseMatrix, DimensionError, InputError, type SparseMatrix } from "@submax/core";
import { checkNumber, range, toVector } from "@submax/core/internal";
import type { ConditioningOptions } from "../conditioning.ts";
import { nearestMembers } from "../similarity/_nearest.ts";
import { toRows } from "../similarity/_rows.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import { type Features, isSparse, sparsePart, toFeatures } from "../similarity/_sparse_features.ts";

const USUAL_DIVERSITY = 0.5;
/** Fewer rows than this are compared sooner than a screen is built. */
const WORTH_A_SCREEN = 64;

/** Checked rows from outside. */
export type Outside = DenseMatrix | SparseMatrix;

/** The checked options. */
export interface Conditions {
  readonly existing?: Outside;
  readonly query?: Outside;
  /** Present where relevance is traded against variety. Each element's relevance is at least 0. */
  readonly tradeOff?: { readonly relevance: Float64Array; readonly diversity: number };
}

/** Rows from outside, checked to be as wide as those of the field `like`. Undefined where there are none. */
export function outsideRows(
  name: string,
  given: Features | undefined,
  like: { readonly name: string; readonly columns: number },
): Outside | undefined {
  const matrix = given === undefined ? undefined : toFeatures(name, given);
  if (!matrix?.rows) return undefined;
  if (matrix.columns === like.columns) return matrix;
  throw new DimensionError(`${name} has ${matrix.columns} columns, but ${like.name} has ${like.columns}`);
}

/** The similarity of each outside row to each element or target. With a kernel, that is what the rows hold. */
export function compared(similarity: Similarity, rows: Outside, to: "elements" | "targets"): Similarity {
  return similarity.outside?.compare(rows, to) ?? { ...toRows("rows", rows), computed: false };
}

/** The greatest entry in each column, or 0 if that is more. */
export function greatestOf(similarity: Similarity): Float64Array {
  const screen = similarity.rows < WORTH_A_SCREEN ? undefined : similarity.screen;
  return nearestMembers({ ...similarity, screen }, range(similarity.rows)).best;
}

/** Scores in any unit, with the greatest at 1. Negative ones are first raised until the least is 0. */
function rescaled(scores: Float64Array): Float64Array {
  const least = scores.reduce((a, b) => Math.min(a, b), 0);
  const span = scores.reduce((a, b) => Math.max(a, b), least) - least;
  if (span === Infinity) throw new InputError("relevance spans too wide a range; rescale it");
  return scores.map((score) => span > 0 ? (score - least) / span : 0);
}

export function conditionsOf(similarity: Similarity, options: ConditioningOptions): Conditions {
  const { outside } = similarity;
  const like = outside ? { name: "features", columns: outside.width } : { name: "kernel", columns: similarity.columns };
  const existing = outsideRows("existing", options.existing, like);
  const query = outsideRows("query", options.query, like);
  if (options.query && !query) throw new InputError("query must have a row");
  if (query && options.relevance) throw new InputError("Give either query or relevance, and not both");
  if (options.relevance === undefined && options.diversity === undefined) return { existing, query };
  if (!query && !options.relevance) throw new InputError("diversity goes with query or relevance");
  const diversity = checkNumber("diversity", options.diversity ?? USUAL_DIVERSITY, "probability");
  const relevance = query
    ? greatestOf(compared(similarity, query, "elements"))
    : rescaled(toVector("relevance", options.relevance!, similarity.rows, "finite"));
  return { existing, query, tradeOff: { relevance, diversity } };
}

/** The rows of `first`, and then those of `second`. */
export function stacked(first: DenseMatrix, second: DenseMatrix): DenseMatrix {
  const data = new Float64Array(first.data.length + second.data.length);
  data.set(first.data);
  data.set(second.data, first.data.length);
  return { rows: first.rows + second.rows, columns: second.columns, data };
}

/** The same for rows in either form, where there may be no first ones. */
export function stackedOutside(first: Outside | undefined, second: Outside): Outside {
  if (!first) return second;
  if (!isSparse(first) && !isSparse(second)) return stacked(first, second);
  const [a, b] = [sparsePart(first), sparsePart(second)];
  return {
    rows: a.rows + b.rows,
    columns: b.columns,
    starts: Int32Array.from([...a.starts, ...b.starts.subarray(1).map((start) => start + a.values.length)]),
    indices: Int32Array.from([...a.indices, ...b.indices]),
    values: Float64Array.from([...a.values, ...b.values]),
  };
}
