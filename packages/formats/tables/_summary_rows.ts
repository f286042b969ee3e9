import type { DenseMatrix } from "@submax/core";
import { describe, range, sum } from "@submax/core/internal";
import { amountOf } from "../decoding/_amounts.ts";
import type { Line } from "../decoding/_grid.ts";
import type { NumberReader } from "../decoding/_number_reader.ts";
import type { Source } from "../decoding/_source.ts";

const STATISTICS = {
  total: "(?:sub|grand )?totals?|sums?|all|overall|summe|gesamt|totale|totaal|somme|suma|итого|всего|合計|合计|总计",
  mean: "averages?|avg|means?|mittelwert|durchschnitt|moyenne|media|média|promedio|среднее|平均",
  least: "min|minimum",
  most: "max|maximum",
  other: "median|count|sd|std|stdev|std\\.? dev|standard deviation|variance",
};
type Statistic = keyof typeof STATISTICS;
const KINDS = Object.keys(STATISTICS) as Statistic[];
const NAME = new RegExp(
  `^(?:overall |column )?(?:${
    KINDS.map((kind) => `(${STATISTICS[kind]})`).join("|")
  })(?: ?\\(.*\\)| (?:of|for) .*)?[.:]?$`,
  "i",
);
/** These are more often the name of a row than of a statistic. */
const COMMON_NAME = /^(max|min|sd|count)$/i;
/** How far a total may be from the sum of rounded numbers. */
const TOLERANCE = 1e-3;
/** In fewer rows, the last may be the sum of the others by chance. */
const LEAST_ROWS = 4;

const nameOf = (cells: readonly string[]): string => cells.find(Boolean) ?? "";

/** What a row says it is, by its first cell that is not empty. */
export function statisticOf(cells: readonly string[]): Statistic | undefined {
  const name = nameOf(cells);
  const match = name >= "A" && NAME.exec(name);
  return match ? KINDS.find((_, k) => match[k + 1]) : undefined;
}

function columnOf({ rows, columns, data }: DenseMatrix, column: number): number[] {
  return range(rows).map((i) => data[i * columns + column]).filter((value) => !Number.isNaN(value));
}

/** Half a unit in the last place that a cell shows. */
function roundingOf(cell: string): number {
  const { digits = "", unit } = amountOf(cell) ?? {};
  return 0.5 * 10 ** -((/[.,](\d+)$/.exec(digits)?.[1].length ?? 0) + (unit === "%" ? 2 : 0));
}

/** What the rows of a table are read into. */
export interface RowSink {
  /** The places of the matrix's columns among the cells. */
  readonly numbers: readonly number[];
  readonly reader: NumberReader;
  /** The rows so far. */
  matrix(): DenseMatrix;
  /** `remedy` goes into the error if the row is faulty. */
  add(row: Line, remedy?: string): void;
}

/** Whether the numbers of a row are what its name says, of the rows above. */
function isBorneOut(sink: RowSink, { line, cells }: Line): boolean {
  const kind = statisticOf(cells);
  const matrix = sink.matrix();
  const reader = sink.reader.fresh();
  const findings = sink.numbers.flatMap((j, k) => {
    const value = reader.read(cells[j] ?? "", line, k);
    const column = columnOf(matrix, k);
    if (Number.isNaN(value) || !column.length) return [];
    const total = sum(column);
    const isNear = (exact: number, slack = 0): boolean =>
      Math.abs(exact - value) <= Math.max(TOLERANCE * Math.abs(exact), slack * (1 + TOLERANCE));
    const extreme = column.reduce((a, b) => kind === "least" ? Math.min(a, b) : Math.max(a, b));
    const isTotal = total !== 0 && isNear(total);
    return [{ isTotal, isMean: isNear(total / column.length, roundingOf(cells[j])), isExtreme: isNear(extreme) }];
  });
  if (!findings.length) return false;
  if (kind === "least" || kind === "most") return findings.every(({ isExtreme }) => isExtreme);
  if (kind === "total" && findings.some(({ isTotal }) => isTotal)) return true;
  return kind !== "other" && matrix.rows > 1 && findings.every(({ isMean }) => isMean);
}

