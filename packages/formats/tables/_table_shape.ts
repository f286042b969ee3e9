import { describe } from "@submax/core/internal";
import { amountOf, isMoney, singular } from "../decoding/_amounts.ts";
import { ID_HEADER, isAmount, isMissing, isNumeric, isText } from "../decoding/_cells.ts";
import { commonest, type Grid, type Line, sampleOf } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { withSecondRow } from "./_header_rows.ts";

/** What the first rows say about a table. */
export interface Shape {
  readonly width: number;
  readonly header?: string[];
  /** The first rows of data. */
  readonly body: Line[];
  /** The columns that name the rows, where the format says so. */
  readonly ids?: number[];
}

const LABEL_HEADER = /^(name|label|class|group|item|sample|country|gene|word)$/i;
const MAX_TITLE_LINES = 20;

/** Whether the cells are `first`, `first` + 1, and so on. */
export function counts(cells: readonly string[], first: number): boolean {
  return cells.every((cell, k) => cell === `${first + k}`);
}

/** For each column, whether it holds more text than numbers. */
export function textColumns(rows: readonly Line[], width: number): boolean[] {
  const lead = new Int32Array(width);
  for (const { cells } of rows) cells.forEach((cell, j) => lead[j] += isNumeric(cell) ? -1 : +!isMissing(cell));
  return Array.from(lead, (excess, j) => excess > 0 && !holdsAmounts(rows.map(({ cells }) => cells[j] ?? "")));
}

/** Whether most cells are numbers in people's spelling. A word that is no known unit must follow them all. */
function holdsAmounts(column: string[]): boolean {
  const cells = column.filter((cell) => !isMissing(cell));
  if (2 * cells.filter(isAmount).length > cells.length) return true;
  const units = new Set(cells.map((cell) => singular(amountOf(cell)?.unit ?? "")));
  return cells.length > 1 && units.size === 1 && !units.has("");
}

const isWord = (cell: string): boolean => isText(cell) && !isAmount(cell);

/** Drops the lines above a table that are not rows of it. R's header, which has no cell for the row names, gets one. */
export function belowTitle(source: Source, grid: Grid): { rows: Line[]; width: number } {
  const rows = sampleOf(source, grid), given = source.options.header;
  const widths = rows.map(({ cells }) => cells.length), lead = rows[0].cells.every(isNumeric) ? widths.slice(0, 1) : [];
  const width = commonest([...widths, ...lead]);
  if (grid.header !== undefined) return { rows, width: grid.header ? widths[0] : commonest(widths.reverse()) };
  const isTitle = ({ cells }: Line): boolean => {
    const filled = cells.filter((cell) => cell !== "");
    const padded = width > 1 && filled.length === 1 && !isNumeric(filled[0]) && (width > 2 || cells[0] !== "");
    // A sentence may have as many words as the table has columns.
    if (cells.length === width && grid.delimiter === " " && rows.length > 2 && given !== false) {
      return cells.some(isText) && rows[1].cells.every(isText) && rows[2].cells.some(isNumeric);
    }
    if (cells.length === width) {
      return padded && rows[1].cells.some((cell, j) => j > 0 && isText(cell)) || padded && width > 2;
    }
    return filled.some(isText) && filled.filter(isNumeric).length <= filled.length / 2;
  };
  for (let dropped = 0; rows.length > 1 && dropped < MAX_TITLE_LINES && isTitle(rows[0]); dropped++) {
    const [{ line, cells }, ...below] = rows, names = below.map((row) => row.cells[0]);
    const text = textColumns(below.slice(1), width);
    const lastAbove = below[0].cells.length === width && !below[0].cells.some((cell, j) => isWord(cell) && !text[j]);
    if (lastAbove && cells.length === width && given !== false && cells[0] === "") break;
    if (lastAbove && cells.length === width - 1 && given !== false) {
      const pairs = grid.delimiter === "," && width === 2 && below.every((row) => /^-?\d+,\d+$/.test(row.cells.join()));
      if (pairs && given === undefined) {
        const settle = 'set decimal to "," for one column, or set skip for two';
        throw source.error(`one name stands above rows such as ${describe(below[0].cells.join())}; ${settle}`, line);
      }
      if (given || names.every(isText) || counts(names, 1) || counts(names, 0)) {
        rows[0] = { line, cells: ["", ...cells] };
        break;
      }
      const numbered = names.every((name) => /^\d+$/.test(name)) && new Set(names).size === names.length;
      if (numbered && cells.every((cell) => /^[\w.]+$/.test(cell))) {
        throw source.error(
          "this may be a title, or a header without a name for column 1; set skip, or set header to true",
          line,
        );
      }
    }
    if (lastAbove && cells.length !== width && cells.some(isNumeric) && grid.delimiter !== " " && cells.length > 1) {
      break;
    }
    source.notes.push(`line ${line} is a title`);
    rows.shift();
  }
  // Lines may end in a delimiter, on the data alone or on the header too.
  const trailing = rows.slice(+(rows.length > 1)).every(({ cells }) =>
    cells.length === width && cells[width - 1] === ""
  );
  if (!trailing || rows[0].cells[width - 1]) return { rows, width };
  source.notes.push("each line ends in a delimiter");
  return { rows, width: width - 1 };
}

