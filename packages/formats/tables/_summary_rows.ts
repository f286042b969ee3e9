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
function endsInSums(matrix: DenseMatrix): boolean {
  const { rows, columns, data } = matrix;
  return rows >= LEAST_ROWS && columns > 1 && range(columns).every((k) => {
    const last = data[(rows - 1) * columns + k];
    const column = columnOf({ ...matrix, rows: rows - 1 }, k);
    return column.every((value) => value < last) && Math.abs(sum(column) - last) <= TOLERANCE * Math.abs(last);
  });
}

/** Adds the rows to the sink, but for last rows of totals or averages. `totals` says whether there are any. */
export function addRows(source: Source, rows: Iterable<Line>, sink: RowSink, totals?: boolean): void {
  const held: Line[] = [];
  /** Names that rows further up have too, such as the grade "Average". */
  const ordinary = new Set<string>();
  let last: Line | undefined;
  const release = (remedy?: string): void => {
    last = held.shift()!;
    sink.add(last, remedy);
  };
  for (const row of rows) {
    const isNamed = totals !== false && statisticOf(row.cells) !== undefined;
    while (!isNamed && held.length) {
      const { line, cells } = held[0];
      const name = nameOf(cells);
      if (!ordinary.has(name) && statisticOf(cells) === "total" && /total/i.test(name)) {
        source.warn(`${describe(name)} is read as data; if such rows hold totals, remove them`, line);
      }
      if (statisticOf(cells)) ordinary.add(name);
      release();
    }
    held.push(row);
    if (!isNamed && !totals) release();
  }
  if (totals && held.length > 1 && !statisticOf(held[0].cells)) release();

  const isKind = ({ cells }: Line, ...kinds: Statistic[]): boolean => kinds.includes(statisticOf(cells)!);
  const sumsUp = (row: Line): boolean =>
    isKind(row, "total", "mean") && (!ordinary.has(nameOf(row.cells)) || isKind(row, "total")) &&
    isBorneOut(sink, row);
  // Max may be the last person in the table.
  const allSumUp = (): boolean => held.some(sumsUp) && (!isKind(held[0], "least", "most") || isBorneOut(sink, held[0]));
  const settle = "if it holds totals or averages, set totals to true";
  while (held.length && !(last && (totals || allSumUp()))) {
    const [{ line, cells }] = held;
    const name = nameOf(cells);
    if (!totals && !ordinary.has(name) && !/^(max|min)$/i.test(name)) {
      source.warn(`${describe(name)} is read as data; ${settle}`, line);
    }
    ordinary.add(name);
    release(`; ${settle}`);
  }
  for (const { line, cells } of held) {
    source.notes.push(`line ${line} holds ${statisticOf(cells) === "total" || totals ? "totals" : "a summary"}`);
  }
  if (totals === undefined && !held.length && endsInSums(sink.matrix())) {
    source.warn(`this row is the sum of the others, and is read as data; ${settle}`, last!.line);
  }
}