/** Whether the last row is the sum of the others, and more than any of them, in each of several columns. */
function endsInSums({ rows, columns, data }: DenseMatrix): boolean {
  return rows >= LEAST_ROWS && columns > 1 && range(columns).every((k) => {
    const last = data[(rows - 1) * columns + k];
    let total = 0;
    for (let i = 0; i < rows - 1; i++) {
      if (data[i * columns + k] >= last) return false;
      total += data[i * columns + k] || 0;
    }
    return Math.abs(total - last) <= TOLERANCE * Math.abs(last);
  });
}

const isKind = ({ cells }: Line, ...kinds: Statistic[]): boolean => kinds.includes(statisticOf(cells)!);

/** The end of a table, once the rows that are surely data have been added. */
interface Ending {
  /** The last rows, which may be a summary. */
  readonly held: Line[];
  /** Names that rows further up have too, such as the grade "Average". */
  readonly ordinary: Set<string>;
  /** The line of the last row that was added, or 0. */
  readonly line: number;
}

/** Adds all rows but the last ones that are named as a summary. With `totals`, the last row needs no name. */
function addBody(source: Source, rows: Iterable<Line>, sink: RowSink, totals?: boolean): Ending {
  const held: Line[] = [];
  const ordinary = new Set<string>();
  let line = 0;
  const release = (): void => {
    const row = held.shift()!;
    line = row.line;
    sink.add(row);
  };
  for (const row of rows) {
    const isNamed = totals !== false && statisticOf(row.cells) !== undefined;
    if (!isNamed && !totals && !held.length) {
      line = row.line;
      sink.add(row);
      continue;
    }
    while (!isNamed && held.length) {
      const name = nameOf(held[0].cells);
      if (!ordinary.has(name) && isKind(held[0], "total") && /total/i.test(name)) {
        source.warn(`${describe(name)} is read as data; if such rows hold totals, remove them`, held[0].line);
      }
      if (statisticOf(held[0].cells)) ordinary.add(name);
      release();
    }
    held.push(row);
    if (!isNamed && !totals) release();
  }
  if (held.length > 1 && !statisticOf(held[0].cells)) release();
  return { held, ordinary, line };
}

/** Whether the held rows sum up those that were added. */
function isSummary(sink: RowSink, { held, ordinary }: Ending): boolean {
  const isClaim = (row: Line): boolean =>
    isKind(row, "total") || (isKind(row, "mean") && !ordinary.has(nameOf(row.cells)));
  // Max may be the last person in the table.
  if (isKind(held[0], "least", "most") && !isBorneOut(sink, held[0])) return false;
  return held.some((row) => isClaim(row) && isBorneOut(sink, row));
}

/** Adds the rows to the sink, but for last rows of totals or averages. `totals` says whether there are any. */
export function addRows(source: Source, rows: Iterable<Line>, sink: RowSink, totals?: boolean): void {
  const ending = addBody(source, rows, sink, totals);
  const { held, ordinary, line } = ending;
  const settle = "if it holds totals or averages, set totals to true";
  if (totals === undefined && !held.length && endsInSums(sink.matrix())) {
    source.warn(`this row is the sum of the others, and is read as data; ${settle}`, line);
  }
  while (held.length && !(sink.matrix().rows && (totals || isSummary(sink, ending)))) {
    const row = held.shift()!;
    const name = nameOf(row.cells);
    if (!totals && !ordinary.has(name) && !COMMON_NAME.test(name)) {
      source.warn(`${describe(name)} is read as data; ${settle}`, row.line);
    }
    ordinary.add(name);
    sink.add(row, `; ${settle}`);
  }
  if (!held.length) return;
  for (const row of held) source.notes.push(`line ${row.line} holds ${isKind(row, "total") ? "totals" : "a summary"}`);
  // South Dakota may stand above the totals, and a grade "Average" between two others.
  const { rows: count, columns } = sink.matrix();
  const [first] = held;
  if (!totals && (isKind(first, "other") || (isKind(first, "mean") && (count <= 2 || columns === 1)))) {
    const cause = `${describe(nameOf(first.cells))} is left out as a summary; if it is data, set totals to false`;
    source.warn(cause, first.line);
  }
}
