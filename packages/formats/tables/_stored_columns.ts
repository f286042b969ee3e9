import type { DenseMatrix } from "@submax/core";
import { range } from "@submax/core/internal";
import { type Grid, type Line, SAMPLE, type Trait } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";

/** A column of a binary format, which keeps each column's cells together. Rows are counted from 0. */
export type StoredColumn =
  & Trait
  & ({ readonly name: string; cell(row: number): string } | {
    readonly name: string;
    /** The lists in these rows, as text. */
    lists(rows: readonly number[]): string[];
    /** All its lists, if they hold numbers. Throws unless each has this length. */
    vectors?(length: number, title: string): DenseMatrix;
  });

/** Stands for a list that is not written out, since only the first rows are looked at. */
const SOME_LIST = "[…]";
/** So many last rows always have their numbers written out, since they may be totals. */
const LAST_ROWS = 30;

/** The columns as rows of cells. Errors then name rows, not lines. */
export function gridOfColumns(source: Source, columns: StoredColumn[], count: number): Grid {
  source.lineOfRow = () => undefined;
  const all = range(columns.length);
  const samples: string[][] = [];
  function cellAt(row: number, place: number): string {
    const column = columns[place];
    if ("cell" in column) return column.cell(row);
    samples[place] ??= column.lists(range(Math.min(count, SAMPLE)));
    return samples[place][row] ?? SOME_LIST;
  }
  return {
    header: true,
    abridged: all.filter((j) => "lists" in columns[j]),
    traits: columns,
    maxRows: count,
    doubtful: [],
    *rows(places = all): Generator<Line> {
      yield { line: 0, cells: columns.map(({ name }) => name) };
      const blank = columns.map(() => "");
      const last = all.filter((j) => columns[j].numbers).concat(places);
      for (let i = 0; i < count; i++) {
        const cells = blank.slice();
        for (const j of i < count - LAST_ROWS || places === all ? places : last) cells[j] = cellAt(i, j);
        yield { line: i + 1, cells };
      }
    },
    vectors(place, length, title): DenseMatrix | undefined {
      const column = columns[place];
      return "cell" in column ? undefined : column.vectors?.(length, title);
    },
    cells(rows): string[][] {
      // A column is decoded from its start on.
      const sorted = [...new Set(rows)].sort((a, b) => a - b);
      const texts = columns.map((column) => "cell" in column ? sorted.map(column.cell) : column.lists(sorted));
      const found = new Map(sorted.map((row, k) => [row, texts.map((cells) => cells[k])]));
      return rows.map((row) => found.get(row)!);
    },
  };
}
