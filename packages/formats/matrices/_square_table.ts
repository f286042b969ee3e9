import { range } from "@submax/core/internal";
import { type Grid, type Line, sampleOf } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { fromGrid } from "../tables/_grid_table.ts";
import type { Table, TableOptions } from "../tables/table.ts";
import { numbersAt, type SquareLayout } from "./_square_layout.ts";

/** With the names of the things, where a triangle has the first or the last in its header alone. */
function allNames({ names, header, places, label, triangle }: SquareLayout): string[] | undefined {
  if (!triangle?.lacksRow || label === undefined) return names;
  const across = numbersAt(header!, places);
  return triangle.half === "lower" ? [across[0], ...names!] : [...names!, across.at(-1)!];
}

/** Reads the square of a layout. Cells that are left out are NaN. */
export function fromSquare(source: Source, grid: Grid, layout: SquareLayout, options: TableOptions): Table {
  const { firstLine, label, triangle, places: given } = layout;
  const names = allNames(layout);
  const sizes = Array.from(grid.rows(), ({ line, cells }) => line < firstLine ? [] : [cells.length]).flat();
  const size = sizes.length + Number(!!triangle?.lacksRow);
  const end = sizes.reduce((most, length) => Math.max(most, length), layout.header?.length ?? 0);
  const places = range(size).map((k) => given[k] ?? end + k - given.length);
  const width = Math.max(end, places.at(-1)! + 1);
  const padded = (cells: readonly string[]): string[] => range(width).map((j) => cells[j] ?? "");

  function placed(cells: readonly string[], i: number): string[] {
    const whole = padded(cells);
    if (!triangle) return whole;
    const values = numbersAt(cells, given);
    const first = triangle.half === "lower" ? 0 : size - values.length;
    for (const [k, j] of places.entries()) whole[j] = values[k - first] ?? "";
    if (label !== undefined) whole[label] = names![i];
    return whole;
  }
  function* rows(): Generator<Line> {
    let i = 0;
    let last = firstLine;
    if (triangle?.lacksRow && triangle.half === "lower") yield { line: firstLine - 1, cells: placed([], i++) };
    for (const { line, cells } of grid.rows()) {
      if (line >= firstLine) yield { line, cells: placed(cells, i++) };
      last = line;
    }
    if (i < size) yield { line: last + 1, cells: placed([], i) };
  }

  const header = layout.header && padded(layout.header);
  if (header && triangle && names) places.forEach((j, k) => header[j] = names[k]);
  const square = { delimiter: grid.delimiter, doubtful: grid.doubtful, maxRows: size, rows };
  const table = fromGrid(source, square, { width, header, body: sampleOf(source, square) }, {
    ...options,
    columns: places.map((j) => j + 1),
    label: label === undefined ? undefined : label + 1,
    header: !!header,
    mixed: true,
    categories: false,
    totals: false,
  });
  return { ...table, labels: names };
}