function isHeader(source: Source, [first, ...below]: Line[], width: number): boolean {
  const text = textColumns(below, width), cells = first.cells.slice(0, width);
  const above = cells.filter((_, j) => !text[j]), words = above.filter(below.length ? isWord : isText);
  const numbers = above.filter(isNumeric);
  if (!below.length) return words.length > 0 && !numbers.length;
  if (cells.some((cell, j) => text[j] && (LABEL_HEADER.test(cell) || (ID_HEADER.test(cell) && (cell || !j))))) {
    return true;
  }
  const years = numbers.length > 1 && /^(19|20)\d\d$/.test(numbers[0]) && counts(numbers, +numbers[0]);
  if (years && text.includes(true)) return true;
  if (words.length && (!numbers.length || counts(numbers, 0))) return true;
  if (words.length && numbers.length > 1 && ID_HEADER.test(words[0])) return true;
  if (words.length) {
    const cause = `${describe(words[0])} stands among numbers, so this may be a header or a faulty row`;
    throw source.error(`${cause}; if it is a header, set header to true`, first.line);
  }
  // Headers such as "10%" or "5 kg" stand above plain numbers.
  const isPlain = (j: number): boolean => below.every((row) => !isText(row.cells[j] ?? ""));
  if (!numbers.length && cells.some((cell, j) => isText(cell) && !isMoney(amountOf(cell)?.unit ?? "") && isPlain(j))) {
    return true;
  }
  if (cells[0] !== "" || width < 2) return false;
  // An empty corner stands above row names.
  const names = below.map((row) => row.cells[0]);
  return counts(cells.slice(1), 0) || (names.length > 1 && (counts(names, 0) || counts(names, 1))) ||
    names.every((name, k) => name === cells[k + 1]);
}

/** `heads` may know more of whether the first of these rows is a header than its words and numbers show. */
export function shapeOf(
  source: Source,
  grid: Grid,
  heads?: (rows: Line[], width: number) => boolean | undefined,
): Shape {
  const { rows, width } = belowTitle(source, grid);
  if (!(grid.header ?? source.options.header ?? heads?.(rows, width) ?? isHeader(source, rows, width))) {
    return { width, body: rows };
  }
  const [{ line, cells }, ...body] = rows;
  if (!body.length) throw source.error("there is a header, but no row below it", line);
  checkWidth(source, rows[0], width);
  const header = cells.slice(0, width);
  const [second, ...rest] = body;
  const both = grid.header === undefined && rest.length > 0 &&
    withSecondRow(source, header, second, textColumns(rest, width));
  if (!both) return { width, header, body, ids: grid.ids };
  // Below a header of two rows, pandas gives the name of the index a row of its own.
  const [index, ...others] = rest[0].cells;
  if (both[0] || rest.length < 2 || others.some(Boolean)) return { width, header: both, body: rest };
  return { width, header: both.with(0, index), body: rest.slice(1) };
}

/** A column as errors name it. */
export function titleOf({ header }: Shape, place: number): string {
  return `column ${place + 1}${header?.[place] ? ` (${describe(header[place])})` : ""}`;
}

export function checkWidth(source: Source, { line, cells }: Line, width: number): void {
  if (cells.length === width || (cells.length === width + 1 && cells[width] === "")) return;
  const remedy = cells.length === 1 || width === 1 ? "; if the columns are cut wrongly, set delimiter" : "";
  throw source.error(`this row has ${cells.length} cells, but the others have ${width}${remedy}`, line);
}

/** Refuses a comment line that would make a good row, where the first column may hold any text. */
export function checkComments(source: Source, grid: Grid, isRow: (row: Line) => boolean): void {
  const row = grid.doubtful.find(isRow), mark = row?.cells[0][0];
  if (!row) return;
  throw source.error(
    `${describe(row.cells[0])} may start a comment or a row; set comment to "${mark}" or "none"`,
    row.line,
  );
}
