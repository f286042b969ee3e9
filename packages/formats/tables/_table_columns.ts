import { range } from "@submax/core/internal";
import { findColumn, ID_HEADER, isMissing } from "../decoding/_cells.ts";
import type { Source } from "../decoding/_source.ts";
import { holdsTruths, isOneHot } from "./_flags.ts";
import type { NotData } from "./_not_data.ts";
import { type Shape, textColumns } from "./_table_shape.ts";
import type { TableOptions } from "./table.ts";

/** What each column is for. All are places counted from 0. */
export interface Roles {
  readonly numbers: number[];
  /** Columns that could name the rows, the likeliest first. */
  readonly labels: number[];
  /** Columns that are left out only because their first rows hold text. */
  readonly text: number[];
  readonly kept: number[];
  /** Columns that were named as categories. */
  readonly categories: number[];
  /** Columns of text that are categories if they repeat. */
  readonly perhapsCategories: number[];
}

/** The columns that are named for the features, or else all that are not set aside. */
export function openColumns(source: Source, { header, width }: Shape, options: TableOptions): number[] {
  const { columns, ignore = [], keep = [], label } = options;
  const find = (name: string | number): number => findColumn(source, name, header, width);
  const aside = new Set([...ignore, ...keep, ...label === undefined ? [] : [label]].map(find));
  return columns?.map(find) ?? range(width).filter((j) => !aside.has(j));
}

/** `found` has the columns that turned out to be no data. */
export function rolesOf(source: Source, shape: Shape, options: TableOptions, found?: NotData): Roles {
  const { header, body, width } = shape, all = Array.from({ length: width }, (_, j) => j);
  const find = (names: TableOptions["columns"] = []): number[] =>
    names.map((name) => findColumn(source, name, header, width));
  const isText = textColumns(body, width), kept = find(options.keep), ignored = find(options.ignore);
  const label = find(options.label === undefined ? [] : [options.label]);
  // pandas writes a nameless column for each level of its index.
  const levels = header?.findIndex(Boolean) ?? 0;
  const isLevel = (j: number): boolean => j < levels && body.every(({ cells }) => /^\d+$/.test(cells[j]));
  const unnamed = (j: number): boolean => header![j] === "" && j > 0 && !isLevel(j);
  const data = find(options.numbers);
  const truths = new Set(all.filter((j) => isText[j] && holdsTruths(body, j)));
  for (const j of [...data, ...truths]) isText[j] = false;
  const { codes = [], empty: unfilled = [] } = found ?? {};
  // A price index has fractions, and an index of rows has none.
  const isMeasure = (j: number): boolean =>
    /^index$/i.test(header![j]) && body.some(({ cells }) => /^-?\d*[.,]\d*[1-9]/.test(cells[j]));
  const hasIdName = (j: number): boolean =>
    ID_HEADER.test(header![j]) || (header![j] === "level_0" && header![j + 1] === "index");
  const isId = (j: number): boolean =>
    shape.ids?.includes(j) ||
    (!!header && hasIdName(j) && !unnamed(j) && !isMeasure(j) && !truths.has(j) && !isOneHot(shape, j));
  const ids = all.filter((j) => j === 0 && options.index !== undefined ? options.index : !data.includes(j) && isId(j));
  // A margin beside the table, as a spreadsheet may leave.
  const empty = all.filter((j) =>
    header && /^(|unnamed: \d+)$/i.test(header[j]) && body.every(({ cells }) => !cells[j])
  );
  const wanted = options.mixed ? options.categories : false;
  const chosen = find(options.columns);
  const listed = typeof wanted === "object" ? find(wanted) : [];
  const categories = [...new Set([...listed, ...chosen.filter((j) => wanted !== false && isText[j])])];
  const aside = new Set([...categories, ...kept, ...ignored, ...label, ...ids, ...empty, ...codes, ...unfilled]);
  const text = options.columns ? [] : all.filter((j) => isText[j] && !aside.has(j));
  const numbers = options.columns
    ? chosen.filter((j) => !categories.includes(j))
    : all.filter((j) => !isText[j] && !aside.has(j));
  const named = ids.filter((j) => isText[j] || /^(?!unnamed|level_0|\.\.\.)./i.test(header?.[j] ?? "")),
    used = new Set(numbers);
  const distinct = codes.filter((j) => new Set(body.map(({ cells }) => cells[j])).size === body.length);
  const guesses = [...named, ...all.filter((j) => isText[j] && !kept.includes(j)), ...ids, ...distinct]
    .filter((j) => !used.has(j) && !ignored.includes(j) && !body.every(({ cells }) => isMissing(cells[j] ?? "")));
  const noNumbers = numbers.every((j) => body.every(({ cells }) => isMissing(cells[j] ?? "")));
  const perhapsCategories = wanted === true || (wanted === undefined && noNumbers) ? text : [];
  const labels = label.length ? label : [...new Set(guesses)].slice(0, 3);
  return { numbers, labels, text, kept, categories, perhapsCategories };
}
