// Reads the rows of a table of runs, and notes how they are written.
import { describe } from "@submax/core/internal";
import { isGap, isMissing, plainNumber } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import { NumberReader } from "../decoding/_number_reader.ts";
import type { Source } from "../decoding/_source.ts";
import { parseVector } from "../decoding/_vectors.ts";
import { openBinary, openGrid } from "../tables/_open_grid.ts";
import { checkComments, checkWidth } from "../tables/_table_shape.ts";
import { findRunColumns, namesValues, type RunColumns, TITLE_LINES } from "./_run_columns.ts";
import { SetCells } from "./_set_cells.ts";
import type { RunRow, RunsOptions } from "./runs.ts";

const DELIMITERS = ["\t", ";", ",", "|"];
const FAILED = /^(fail(ed|ure)?|error|crash(ed)?|-?nan)$/i;
const UNDER_WAY = /^(pending|running|queued|submitted|under ?way|tbd)$/i;
const CHOSEN = /^(1([.,]0+)?|true|t|yes|y|x|✓|✔)$/i;
const LEFT_OUT = /^(|0([.,]0+)?|false|f|no|n|-)$/i;
const SUMMARY = /^((grand |sub)?totals?|sum|mean|average|avg|max(imum)?|min(imum)?):?$/i;

/** The header shows the delimiter, which the rows cannot: their sets hold separators of their own. */
function delimiterOf(source: Source, options: RunsOptions): string | undefined {
  const [lines] = source.lines();
  const top = (lines.length ? lines : [source.head(Infinity)]).slice(options.skip).slice(0, TITLE_LINES);
  for (const text of top) {
    const found = DELIMITERS.find((mark) =>
      text.includes(mark) && text.split(mark).some((cell) => !/[\t;,|]/.test(cell) && namesValues(cell, options))
    );
    if (found) return found;
  }
  return undefined;
}

/** The rows below the header, with the lists that a binary format abridges made whole. */
function bodyOf(grid: Grid, rows: Line[], { list }: RunColumns): Line[] {
  if (list === undefined || !grid.cells || !grid.abridged?.includes(list)) return rows;
  return grid.cells([...rows.keys()]).map((cells, i) => ({ line: rows[i].line, cells }));
}

export class RunTable {
  readonly runs: RunRow[] = [];
  readonly columns: RunColumns;
  readonly delimiter?: string;
  readonly sets: SetCells;
  readonly numbers: NumberReader;
  /** How the file says that an element is left out, and that it is chosen. */
  readonly marks: [string?, string?] = [];
  /** Whether any number has a decimal point. */
  hasPoints = false;
  readonly #source: Source;
  readonly #options: RunsOptions;

