import { range } from "@submax/core/internal";
import { isMoney } from "../decoding/_amounts.ts";
import { encode } from "../decoding/_encode.ts";
import { Source } from "../decoding/_source.ts";
import { FormatError } from "../decoding/format_error.ts";
import { writeCsv } from "../tables/write_csv.ts";
import { isJournal } from "./_journal_runs.ts";
import { RunTable } from "./_run_table.ts";
import { readRuns } from "./read_runs.ts";
import type { RunRow, RunsOptions } from "./runs.ts";

const NOT_TEXT = /\.(xlsx?|ods|parquet|np[yz]|json|gz)$/i;
const JSON_LINES = /\.(jsonl|ndjson)$/i;
/** The names that the columns of a new file cannot have. */
const RESERVED = /^\W*(value|stderr)?\W*$/i;
/** A number such as 1.234, whose mark could also be for thousands. */
const OPEN = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** Shares are written as percentages, which costs the last digit. */
const ROUNDING = 1e-14;

function refusal(source: Source, what: string): FormatError {
  return source.error(`rows cannot be added to ${what}; keep the runs as CSV or JSON Lines`);
}

function numberCell(value: number, decimal: string, unit: string = ""): string {
  const digits = `${unit === "%" ? +(100 * value).toPrecision(15) : value}`;
  const text = (OPEN.test(digits) ? `${digits}0` : digits).replace(".", decimal);
  return !unit || isMoney(unit) ? text : `${text} ${unit}`;
}

