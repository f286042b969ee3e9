// The rules by which `select` chooses how to compare rows. docs/select.md has the same table.
import { describe } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { coordinatePairs, type Pair } from "../inputs/_coordinates.ts";
import type { Metric } from "../inputs/_table_features.ts";
import { type Numbers, numbersOf } from "./_numbers.ts";

/** A metric for medoids, and why cosine on the raw columns would not do. */
export interface Fit {
  readonly metric: Metric;
  readonly reason: string;
  /** The only columns to compare, where the metric does not find them itself. */
  readonly columns?: number[];
  /** Under `mixed`, false where the columns share a unit. */
  readonly rescale?: false;
}

interface Facts extends Partial<Numbers> {
  readonly table: Table;
  /** Whether the user gave a distance, which is then in the columns' own units. */
  readonly stated: boolean;
  readonly missing: boolean;
  /** The coordinates, where they are what the table is about. */
  readonly place?: Pair;
  /** Whether the columns may be in unlike units. */
  readonly ownUnits: boolean;
}

/** With more other columns than this, a table is about more than where its rows are. */
const MOST_BESIDE_COORDINATES = 3;
/** Cosine may throw away this share of the variance. */
const MOST_IN_LENGTH = 0.2;

/**
 * The first rule that holds decides. One without a metric leaves the objective its own: cosine for a similarity and
 * for words, and else Euclidean. A table of distances or similarities does not come here, since it needs no metric.
 */
const RULES: readonly [holds: (facts: Facts) => unknown, metric?: Metric, reason?: (facts: Facts) => string][] = [
  [(f) => f.table.bits, "jaccard", () => "the rows are bits"],
  [(f) => f.table.categories?.length, "mixed", whyCategories],
  [(f) => f.place?.metric === "great-circle", "great-circle", () => "they are a latitude and a longitude"],
  [(f) => f.missing, "mixed", () => "some cells are missing"],
  [(f) => f.place, "euclidean", () => "they are coordinates in a plane"],
  [(f) => f.stated],
  [(f) => f.ownUnits && f.table.matrix.columns === 1, "mixed", () => "cosine cannot compare single numbers"],
  [(f) => f.ownUnits && f.swamping !== undefined, "mixed", whySwamped],
  [(f) => f.ownUnits && f.parallel, "mixed", () => "cosine can hardly tell the rows apart"],
  [(f) => f.directions],
  [(f) => f.parallel, "euclidean", () => "cosine can hardly tell the rows apart"],
  [(f) => f.inLength! > MOST_IN_LENGTH, "euclidean", whyLength],
];

function whyCategories({ table }: Facts): string {
  return table.matrix.columns ? "the columns include categories" : "no column holds numbers";
}

function whySwamped({ table, swamping }: Facts): string {
  return `the unit of ${describe(table.names![swamping!])} would swamp the others`;
}

function whyLength({ inLength }: Facts): string {
  return `cosine would ignore the rows' sizes, which are ${Math.round(100 * inLength!)}% of their variance`;
}

/** Texts and sparse rows have no `Numbers`, so no rule on those holds of them. */
function factsOf(table: Table, stated: boolean): Facts {
  const { matrix, names } = table;
  const cells = "data" in matrix && matrix.columns ? matrix : undefined;
  const numbers = cells && cells.rows > 1 ? numbersOf(cells, names) : undefined;
  const [pair, other] = coordinatePairs(table);
  const place = !other && (stated || matrix.columns <= 2 + MOST_BESIDE_COORDINATES) ? pair : undefined;
  const missing = !!names && !!cells?.data.includes(NaN);
  return { ...numbers, table, stated, missing, place, ownUnits: !!names && !!numbers && !numbers.series };
}

/** What suits a table on which cosine gives a wrong answer or none. `stated` says that the user gave a distance. */
export function fitOf(table: Table, stated: boolean = false): Fit | undefined {
  const facts = factsOf(table, stated);
  const [, metric, reason] = RULES.find(([holds]) => holds(facts)) ?? [];
  if (!metric) return undefined;
  const columns = metric === "euclidean" ? facts.place?.columns : undefined;
  const oneUnit = metric === "mixed" && facts.series && !table.categories?.length;
  return { metric, reason: reason!(facts), columns, rescale: oneUnit ? false : undefined };
}
