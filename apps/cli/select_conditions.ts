import { type DenseMatrix, InputError, type Matrix, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import * as oracles from "@submax/oracles";
import type { Flags, FlagTable } from "./flags.ts";
import { groupBy } from "./group_by.ts";
import type { Inputs } from "./inputs.ts";
import { type Model, type OtherRows, otherRows } from "./other_rows.ts";
import { measureOf } from "./select_defaults.ts";
import { choiceOf, COMPARING, objectiveOf, type Wishes } from "./select_objective.ts";
import { coordinatesOf, featuresFor } from "./table_features.ts";
import { say } from "./terminal.ts";

export const CONDITION_FLAGS: FlagTable = {
  existing: ["FILE", "rows that are already chosen or labelled, to add to"],
  query: ["FILE", "rows that the chosen ones should be relevant to"],
  relevance: ["COLUMN", "in place of --query, the column of scores"],
  diversity: ["D", "with either, from 0 for the most relevant rows to 1 for the most varied (0.5)"],
};

const USUAL_DIVERSITY = 0.5;
/** Rows are compared in full only where this many of their first cells agree. */
const KEY_CELLS = 8;

type Cells = OtherRows["features"];

/** What `select` has read. */
export interface Selecting extends Omit<Model, "metric"> {
  readonly wishes: Wishes;
  readonly inputs: Inputs;
  readonly weights?: number[];
  readonly relevance?: number[];
}

export interface Conditioned {
  readonly objective: SetFunction;
  readonly existingLabels?: string[];
  /** The rows that `--existing` has too, where the objective alone might take them again. */
  readonly repeats: number[];
}

export function checkConditions(flags: Flags): void {
  const [asked, other] = ["query", "relevance"].filter((name) => flags.has(name));
  if (other) throw new InputError("Give either --query or --relevance, and not both");
  if (flags.has("diversity") && !asked) throw new InputError("--diversity goes with --query or --relevance");
  flags.number("diversity", "probability");
  const name = flags.text("objective");
  const unconditioned = name === "feature-based" || name === "saturated-coverage";
  const stray = unconditioned && flags.has("existing") ? "existing" : (unconditioned || name === "medoids") && asked;
  if (stray) throw new InputError(`--${stray} does not apply to ${name}; use facility-location, log-det or graph-cut`);
  if (asked && flags.text("metric") === "manhattan") throw new InputError(`--${asked} cannot use --metric manhattan`);
}

function rowsOf(cells: Cells): readonly ArrayLike<unknown>[] {
  return "data" in cells ? range(cells.rows).map((i) => rowRange(cells, i, i + 1).data) : cells;
}

function rowRange({ columns, data }: DenseMatrix, from: number, to: number): DenseMatrix {
  return { rows: to - from, columns, data: data.subarray(from * columns, to * columns) };
}

function repeatsOf(features: Cells, existing?: Cells): number[] {
  if (!existing) return [];
  const keyOf = (row: ArrayLike<unknown>): string => JSON.stringify(Array.prototype.slice.call(row, 0, KEY_CELLS));
  const known = groupBy(rowsOf(existing), keyOf);
  const repeats = rowsOf(features).flatMap((row, i) =>
    known.get(keyOf(row))?.some((other) => range(row.length).every((c) => Object.is(row[c], other[c]))) ? [i] : []
  );
  if (repeats.length) say(`Rows left out because --existing has them too: ${repeats.length}`);
  return repeats;
}

/** The table and the other rows as an objective with a `similarity` takes them. The table is left out if it is unchanged. */
function inOneSpace(model: Model, ownCells: () => Cells, others: (Cells | undefined)[]): (Matrix | undefined)[] {
  const { metric } = model;
  if (metric !== "mixed" && metric !== "great-circle") return [undefined, ...others as Matrix[]];
  const lists = others.map((cells) => cells ? rowsOf(cells) : []);
  const points = oracles.metricPoints({ features: ownCells(), metric, others: lists.flat() as Cells });
  let end = 0;
  return [model.table.matrix.rows, ...lists.map((list) => list.length)].map((count) => {
    end += count;
    return count ? rowRange(points, end - count, end) : undefined;
  });
}

function measureLine(table: Table, metric: Model["metric"], similarity: string): string {
  if (!metric || metric === "cosine") return `${similarity} similarity`;
  return `${similarity} of ${measureOf(metric, table, metric === "great-circle" ? coordinatesOf(table) : undefined)}`;
}

/** The objective of `select`, conditioned on whatever the flags give. */
export async function conditionedObjective(flags: Flags, selecting: Selecting): Promise<Conditioned> {
  const { wishes, table, inputs, weights, relevance } = selecting;
  const choice = choiceOf(wishes, table);
  const model = { ...selecting, metric: choice.metric };
  const read = async (flag: string): Promise<OtherRows | undefined> =>
    flags.has(flag) ? await otherRows(flags.text(flag)!, model, inputs) : undefined;
  const old = await read("existing");
  const asked = await read("query");
  const ownCells = (): Cells => featuresFor(choice.metric, table, inputs.dense(table.matrix) as DenseMatrix)!;
  if (!asked && !relevance) {
    const objective = objectiveOf(wishes, table, inputs, weights, old?.features);
    // Where a row only stands for others, its copy gains nothing.
    const repeats = old && !objective.assignment ? repeatsOf(ownCells(), old.features) : [];
    return { objective, existingLabels: old?.labels, repeats };
  }

  const named = flags.has("objective");
  const name = (named ? choice.name : weights ? "facility-location" : "log-det") as keyof typeof COMPARING;
  const diversity = flags.number("diversity", "probability") ?? (named ? undefined : USUAL_DIVERSITY);
  const similarity = wishes.similarity ?? (choice.metric && choice.metric !== "cosine" ? "rbf" : "cosine");
  if (!named) {
    const measure = measureLine(table, choice.metric, similarity);
    say(`Trading relevance against ${name} by ${measure}, at ${diversity}; --diversity or --objective changes that`);
  }
  const [points, existing, query] = inOneSpace(model, ownCells, [old?.features, asked?.features]);
  const features = points ?? table.matrix;
  const options = { features, existing, query, relevance, diversity, similarity, gamma: wishes.gamma, weights };
  return {
    objective: COMPARING[name]({ ...options, maxMemory: inputs.maxMemory }),
    existingLabels: old?.labels,
    repeats: old ? repeatsOf(ownCells(), old.features) : [],
  };
}
