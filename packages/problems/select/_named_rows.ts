import { type BitMatrix, InfeasibleError, InputError, type SparseMatrix } from "@submax/core";
import { describe, isBits, range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { didYouMean, groupBy } from "../_helpers.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import { otherRows } from "../inputs/_other_rows.ts";
import { type Features, listOfRows, type Metric } from "../inputs/_table_features.ts";
import { readFeatures } from "../kinds/_compared_rows.ts";
import { objectiveKind } from "../kinds/_objectives.ts";
import type { FileSpec, PartSpec } from "../spec.ts";
import { rowKeys } from "./_copies.ts";
import type { SelectChoices } from "./choices.ts";

/** Rows are compared in full only where this many of their first cells agree. */
const KEY_CELLS = 8;

/** The rows that every answer holds, and those that none does. */
export interface Forced {
  readonly include: number[];
  readonly exclude: number[];
}

/** A name in double quotes, or one up to the next comma. */
const LIST_ITEM = /\s*"((?:[^"]|"")*)"\s*(?:,|$)|([^,]+)/g;

function splitList(text: string): string[] {
  const items = Array.from(text.matchAll(LIST_ITEM), ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare);
  return items.filter((item) => item.trim());
}

/** Finds rows by what the user calls them. A label always wins over a row number. */
class RowNames {
  readonly #count: number;
  readonly #rowsOf?: Map<string, number[]>;

  constructor(count: number, labels?: readonly string[]) {
    this.#count = count;
    this.#rowsOf = labels && groupBy(labels.keys(), (row) => labels[row]);
  }

  /** The names in one value of a flag, which may be a single label with commas in it. */
  split(text: string): string[] {
    return this.#rowsOf?.has(text) ? [text] : splitList(text);
  }

  find(flag: string, given: string): number[] {
    const name = given.trim();
    const labelled = this.#rowsOf?.get(given) ?? this.#rowsOf?.get(name);
    if (labelled) return labelled;
    const [, prefix, digits] = /^(row:)?(\d+)$/.exec(name) ?? [];
    if (digits && (prefix || !this.#rowsOf)) {
      if (+digits < this.#count) return [+digits];
      throw new InputError(`--${flag}: there is no row ${digits}; the rows are numbered from 0 to ${this.#count - 1}`);
    }
    if (!this.#rowsOf) {
      throw new InputError(
        `--${flag}: the table has no labels, so ${describe(name)} names no row. ` +
          "Give row numbers, counted from 0, or name a column with --label.",
      );
    }
    const hint = digits ? ` For the row of that number, write row:${digits}.` : this.#suggestion(name);
    throw new InputError(`--${flag}: no row has the label ${describe(name)}.${hint}`);
  }

  #suggestion(name: string): string {
    const labels = [...this.#rowsOf!.keys()];
    const whole = labels.find((label) => label.startsWith(`${name},`));
    if (whole) return ` For ${describe(whole)}, give it a flag of its own or put it in double quotes.`;
    return didYouMean(name, labels) || " To take the labels from another column, use --label.";
  }
}

function rowsNamed(flag: "include" | "exclude", choices: SelectChoices, names: RowNames, inputs: Inputs): number[] {
  const found = (choices[flag] ?? []).flatMap((text) => names.split(text)).flatMap((name) => {
    const rows = names.find(flag, name);
    if (rows.length === 1) return rows;
    const shared = `${rows.length} rows have the label ${describe(name)}`;
    if (flag === "include") {
      throw new InputError(`--include: ${shared}. Say which, as in row:${rows[0]} or row:${rows[1]}.`);
    }
    inputs.note(`${shared}, and all are excluded.`);
    return rows;
  });
  return [...new Set(found)];
}

export function forcedRows(choices: SelectChoices, { matrix, labels }: Table, inputs: Inputs): Forced {
  if (!choices.include?.length && !choices.exclude?.length) return { include: [], exclude: [] };
  const names = new RowNames(matrix.rows, labels);
  const include = rowsNamed("include", choices, names, inputs);
  const exclude = rowsNamed("exclude", choices, names, inputs);
  const excluded = new Set(exclude);
  const both = include.find((row) => excluded.has(row));
  if (both !== undefined) {
    throw new InfeasibleError(`${labels ? describe(labels[both]) : `Row ${both}`} is in both --include and --exclude`);
  }
  if (exclude.length === matrix.rows) throw new InfeasibleError("--exclude leaves no row to choose");
  return { include, exclude };
}

/** The rows that `existing` has too, where the objective alone might take them again. */
export async function repeatedRows(objective: PartSpec, inputs: Inputs): Promise<number[]> {
  const { type, features, metric, existing, query, relevance } = objective;
  if (!existing || !features || (objectiveKind(type).select?.copiesGainNothing && !query && !relevance)) return [];
  const own = await readFeatures(features as FileSpec, inputs, metric as Metric);
  const old = await otherRows(existing as FileSpec, own.model!, inputs);
  const repeats = sharedRows(own.features, old.features, inputs);
  if (repeats.length) inputs.note(`Rows left out because --existing has them too: ${repeats.length}`);
  return repeats;
}

function sharedRows(own: Features, old: Features, inputs: Inputs): number[] {
  if ((isBits(own) && isBits(old)) || ("words" in own && "words" in old)) {
    const keys = new Set(rowKeys(old as BitMatrix | SparseMatrix));
    return rowKeys(own as BitMatrix | SparseMatrix).flatMap((key, i) => keys.has(key) ? [i] : []);
  }
  const keyOf = (row: ArrayLike<unknown>): string => JSON.stringify(Array.prototype.slice.call(row, 0, KEY_CELLS));
  const known = groupBy(listOfRows(inputs.dense(old)), keyOf);
  return listOfRows(inputs.dense(own)).flatMap((row, i) =>
    known.get(keyOf(row))?.some((other) => range(row.length).every((c) => Object.is(row[c], other[c]))) ? [i] : []
  );
}
