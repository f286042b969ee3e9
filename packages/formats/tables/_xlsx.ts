import { describe } from "@submax/core/internal";
import { listed } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import { walkXml, type XmlVisitor } from "../decoding/_xml.ts";
import { unzip } from "../decoding/_zip.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import { builtInMeaning, dateText, type Meaning, meaningOf } from "./_xlsx_styles.ts";
import type { TableOptions } from "./table.ts";

const MAX_COLUMNS = 16_384, MAX_EMPTY_CELLS = 2e7;
/** A column's header is among this many first rows. */
const HEADER_ROWS = 22;

/** What the workbook says of all its sheets. */
interface Workbook {
  readonly paths: Map<string, string>;
  readonly date1904: boolean;
  /** Whether its writer left the formulas for a spreadsheet to calculate. */
  readonly recalculates: boolean;
}

/** A cell with a formula, whose column is counted from 0 at the table's first. */
interface Formula {
  readonly cell: string;
  readonly line: number;
  readonly column: number;
}

interface Sheet {
  readonly rows: Line[];
  /** The first formula without a result in each column. */
  readonly uncalculated: Formula[];
  readonly hasDurations: boolean;
}

/** Walks one part of the archive, and says whether it is there. */
function walkPart(source: Source, path: string, visitor: XmlVisitor): boolean {
  const bytes = unzip(source, (name) => name === path).get(path);
  if (bytes) walkXml(new Source(bytes, { name: `${source.options.name ?? "input"} (${path})` }), visitor);
  return bytes !== undefined;
}

function openWorkbook(source: Source): Workbook {
  const targets = new Map<string | undefined, string>(), sheets = new Map<string, string>();
  walkPart(source, "xl/_rels/workbook.xml.rels", {
    open: (_, { Id, Target = "" }) => targets.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`),
  });
  const isOn = (flag?: string): boolean => flag === "1" || flag === "true";
  let date1904 = false;
  let recalculates = false;
  const isWorkbook = walkPart(source, "xl/workbook.xml", {
    open(name, attributes): void {
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      if (name === "sheet") sheets.set(unescaped(attributes.name ?? ""), targets.get(id) ?? "");
      if (name === "workbookPr") date1904 ||= isOn(attributes.date1904);
      if (name === "calcPr") recalculates = isOn(attributes.fullCalcOnLoad);
    },
  });
  if (!isWorkbook) {
    throw source.error(
      "this zip archive is not an .xlsx workbook or an .npz file; unpack it, and give the file inside",
    );
  }
  return { paths: sheets, date1904, recalculates };
}

/** A workbook writes what XML cannot hold, such as a carriage return, as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

function sharedStrings(source: Source): string[] {
  const strings: string[] = [];
  let whole = "", phonetic = false;
  walkPart(source, "xl/sharedStrings.xml", {
    open: (name) => phonetic ||= name === "rPh",
    close(name, text): void {
      if (name === "t" && !phonetic) whole += unescaped(text);
      if (name === "rPh") phonetic = false;
      if (name === "si") strings.push(whole), whole = "";
    },
  });
  return strings;
}

/** What the numbers of each cell style stand for. A date is stored as a number, and must not pass for one. */
function stylesOf(source: Source): Meaning[] {
  const defined = new Map<number, Meaning>();
  const styles: Meaning[] = [];
  let inCells = false;
  walkPart(source, "xl/styles.xml", {
    open(name, { numFmtId = "0", formatCode = "" }): void {
      if (name === "numFmt") defined.set(+numFmtId, meaningOf(formatCode));
      if (name === "xf" && inCells) styles.push(defined.get(+numFmtId) ?? builtInMeaning(+numFmtId));
      inCells ||= name === "cellXfs";
    },
    close: (name) => inCells &&= name !== "cellXfs",
  });
  return styles;
}

function readSheet(source: Source, path: string, book: Workbook, strings: string[], styles: Meaning[]): Sheet {
  const rows: { line: number; cells: Map<number, string> }[] = [];
  let line = 0, column = 0, type = "n", style = 0, value = "", left = Infinity, right = 0, filled = 0;
  const current = { reference: "", hasFormula: false, hasValue: false };
  const blanks = new Map<number, Formula>();
  const zeros = new Map<number, Formula>();
  let hasResults = false;
  let hasDurations = false;
  const cellText = (): string => {
    if (type === "s") return strings[+value] ?? "";
    if (type === "b") return +value ? "TRUE" : "FALSE";
    hasDurations ||= type === "n" && styles[style] === "duration";
    return type === "n" && styles[style] === "date" ? dateText(+value, book.date1904) : value;
  };
  const noteFormula = (): void => {
    // A formula may have an empty text as its result.
    const blank = value === "" && !(type === "str" && current.hasValue);
    const kind = blank ? blanks : value === "0" ? zeros : undefined;
    if (!kind) hasResults = true;
    else if (!kind.has(column)) kind.set(column, { cell: current.reference, line, column });
  };
  walkPart(source, path, {
    open(name, { r, t = "n", s = "0" }): void {
      if (name === "row") [line, column] = [Number(r) || line + 1, 0];
      if (name === "f") current.hasFormula = true;
      if (name === "v") current.hasValue = true;
      if (name !== "c") return;
      const letters = /^[A-Z]+/.exec(r ?? "")?.[0];
      column = letters ? [...letters].reduce((place, letter) => 26 * place + letter.charCodeAt(0) - 64, 0) : column + 1;
      if (column > MAX_COLUMNS) throw source.error(`cell ${describe(r)} is past a sheet's last column`, line);
      [type, style, value] = [t, +s, ""];
      Object.assign(current, { reference: r ?? `R${line}C${column}`, hasFormula: false, hasValue: false });
    },
    close(name, text): void {
      if (name === "v" || name === "t") value += unescaped(text);
      if (name !== "c" || line <= (source.options.skip ?? 0)) return;
      if (current.hasFormula) noteFormula();
      const cell = value === "" ? "" : cellText().trim();
      if (cell === "") return;
      if (rows.at(-1)?.line !== line) rows.push({ line, cells: new Map() });
      rows.at(-1)!.cells.set(column, cell);
      [left, right, filled] = [Math.min(left, column), Math.max(right, column), filled + 1];
    },
  });
  const length = right - left + 1;
  if (rows.length * length - filled > MAX_EMPTY_CELLS) throw source.error("the sheet is almost all empty cells");
  // XlsxWriter stores 0 as the result of every formula, and asks for them to be calculated on opening.
  const placeholders = book.recalculates && !hasResults ? zeros.values() : [];
  return {
    rows: rows.map(({ line, cells }) => ({ line, cells: Array.from({ length }, (_, j) => cells.get(left + j) ?? "") })),
    uncalculated: [...blanks.values(), ...placeholders].map((formula) => ({
      ...formula,
      column: formula.column - left,
    })),
    hasDurations,
  };
}

