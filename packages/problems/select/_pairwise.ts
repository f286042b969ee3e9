// `select` on a table that holds the distances or similarities between its rows.
import { type DenseMatrix, InputError } from "@submax/core";
import { entriesOf, traitsOf } from "@submax/core/internal";
import type { Table, TableOptions } from "@submax/formats";
import type { Inputs } from "../inputs/_inputs.ts";
import { objectiveKind } from "../kinds/_objectives.ts";
import { defined, fileOf, type FileSpec, type PartSpec } from "../spec.ts";
import type { SelectChoices } from "./choices.ts";

/** These say that the columns are features, or are not compared. */
const ON_FEATURES = [
  "metric",
  "similarity",
  "gamma",
  "concave",
  "categories",
  "text",
  "packed",
  "kernel",
  "neighbours",
];
/** These compare the table's rows with others, or within a part of it. */
const NEED_FEATURES = ["candidates", "query", "stratify"] as const;
const USUAL_DIVERSITY = 0.5;
/** The two ways of a pair may differ by this much from arithmetic alone. */
const ROUNDING = 1e-6;

/** Whether the reader should look for such a table. A choice that speaks of features settles that it is none. */
export function pairwiseReading(choices: SelectChoices): Pick<TableOptions, "pairwise"> {
  const file = fileOf(choices.table);
  const given: Record<string, unknown> = { ...file, ...choices };
  const flag = choices.objective === "feature-based"
    ? "objective feature-based"
    : ON_FEATURES.find((name) => given[name] !== undefined);
  if (flag && (file.pairwise === "distances" || file.pairwise === "similarities")) {
    throw new InputError(`--${flag} does not go with --pairwise ${file.pairwise}`);
  }
  return flag || file.columns ? {} : { pairwise: "auto" };
}

function lineOn(type: string, needs: Table["pairwise"], { pairwise, matrix }: Table, stated: boolean): string {
  const { asymmetry, diagonal } = traitsOf(matrix.rows, entriesOf(matrix as DenseMatrix));
  const fromSimilarity = diagonal === 1 ? "1 − similarity" : "how far each falls short of the diagonal";
  const converted = needs === "distances" ? fromSimilarity : "the greatest distance less each";
  const pairsCount = !objectiveKind(type).select!.takes.includes("candidates");
  return [
    `Using ${type} on the table as the ${pairwise} between its rows${needs === pairwise ? "" : `, by ${converted}`}`,
    asymmetry > ROUNDING &&
    (pairsCount ? "a pair counts by the mean of its two ways" : "each is from a chosen row to a column"),
    !stated && "--pairwise none reads it as features",
  ].filter(Boolean).join("; ");
}

/** A shard has only some rows of such a table, which show by their names. */
export function warnOfPairwiseShard({ labels = [], names }: Table, choices: SelectChoices, inputs: Inputs): void {
  const across = new Set(names);
  if (fileOf(choices.table).pairwise || !pairwiseReading(choices).pairwise || labels.length < 2) return;
  if (!labels.every((label) => across.has(label))) return;
  inputs.warn("The rows are named as the columns are, as in a table of distances, but shards read them as features");
}

export function pairwiseObjective(
  choices: SelectChoices,
  file: Exclude<FileSpec, string>,
  table: Table,
  inputs: Inputs,
): PartSpec {
  const { pairwise } = table;
  const { objective, relevance, existing, radius, outliers, target } = choices;
  const stray = NEED_FEATURES.find((name) => choices[name] !== undefined);
  if (stray) {
    throw new InputError(`--${stray} needs features, but the table holds ${pairwise}; --pairwise none changes that`);
  }
  if (pairwise === "distances" && target !== undefined && !objective) {
    throw new InputError("The table holds distances, so use --target-distance or --radius in place of --target");
  }
  const type = objective ?? (pairwise === "distances" && !relevance ? "medoids" : "facility-location");
  const needs = objectiveKind(type).select!.takes.includes("metric") ? "distances" : "similarities";
  if (needs !== pairwise && (type === "log-det" || (existing && needs === "similarities"))) {
    throw new InputError(
      `${existing ? `--existing under ${type}` : type} needs similarities, but the table holds distances`,
    );
  }
  if (needs !== pairwise && existing) throw new InputError(`--existing under ${type} needs a table of distances`);
  inputs.note(lineOn(type, needs, table, file.pairwise !== undefined));
  const given = { ...file, pairwise };
  inputs.adopt(given, table);
  return defined({
    type,
    [needs === "distances" ? "distances" : "kernel"]: given,
    radius,
    outliers,
    existing,
    relevance: relevance && { path: file.path, column: relevance },
    diversity: choices.diversity ?? (relevance && !objective ? USUAL_DIVERSITY : undefined),
  });
}
