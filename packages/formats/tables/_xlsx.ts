import { describe } from "@submax/core/internal";
import { listed } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import { walkXml, type XmlVisitor } from "../decoding/_xml.ts";
import { unzip } from "../decoding/_zip.ts";

const MAX_COLUMNS = 16_384, MAX_EMPTY_CELLS = 2e7;
/** The built-in number formats that show dates and times. */
const DATE_FORMATS = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47]);

/** Walks one part of the archive, and says whether it is there. */
function walkPart(source: Source, path: string, visitor: XmlVisitor): boolean {
  const bytes = unzip(source, (name) => name === path).get(path);
  if (bytes) walkXml(new Source(bytes, { name: `${source.options.name ?? "input"} (${path})` }), visitor);
  return bytes !== undefined;
}

function sheetPaths(source: Source): Map<string, string> {
  const targets = new Map<string | undefined, string>(), sheets = new Map<string, string>();
  walkPart(source, "xl/_rels/workbook.xml.rels", {
    open: (_, { Id, Target = "" }) => targets.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`),
  });
  const isWorkbook = walkPart(source, "xl/workbook.xml", {
    open(name, attributes): void {
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      if (name === "sheet") sheets.set(attributes.name ?? "", targets.get(id) ?? "");
    },
  });
  if (!isWorkbook) {
    throw source.error(
      "this zip archive is not an .xlsx workbook or an .npz file; unpack it, and give the file inside",
    );
  }
  return sheets;
}

function sharedStrings(source: Source): string[] {
  const strings: string[] = [];
  let whole = "", phonetic = false;
  walkPart(source, "xl/sharedStrings.xml", {
    open: (name) => phonetic ||= name === "rPh",
    close(name, text): void {
      if (name === "t" && !phonetic) whole += text;
      if (name === "rPh") phonetic = false;
      if (name === "si") strings.push(whole), whole = "";
    },
  });
  return strings;
}

/** For each cell style, whether it shows a date. A date is stored as a number, and must not pass for one. */
function dateStyles(source: Source): boolean[] {
  const dates = new Set(DATE_FORMATS), styles: boolean[] = [];
  let inCells = false;
  walkPart(source, "xl/styles.xml", {
    open(name, { numFmtId = "0", formatCode = "" }): void {
      const code = formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
      if (name === "numFmt" && /[dhy]|mm/i.test(code)) dates.add(+numFmtId);
      if (name === "xf" && inCells) styles.push(dates.has(+numFmtId));
      inCells ||= name === "cellXfs";
    },
    close: (name) => inCells &&= name !== "cellXfs",
  });
  return styles;
}

function readSheet(source: Source, path: string, strings: string[], dates: boolean[]): Line[] {
  const rows: { line: number; cells: Map<number, string> }[] = [];
  let line = 0, column = 0, type = "n", style = 0, value = "", left = Infinity, right = 0, filled = 0;
  const cellText = (): string => {
    if (type === "s") return strings[+value] ?? "";
    if (type === "b") return +value ? "TRUE" : "FALSE";
    if (type !== "n" || !dates[style] || value === "") return value;
    return new Date(Math.round((+value - 25_569) * 864e5)).toJSON()?.replace(/(T00:00:00)?\.000Z$/, "") ?? "#NUM!";
  };
  walkPart(source, path, {
    open(name, { r, t = "n", s = "0" }): void {
      if (name === "row") [line, column] = [Number(r) || line + 1, 0];
      if (name !== "c") return;
      const letters = /^[A-Z]+/.exec(r ?? "")?.[0];
      column = letters ? [...letters].reduce((place, letter) => 26 * place + letter.charCodeAt(0) - 64, 0) : column + 1;
      if (column > MAX_COLUMNS) throw source.error(`cell ${describe(r)} is past a sheet's last column`, line);
      [type, style, value] = [t, +s, ""];
    },
    close(name, text): void {
      if (name === "v" || name === "t") value += text;
      const cell = name === "c" && line > (source.options.skip ?? 0) && value !== "" ? cellText().trim() : "";
      if (cell === "") return;
      if (rows.at(-1)?.line !== line) rows.push({ line, cells: new Map() });
      rows.at(-1)!.cells.set(column, cell);
      [left, right, filled] = [Math.min(left, column), Math.max(right, column), filled + 1];
    },
  });
  const length = right - left + 1;
  if (rows.length * length - filled > MAX_EMPTY_CELLS) throw source.error("the sheet is almost all empty cells");
  return rows.map(({ line, cells }) => ({ line, cells: Array.from({ length }, (_, j) => cells.get(left + j) ?? "") }));
}

/** Reads the chosen sheet, or the only one that holds anything. */
export function readXlsx(source: Source): Grid {
  const paths = sheetPaths(source), names = [...paths.keys()], { sheet } = source.options;
  const wanted = sheet === undefined ? names : [paths.has(sheet as string) ? `${sheet}` : names[+sheet - 1]];
  if (wanted[0] === undefined) throw source.error(`there is no sheet ${describe(sheet)}: it has ${listed(names)}`);
  const strings = sharedStrings(source), dates = dateStyles(source);
  let rows: Line[] = [];
  for (const name of wanted) {
    const found = readSheet(source, paths.get(name)!, strings, dates);
    if (!found.length) continue;
    if (rows.length) throw source.error(`several sheets hold data; set sheet to one of ${listed(names)}`);
    source.notes.push(`sheet ${describe(name)}`);
    rows = found;
  }
  return { maxRows: rows.length, doubtful: [], rows: () => rows };
}