/** Refuses a formula without a result, unless the options leave its column out. */
function checkCalculated(source: Source, { rows, uncalculated }: Sheet): void {
  const options: TableOptions & { column?: ColumnName } = source.options;
  const { ignore = [], keep = [], label, categories, column: only } = options;
  const chosen = options.columns ?? (only === undefined ? undefined : [only]);
  const used = chosen && [...chosen, ...keep, label ?? 1, ...typeof categories === "object" ? categories : []];
  const top = rows.slice(0, HEADER_ROWS);
  for (const { cell, line, column } of uncalculated) {
    const names = [`${column + 1}`, ...top.map(({ cells }) => cells[column]?.toLowerCase())];
    const isIn = (list: readonly ColumnName[]): boolean =>
      list.some((name) => names.includes(`${name}`.trim().toLowerCase()));
    if (used ? !isIn(used) : isIn(ignore) && !isIn(keep)) continue;
    const remedy = "open the workbook in a spreadsheet and save it, or write values";
    throw source.error(`cell ${describe(cell)} holds a formula that was never calculated; ${remedy}`, line);
  }
}

/** Reads the chosen sheet, or the only one that holds anything. */
export function readXlsx(source: Source): Grid {
  const book = openWorkbook(source);
  const { paths } = book, names = [...paths.keys()], { sheet } = source.options;
  const wanted = sheet === undefined ? names : [paths.has(sheet as string) ? `${sheet}` : names[+sheet - 1]];
  if (wanted[0] === undefined) throw source.error(`there is no sheet ${describe(sheet)}: it has ${listed(names)}`);
  const strings = sharedStrings(source), styles = stylesOf(source);
  let chosen: Sheet = { rows: [], uncalculated: [], hasDurations: false };
  for (const name of wanted) {
    const found = readSheet(source, paths.get(name)!, book, strings, styles);
    if (!found.rows.length) {
      if (!chosen.rows.length && found.uncalculated.length) chosen = found;
      continue;
    }
    if (chosen.rows.length) throw source.error(`several sheets hold data; set sheet to one of ${listed(names)}`);
    source.notes.push(`sheet ${describe(name)}`);
    chosen = found;
  }
  checkCalculated(source, chosen);
  if (chosen.hasDurations) source.notes.push("durations are numbers of days");
  const { rows } = chosen;
  return { maxRows: rows.length, doubtful: [], rows: () => rows };
}