function delimitedLine(source: Source, table: RunTable, query: readonly number[], options: RunsOptions): string {
  const { columns: { header, list, each = [] }, delimiter = ",", marks: [leftOut = "0", chosen = "1"] } = table;
  // Semicolons are the delimiter where the comma marks decimals.
  const commas = source.notes.includes("decimal commas") || (delimiter === ";" && !table.hasPoints);
  const decimal = options.decimal ?? (commas ? "," : ".");
  const isSet = options.domain === "set";
  const cells = header.map(() => "");
  if (list !== undefined) cells[list] = isSet ? table.sets.write(query) : JSON.stringify(query);
  for (const [i, j] of each.entries()) {
    if (isSet) cells[j] = query.includes(i) ? chosen : leftOut || (query.length ? "" : "0");
    else cells[j] = numberCell(query[i], decimal, table.numbers.unitOf(j));
  }
  // A spreadsheet set for another delimiter would cut an unquoted list there.
  const needsQuotes = (cell: string, j: number): boolean =>
    cell.includes(delimiter) || (j === list && /[;,"]/.test(cell)) || (delimiter === " " && !cell);
  return cells.map((cell, j) => needsQuotes(cell, j) ? `"${cell.replaceAll('"', '""')}"` : cell).join(delimiter);
}

function jsonLine({ columns, sets }: RunTable, query: readonly number[], { domain, labels }: RunsOptions): string {
  const { header, value, list, each } = columns;
  const fields = each?.map((j, i) => [header[j], domain === "set" ? Number(query.includes(i)) : query[i]]) ??
    [[header[list!], domain === "set" && labels ? sets.namesOf(query) : query]];
  return JSON.stringify(Object.fromEntries([...fields, [header[value], null]]));
}

/** The header of a file that has none yet. */
async function headerText(options: RunsOptions, isJson: boolean): Promise<string> {
  const { domain, dimension, column = "value", name = "" } = options;
  const labels = options.labels ?? range(dimension).map((i) => `x${i}`);
  const asList = isJson || new Set(labels).size < dimension || labels.some((label) => RESERVED.test(label));
  const names = [...domain === "set" ? ["set"] : asList ? ["x"] : labels, `${column}`];
  const given = options.delimiter?.length === 1 ? options.delimiter : undefined;
  const tabs = options.delimiter === "tab" || /\.(tsv|tab)$/i.test(name);
  const text = await writeCsv([names], { delimiter: given ?? (tabs ? "\t" : options.decimal === "," ? ";" : ",") });
  const needsMark = labels.some((label) => /\P{ASCII}/u.test(label)) && /^utf/i.test(options.encoding ?? "utf");
  return text.replace(/^\ufeff?/, needsMark ? "\ufeff" : "");
}

/** Refuses to hand back a file that would not read as the old runs and then the new. */
async function checkReadsBack(
  source: Source,
  bytes: Uint8Array,
  before: readonly RunRow[],
  added: readonly (readonly number[])[],
  options: RunsOptions,
): Promise<void> {
  const { runs } = await readRuns(bytes, options).catch((error) => {
    throw error instanceof FormatError ? refusal(source, `this file, which would then fail: ${error.message}`) : error;
  });
  const wanted = [...before, ...added.map((x) => ({ selected: undefined, x, value: null }))];
  const same = runs.length === wanted.length && runs.every(({ selected, x, value }, k) => {
    const [found, meant] = [selected ?? x!, wanted[k].selected ?? wanted[k].x!];
    return value === wanted[k].value && found.length === meant.length &&
      found.every((entry, i) => Math.abs(entry - meant[i]) <= ROUNDING * Math.abs(entry));
  });
  if (!same) throw refusal(source, "this file, since it would not read back the same");
}

/**
 * Adds runs under way to a table of delimited text or JSON Lines, in its own columns, delimiter, decimal mark, line
 * ends and encoding. The old bytes stay as they are. An empty file gets a header, in the format that `name` suggests.
 *
 * @example
 * ```ts
 * import { appendRuns } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const old = new TextEncoder().encode("value;web;tv\r\n1,5;2;3\r\n");
 * const bytes = await appendRuns(old, [[0.5, 4]], { domain: "continuous", dimension: 2, labels: ["tv", "web"] });
 * assert.equal(new TextDecoder().decode(bytes), "value;web;tv\r\n1,5;2;3\r\n;4;0,5\r\n");
 * ```
 *
 * @param bytes The file's content, which may be empty.
 * @param runs The elements of each set, or the coordinates of each point.
 * @param options As for {@linkcode readRuns}.
 * @returns The file's new content.
 * @throws {FormatError} If the file cannot be read, or has a format that cannot be added to.
 */
export async function appendRuns(
  bytes: Uint8Array,
  runs: readonly ArrayLike<number>[],
  options: RunsOptions,
): Promise<Uint8Array> {
  const source = await Source.open(bytes, options);
  if (isJournal(source)) throw refusal(source, "a journal");
  if (source.bytes !== bytes) throw refusal(source, "a compressed file");
  const old = await RunTable.open(source, options);
  const name = options.name ?? "";
  const isJson = old
    ? source.notes.includes("JSON Lines") || (source.notes.includes("JSON") && /^\{.*\}\s*$/.test(source.text()))
    : JSON_LINES.test(name);
  if (old ? !old.delimiter && !isJson : NOT_TEXT.test(name)) throw refusal(source, "this format");

  const header = old ? "" : await headerText(options, isJson);
  const fresh = { ...options, encoding: undefined, skip: undefined };
  const table = old ?? (await RunTable.open(new Source(new TextEncoder().encode(header), fresh), fresh))!;
  const queries = runs.map((run) => options.domain === "set" ? Array.from(run).sort((a, b) => a - b) : Array.from(run));
  const lines = queries.map((query) =>
    isJson ? jsonLine(table, query, options) : delimitedLine(source, table, query, options)
  );
  const text = source.text();
  const lineEnd = /\r{0,2}\n|\r/.exec(text)?.[0] ?? "\n";
  const opening = (/[^\r\n]/.test(text.slice(-1)) ? lineEnd : "") +
    (isJson ? "" : header.slice(bytes.length && +(header[0] === "\ufeff")));
  const added = encode(source, opening + lines.map((line) => line + lineEnd).join(""));
  const whole = new Uint8Array(bytes.length + added.length);
  whole.set(bytes);
  whole.set(added, bytes.length);
  await checkReadsBack(source, whole, old?.runs ?? [], queries, options);
  return whole;
}
