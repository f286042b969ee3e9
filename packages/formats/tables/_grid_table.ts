import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { indexLabels } from "../columnar/_traits.ts";
import { findColumn, isAmount, isGap, isNumeric, isText, isUnset, listed } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import { NumberReader } from "../decoding/_number_reader.ts";
import { Source } from "../decoding/_source.ts";
import { checkSpellings } from "../decoding/_spellings.ts";
import { LIMITS } from "../decoding/limits.ts";
import { isProse } from "../texts/_prose.ts";
import { headsCategories, repeats, toCategories } from "./_categories.ts";
import { flagValue, holdsTruths } from "./_flags.ts";
import { checkLeftOut, digitIds, notData, SURE_INDEX } from "./_not_data.ts";
import { addRows } from "./_summary_rows.ts";
import { type Roles, rolesOf } from "./_table_columns.ts";
import { checkComments, checkWidth, counts, type Shape, titleOf } from "./_table_shape.ts";
import type { Table, TableOptions, Values } from "./table.ts";

function* rowsFrom(grid: Grid, first: number, places?: readonly number[]): Generator<Line> {
  for (const row of grid.rows(places)) if (row.line >= first) yield row;
}

/** Settles what pandas may have added without a trace: the header 0, 1, 2 and an unnamed index. */
function settle(source: Source, grid: Grid, shape: Shape, options: TableOptions, numbers: number[]): TableOptions {
  const [first, ...below] = shape.body, cellsOf = ({ cells }: Line): string[] => numbers.map((j) => cells[j] ?? "");
  const numbered = options.header === undefined && !shape.header && below.length > 0 && counts(cellsOf(first), 0);
  const names = shape.body.map(({ cells }) => cells[0]);
  const indexed = options.index === undefined && !options.columns && !options.numbers && numbers[0] === 0 &&
    numbers.length > 1 &&
    names.length > 1 && (counts(names, 0) || counts(names, 1));
  if (!numbered && !indexed) return {};
  let rows = 0;
  if (options.square) { for (const _ of rowsFrom(grid, first.line, [])) rows++; }
  if (options.square && rows === numbers.length) return {};
  if (numbered) {
    // pandas writes every float with a point, so a bare integer above a column of them is no float of its making.
    const pointed = numbers.filter((j) => below.every(({ cells }) => /[.,e]/i.test(cells[j] ?? ""))).length;
    const floats = pointed === numbers.length || (pointed > 0 && numbers.length > 2);
    if (floats || rows === numbers.length + 1) {
      return source.notes.push(`line ${first.line} is a header`), { header: true };
    }
    const doubt = `${describe(first.cells.join())} may be pandas' header or a row of data`;
    if (numbers.length > 2) throw source.error(`${doubt}; set header to true or false`, first.line);
    source.warn("this line is read as data; if it is pandas' header, set header to true", first.line);
  }
  if (!indexed) return {};
  if (rows === numbers.length - 1) return { index: true };
  if (!shape.header && names.length >= SURE_INDEX) {
    throw source.error(
      "column 1 counts the rows, so it may be an index or data; set index to true or false",
      first.line,
    );
  }
  source.warn("column 1 counts the rows and is read as data; if it is an index, set index to true");
  return {};
}

/** The roles of the columns, with those left out that only look like features. */
function rolesIn(source: Source, grid: Grid, shape: Shape, options: TableOptions): Roles {
  const roles = rolesOf(source, shape, options);
  if (options.columns?.length) return roles;
  // Beside vectors, codes can still name the rows.
  if (options.columns) {
    const codes = digitIds(grid, shape);
    return roles.labels.length || !codes.length ? roles : rolesOf(source, shape, options, { codes, empty: [] });
  }
  const data = (options.numbers ?? []).map((name) => findColumn(source, name, shape.header, shape.width));
  const found = notData(source, grid, shape, options, roles.numbers.filter((j) => !data.includes(j)));
  return found.codes.length || found.empty.length ? rolesOf(source, shape, options, found) : roles;
}

/** The columns that would be read as numbers. Nothing is said of the others yet. */
export function numbersIn(source: Source, grid: Grid, shape: Shape, options: TableOptions): number[] {
  const silent = new Source(source.bytes, source.options);
  const { numbers } = rolesIn(silent, grid, shape, options);
  const indexed = options.index === undefined && shape.body.length > 2 && numbers[0] === 0 &&
    [0, 1].some((first) => counts(shape.body.map(({ cells }) => cells[0]), first));
  return indexed ? numbers.slice(1) : numbers;
}

