import { findBits, headsAnyBits, isFps, sureBitColumns } from "../bits/_bit_table.ts";
import { checkLeftovers, leftAside } from "../columnar/_traits.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { findTexts, headsText } from "../texts/_text_table.ts";
import { headsFlags } from "./_flags.ts";
import { fromGrid, numbersIn } from "./_grid_table.ts";
import { checkNoneLost } from "./_lost_vectors.ts";
import { checkComments, shapeOf } from "./_table_shape.ts";
import type { Table, TableOptions } from "./table.ts";
import { findVectors, headsVectors, settled, vectorsIn } from "./_vector_table.ts";

/** Reads a table whose features are its texts, its bits or its vectors, and otherwise its columns of numbers. */
export function fromAnyGrid(source: Source, grid: Grid, asked: TableOptions): Table {
  const heads = (rows: Line[], width: number): boolean | undefined =>
    isFps(source) ? false : headsVectors(rows, width) ?? headsFlags(rows, width) ?? headsAnyBits(rows, width, asked) ??
      headsText(rows, width, asked);
  const shape = shapeOf(source, grid, heads);
  const given = {
    ...asked,
    ignore: [...asked.ignore ?? [], ...leftAside(source, grid, shape, asked).map((j) => j + 1)],
  };
  const vectors = vectorsIn(grid, shape);
  const usual = settled(source, grid, shape, vectors, isFps(source) ? { label: 2, ...given } : given);
  const options = {
    ...usual,
    ignore: [...usual.ignore!, ...sureBitColumns(source, shape, given).map(({ place }) => place + 1)],
  };
  const found = given.text === undefined
    ? findBits(source, grid, shape, usual) ?? findVectors(source, grid, shape, vectors, given) ??
      findTexts(source, grid, shape, options)
    : findTexts(source, grid, shape, options);
  if (!found) checkLeftovers(source, grid, shape, asked, () => numbersIn(source, grid, shape, options));
  if (!found) checkNoneLost(source, shape, given);
  if (!found) return fromGrid(source, grid, shape, options);
  if (options.categories) throw source.error("categories cannot be mixed with a column of vectors, bits or free text");
  if (!found.matrix) checkComments(source, grid, ({ cells }) => cells.length === shape.width && !isFps(source));
  const ignore = [...options.ignore, ...found.columns.map((j) => j + 1)];
  return fromGrid(
    source,
    grid,
    shape,
    { ...options, mixed: false, header: !!shape.header, columns: [], ignore },
    found,
  );
}