  /** Nothing for a file with no rows at all. */
  static async open(source: Source, options: RunsOptions): Promise<RunTable | undefined> {
    const binary = await openBinary(source);
    if (!binary && /^(\[\s*\])?\s*$/.test(source.head())) return undefined;
    const labelsLikeComments = options.labels?.some((label) => /^\s*[#%]/.test(label));
    const hints = binary ? {} : { delimiter: delimiterOf(source, options), uncommented: labelsLikeComments };
    const grid = binary && "maxRows" in binary ? binary : await openGrid(source, hints);
    const rows = [...grid.rows()];
    return rows.length ? new RunTable(source, grid, rows, options) : undefined;
  }

  private constructor(source: Source, grid: Grid, rows: Line[], options: RunsOptions) {
    const [columns, above] = findRunColumns(source, rows.slice(0, TITLE_LINES), options);
    const { header, value, each = [] } = columns;
    const body = bodyOf(grid, rows.slice(above), columns);
    const numeric = options.domain === "set" ? [value] : [value, ...each];
    const cells = body.flatMap((row) => numeric.map((j) => row.cells[j] ?? ""));
    this.#source = source;
    this.#options = options;
    this.columns = columns;
    this.delimiter = grid.delimiter;
    this.sets = new SetCells(options);
    this.numbers = new NumberReader(source).preview(cells, grid.delimiter);
    this.hasPoints = cells.some((cell) => /\.\d/.test(cell));
    checkComments(source, grid, (row) => row.cells.length === header.length && row.line > rows[0].line);
    for (const row of body) if (this.#isRun(row)) this.#add(row);
    this.numbers.finish(grid.delimiter);
    if (this.runs.length > 1 && this.runs.every(({ selected }) => selected?.length === 0)) {
      source.warn("every run is the empty set; check that the sets were saved");
    }
  }

  #isRun({ line, cells }: Line): boolean {
    const { header, value, list, each = [list!] } = this.columns;
    // Files that were joined repeat their header.
    if (cells[value] === header[value] && cells[0] === header[0] && Number.isNaN(plainNumber(cells[value]))) {
      return false;
    }
    const first = cells.find(Boolean) ?? "";
    const hasSet = list !== undefined && cells[list] && cells[list] !== first;
    if (SUMMARY.test(first) && !hasSet && this.sets.find(first) === undefined) {
      this.#source.warn(`${describe(first)} is no run, and is left out`, line);
      return false;
    }
    return !!cells[value] || each.some((j) => cells[j]);
  }

  #number({ line, cells }: Line, j: number, remedy?: string): number {
    const number = this.numbers.read(cells[j], line, j);
    if (!Number.isNaN(number)) return number;
    throw this.numbers.refusal(cells[j], line, `the column ${describe(this.columns.header[j])}`, remedy);
  }

  #outcome(row: Line): Pick<RunRow, "value" | "standardError"> {
    const { value, stderr } = this.columns;
    const cell = row.cells[value] ?? "";
    if (FAILED.test(cell) || /^#(?!n\/a)/i.test(cell) && isMissing(cell)) return { value: "failed" };
    if (isGap(cell) || UNDER_WAY.test(cell)) return { value: null };
    if (isMissing(cell)) return { value: "failed" };
    const number = this.#number(row, value, '; leave it empty for a run under way, or write "failed"');
    if (stderr === undefined || isGap(row.cells[stderr] ?? "")) return { value: number };
    return { value: number, standardError: this.#number(row, stderr) };
  }

  #isChosen({ line, cells }: Line, j: number): boolean {
    const cell = cells[j];
    if (cell === this.marks[0] || cell === this.marks[1]) return cell === this.marks[1];
    const number = plainNumber(cell);
    const chosen = number === 1 || CHOSEN.test(cell);
    if (!chosen && number !== 0 && !LEFT_OUT.test(cell)) {
      const where = `the column ${describe(this.columns.header[j])}`;
      throw this.#source.error(`${where} holds ${describe(cell)}; expected 1 or 0`, line);
    }
    this.marks[Number(chosen)] ??= cell;
    return chosen;
  }

  /** The set or the point, or what is wrong with it. */
  #query(row: Line): number[] | string {
    const { list, each } = this.columns;
    const { domain, dimension } = this.#options;
    if (each && domain !== "set") return each.map((j) => this.#number(row, j));
    if (each) {
      const set: number[] = [];
      for (let i = 0; i < dimension; i++) if (this.#isChosen(row, each[i])) set.push(i);
      return set;
    }
    if (domain === "set") return this.sets.read(row.cells[list!]);
    const x = parseVector(row.cells[list!]);
    if (typeof x === "string") return `x ${x}`;
    return x.length === dimension ? x : `x has ${x.length} coordinates, not ${dimension}`;
  }

  #add(row: Line): void {
    const { header, list } = this.columns;
    const { line, cells } = row;
    const width = header.findLastIndex(Boolean) + 1;
    // Whoever types a set may stop before the empty cells after it.
    const stopsEarly = list !== undefined && cells.length > list && cells.length < width;
    const fits = cells.length >= width && !cells.slice(header.length).some(Boolean);
    if (!stopsEarly && !fits) checkWidth(this.#source, row, header.length);
    const query = this.#query(row);
    if (typeof query === "string") throw this.#source.error(query, line);
    const place = `${this.#options.name ?? "input"}, ${this.delimiter ? "line" : "row"} ${line}`;
    this.runs.push({ [this.#options.domain === "set" ? "selected" : "x"]: query, ...this.#outcome(row), place });
  }
}