/** Features that have been read already, and the columns that they came from. */
export interface Found extends Pick<Table, "bits" | "texts"> {
  readonly matrix?: DenseMatrix | SparseMatrix;
  readonly columns: number[];
}

/** What the features are, for a summary. */
function usedIn({ bits, texts }: Pick<Table, "bits" | "texts">, columns: number): string {
  return bits ? `${bits.columns} bits each` : texts ? "read as free text" : `${columns} columns used`;
}

export function fromGrid(source: Source, grid: Grid, shape: Shape, options: TableOptions, vectors?: Found): Table {
  const { header, width, body } = shape, roles = rolesIn(source, grid, shape, options), { numbers } = roles;
  const worded = [...roles.categories, ...roles.perhapsCategories];
  const headed = !numbers.length && !header && options.header === undefined && headsCategories(shape, worded);
  const { header: numbered, index } = numbers.length ? settle(source, grid, shape, options, numbers) : {};
  if (numbered || headed) return fromGrid(source, grid, { width, header: body[0].cells, body: body.slice(1) }, options);
  if (index) return fromGrid(source, grid, shape, { ...options, index });
  const title = (j: number): string => titleOf(shape, j);
  const noFeatures = (or: string = ""): Error =>
    source.error(`no column holds numbers; if it should, set delimiter${or}`, body[0].line);
  if (!numbers.length && !worded.length && !vectors && !options.featureless) {
    if (!options.bits) throw noFeatures();
    throw source.error("no column holds bits: 0 and 1, true and false, or strings of binary or hexadecimal digits");
  }

  // Each cell takes a byte, so blank lines cannot inflate this.
  const room = Math.min(grid.maxRows, grid.delimiter ? Math.ceil(source.size / width) : Infinity);
  const data = new Float64Array(room * numbers.length), reader = new NumberReader(source), lines: number[] = [];
  const texts = new Map([...roles.labels, ...roles.kept, ...worded].map((j) => [j, [] as string[]]));
  const numeric = roles.text.map(() => 0), remedy = "; fix it, or leave the column out with ignore";
  const isTruth = numbers.map((j) => holdsTruths(body, j));
  if (isTruth.includes(true)) source.notes.push("true and false are 1 and 0");
  // Numbers that are stored as such need not pass through text, unless one is to be refused.
  const stored = numbers.map((j) => grid.traits?.[j].numbers?.()).map((all) =>
    all?.every((value) => value - value === 0 || (options.mixed && value !== value)) ? all : undefined
  );
  const needed = [...numbers.filter((_, k) => !stored[k]), ...new Set([...texts.keys(), ...roles.text])];
  const add = (row: Line, advice: string = remedy): void => {
    const { line, cells } = row;
    checkWidth(source, row, width);
    if (lines.push(line) > LIMITS.rows) throw source.error(`it is over the limit of ${LIMITS.rows} rows`, line);
    const start = (lines.length - 1) * numbers.length;
    for (let k = 0; k < numbers.length; k++) {
      if (stored[k]) {
        data[start + k] = stored[k]![line - 1];
        continue;
      }
      const value = isTruth[k] ? flagValue(cells[numbers[k]]) : reader.read(cells[numbers[k]], line, k);
      data[start + k] = value;
      if (value === value || (options.mixed && isGap(cells[numbers[k]]))) continue;
      if (isTruth[k] && !isGap(cells[numbers[k]])) {
        const cause = `${title(numbers[k])} holds ${describe(cells[numbers[k]])}, which is neither true nor false`;
        throw source.error(cause + advice, line);
      }
      const above = lines.length === 1 && !cells.some(isAmount) ? "; if the header has several lines, set skip" : "";
      throw reader.refusal(cells[numbers[k]], line, title(numbers[k]), above || advice);
    }
    for (const [j, column] of texts) column.push(cells[j]);
    roles.text.forEach((j, k) => numeric[k] += +isNumeric(cells[j]));
  };
  const matrix = (): DenseMatrix => ({
    rows: lines.length,
    columns: numbers.length,
    data: data.subarray(0, lines.length * numbers.length),
  });
  reader.preview(body.flatMap(({ cells }) => numbers.map((j) => cells[j] ?? "")), grid.delimiter);
  const sink = { numbers, reader, matrix, add };
  addRows(source, rowsFrom(grid, body[0].line, needed), sink, vectors ? false : options.totals);
  reader.finish(grid.delimiter);
  const rows = lines.length, mixed = roles.text.find((_, k) => numeric[k] > rows / 2);
  if (mixed !== undefined) {
    const { line, cells } = body.find(({ cells }) => isText(cells[mixed]))!;
    throw reader.refusal(cells[mixed], line, title(mixed), remedy);
  }
  if (numbers[0] > 0) {
    checkComments(
      source,
      grid,
      ({ cells }) => isText(body[0].cells[0]) && cells.length === width && isNumeric(cells[numbers[0]]),
    );
  }

  const used = new Set(vectors?.columns ?? numbers);
  const categories = worded.map((j) => ({ j, cells: toCategories(texts.get(j)!) }))
    .filter(({ j, cells }) => roles.categories.includes(j) || (repeats(cells) && !isProse(cells)));
  for (const { j, cells } of categories) {
    used.add(j);
    checkSpellings(source, cells, title(j));
  }
  if (!vectors) checkLeftOut(source, shape, roles.text.filter((j) => !used.has(j)));
  const allMissing = !vectors && !categories.length && matrix().data.every(Number.isNaN);
  if (allMissing && !options.featureless) {
    throw noFeatures(", or set categories to the columns of text to compare, or set text for free text");
  }
  // Names that seldom repeat make better labels than kinds do. A table of numbers alone keeps its released labels.
  const incomplete = options.mixed && (categories.length > 0 || data.includes(NaN));
  const label = roles.labels.find((j) => new Set(texts.get(j)).size === rows) ??
    roles.labels.find((j) => incomplete && !repeats(texts.get(j)!)) ?? roles.labels.at(0);
  const name = (j: number): string => header?.[j] || `column ${j + 1}`, out = range(width).filter((j) => !used.has(j));
  const guessed = label === undefined ? undefined : texts.get(label);
  const indexed = options.label === undefined ? indexLabels(grid, rows, guessed) : undefined;
  const labelsFrom = indexed ? grid.names!.title : label === undefined ? undefined : name(label);
  const keptColumn = (j: number): Values => ({
    text(): string[] {
      const cells = texts.get(j)!;
      const unset = cells.findIndex(isUnset);
      if (unset >= 0) throw source.error(`${title(j)} has no value`, lines[unset]);
      checkSpellings(source, cells, title(j));
      return [...cells];
    },
    numbers(): number[] {
      const cells = texts.get(j)!;
      const column = numbers.length + j;
      reader.preview(cells, grid.delimiter);
      const values = holdsTruths(body, j)
        ? cells.map(flagValue)
        : cells.map((cell, i) => reader.read(cell, lines[i], column));
      const bad = values.findIndex(Number.isNaN);
      if (bad >= 0) throw reader.refusal(cells[bad], lines[bad], title(j));
      return reader.finish(grid.delimiter), values;
    },
  });
  const units = numbers.flatMap((j, k) => reader.unitOf(k) ? [`${name(j)} in ${reader.unitOf(k)}`] : []);
  return {
    matrix: vectors?.matrix ?? matrix(),
    ...vectors?.bits && { bits: vectors.bits },
    ...vectors?.texts && { texts: vectors.texts },
    names: vectors?.matrix || (vectors && !header) ? undefined : (vectors?.columns ?? numbers).map(name),
    categories: options.mixed ? categories.map(({ j, cells }) => ({ name: name(j), cells })) : undefined,
    labels: indexed ?? guessed,
    kept: roles.kept.map(keptColumn),
    header,
    delimiter: grid.delimiter,
    warnings: source.warnings,
    summary: source.summary([
      `${rows} rows, ${usedIn(vectors ?? {}, vectors?.matrix?.columns ?? numbers.length + categories.length)}`,
      header ? `used: ${listed([...used].map(name))}` : "no header",
      ...out.length ? [`left out: ${listed(out.map(name))}`] : [],
      ...units.length ? [`units: ${listed(units)}`] : [],
      ...labelsFrom === undefined ? [] : [`labels from ${describe(labelsFrom)}`],
    ]),
    cells(wanted): string[][] {
      if (grid.cells) return grid.cells(wanted);
      const found = new Map(wanted.map((i) => [lines[i], [] as string[]]));
      for (const { line, cells } of grid.rows()) if (found.has(line)) found.set(line, cells.slice(0, width));
      return wanted.map((i) => found.get(lines[i])!);
    },
  };
}
