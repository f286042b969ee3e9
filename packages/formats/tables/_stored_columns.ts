import type { DenseMatrix } from "@submax/core";
import { range } from "@submax/core/internal";
import { type Grid, type Line, SAMPLE } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";

/** A column of a binary format, which keeps each column's cells together. Rows are counted from 0. */
export type StoredColumn = { readonly name: string; cell(row: number): string } | {
  readonly name: string;
  /** The lists in these rows, as text. */
  lists(rows: readonly number[]): string[];
  /** All its lists, if they hold numbers. Throws unless each has this length. */
  vectors?(length: number, title: string): DenseMatrix;
};

/** Stands for a list that is not written out, since only the first rows are looked at. */
const SOME_LIST = "[…]";

/** The columns as rows of cells. Errors then name rows, not lines. */
export function gridOfColumns(source: Source, columns: StoredColumn[], count: number): Grid {
  source.lineOfRow = () => undefined;
  const first = range(Math.min(count, SAMPLE));
  const samples = columns.map((column) => "cell" in column ? [] : column.lists(first));
  return {
    header: true,
    abridged: range(columns.length).filter((j) => "lists" in columns[j]),
    maxRows: count,
    doubtful: [],
    *rows(): Generator<Line> {
      yield { line: 0, cells: columns.map(({ name }) => name) };
      for (let i = 0; i < count; i++) {
        const cells = columns.map((column, j) => "cell" in column ? column.cell(i) : samples[j][i] ?? SOME_LIST);
        yield { line: i + 1, cells };
      }
    },
    vectors(place, length, title): DenseMatrix | undefined {
      const column = columns[place];
      return "cell" in column ? undefined : column.vectors?.(length, title);
    },
    cells(rows): string[][] {
      const texts = columns.map((column) => "cell" in column ? rows.map(column.cell) : column.lists(rows));
      return rows.map((_, k) => texts.map((cells) => cells[k]));
    },
  };
}
