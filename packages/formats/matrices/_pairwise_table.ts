// Tables of the distances or similarities between their own rows.
import type { DenseMatrix } from "@submax/core";
import * as core from "@submax/core/internal";
import { NPY, npyHeader } from "../arrays/_npy.ts";
import type { Grid } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import type { Table, TableOptions } from "../tables/table.ts";
import { longSquare } from "./_long_table.ts";
import { ifItFits, type SquareLayout, squareLayout } from "./_square_layout.ts";
import { fromSquare } from "./_square_table.ts";

export type Holds = NonNullable<Table["pairwise"]>;
type Square = Pick<Table, "labels" | "summary"> & { readonly matrix: DenseMatrix };

/** The two ways of a computed table differ by no more than this. */
const SYMMETRIC = 1e-4;
/** From this size on, numbers alone are not symmetric, or least on the diagonal, by chance. */
const BEYOND_CHANCE = 4;
/** A column is tested for the triangle inequality on so many things. From `loose` on, squared distances pass too. */
const TESTED = { fewest: 5, loose: 10, most: 16 };
/** Distances that are rounded may break the triangle inequality by this factor. */
const ROUNDED = 1.05;
const SETTLE = 'set pairwise to "distances", "similarities" or, for features, "none"';

function isSquare<T extends Pick<Table, "matrix">>(table: T): table is T & { matrix: DenseMatrix } {
  return "data" in table.matrix && table.matrix.rows === table.matrix.columns && table.matrix.rows > 1;
}

/** Whether a single row or column can hardly be anything but a condensed list of distances. */
export function seemsCondensed(source: Source, { rows, columns, data }: DenseMatrix): boolean {
  const size = Math.min(rows, columns) === 1 ? core.condensedSize(rows * columns) : undefined;
  if (!size) return false;
  if (size >= BEYOND_CHANCE && source.startsWith(NPY) && npyHeader(source).sides.length === 1) return true;
  const at = core.condensedEntries(size, data);
  const things = core.range(Math.min(size, TESTED.most));
  const slack = size < TESTED.loose ? ROUNDED : 2 * ROUNDED;
  const isShortcut = (i: number, j: number, k: number): boolean => at(i, j) > slack * (at(i, k) + at(k, j));
  return size >= TESTED.fewest && !things.some((i) => things.some((j) => things.some((k) => isShortcut(i, j, k))));
}

export function uncondensed<T extends Square>(table: T): T {
  const { rows, columns, data } = table.matrix;
  const size = Math.min(rows, columns) === 1 ? core.condensedSize(rows * columns) : undefined;
  if (!size) return table;
  const matrix = core.squareOf(size, core.condensedEntries(size, data));
  const summary = `${table.summary}; condensed, as from pdist: the pairs of ${size} things`;
  return { ...table, matrix, summary, labels: undefined, header: undefined, names: undefined };
}

/** Fills in the other way of each pair, where a half is blank or 0, or no pair is listed both ways. */
export function bothWays<T extends Square>(table: T): T {
  const { rows, data } = table.matrix;
  const at = core.entriesOf(table.matrix);
  const half = core.filledHalf(rows, at);
  if (half) {
    const summary = `${table.summary}; the ${half} triangle holds both ways`;
    return { ...table, matrix: core.mirroredHalf(rows, at, half), summary };
  }
  const isTwice = (value: number, k: number): boolean =>
    k % rows < Math.floor(k / rows) && !Number.isNaN(value + at(k % rows, Math.floor(k / rows)));
  if (data.some(isTwice)) return table;
  const matrix = core.squareOf(rows, (i, j) => Number.isNaN(at(i, j)) ? at(j, i) : at(i, j));
  return { ...table, matrix, summary: `${table.summary}; each pair holds both ways` };
}

/** Gives each thing its place on the diagonal where the file has none, and refuses a pair without a number. */
export function withDiagonal<T extends Square>(source: Source, table: T, holds: Holds, own?: number): T {
  const { matrix: { rows, data }, labels } = table;
  const { greatest, diagonal } = core.traitsOf(rows, core.entriesOf(table.matrix));
  // numpy.triu(similarities, 1) leaves zeros there.
  const cleared = holds === "similarities" && diagonal === 0 && greatest <= 1;
  const value = holds === "distances" ? 0 : own ?? Math.max(1, greatest);
  const lacking = core.range(rows).filter((i) => cleared || Number.isNaN(data[i * rows + i]));
  const filled = lacking.length ? data.slice() : data;
  for (const i of lacking) filled[i * rows + i] = value;
  const blank = filled.findIndex(Number.isNaN);
  if (blank >= 0) {
    const pair = [Math.floor(blank / rows), blank % rows].map((i) =>
      labels ? core.describe(labels[i]) : `row ${i + 1}`
    );
    throw source.error(`these look like ${holds}, but there is none from ${pair.join(" to ")}; fill it in`);
  }
  const summary = lacking.length && value ? `${table.summary}; the diagonal is taken as ${value}` : table.summary;
  return { ...table, matrix: { rows, columns: rows, data: filled }, summary };
}

/** What a square holds, to judge by its numbers and by whether its rows and columns have the same names. */
function meaningOf(source: Source, matrix: DenseMatrix, layout?: SquareLayout): Holds | undefined {
  const { rows: size, data } = matrix;
  const { matched, counted } = layout ?? {};
  if (size < core.FEWEST_THINGS && !matched) return undefined;
  const { asymmetry, filled, diagonal, ownLeast, ownGreatest, least, greatest } = core
    .traitsOf(size, core.entriesOf(matrix));
  const blank = core.range(size).every((i) => Number.isNaN(data[i * size + i]));
  const bits = data.every((value) => !value || value === 1);
  const nearly = asymmetry <= core.NEARLY_SYMMETRIC;
  const exactly = asymmetry <= SYMMETRIC && size >= BEYOND_CHANCE && matched !== false;
  if (bits && !(matched && ownGreatest && nearly)) return undefined;
  if ((blank || diagonal === 0) && filled && nearly) {
    if (least < 0) return Math.max(-least, greatest) <= 1 ? "similarities" : undefined;
    if (!blank || greatest > 1 || counted) return "distances";
    throw source.error(`it has a number from 0 to 1 for each pair of rows, and no diagonal; ${SETTLE}`);
  }
  if (ownLeast && least >= 0 && filled && ((matched && nearly) || exactly)) return "distances";
  if (ownGreatest && (matched ? nearly : filled && (exactly || (diagonal === 1 && asymmetry <= SYMMETRIC)))) {
    return "similarities";
  }
  if (diagonal === 0 && ownLeast && filled && matched) {
    throw source.error(`it may hold distances, but they differ widely between the two ways; ${SETTLE}`);
  }
  if (matched || (diagonal === 0 && ownLeast && filled && size >= BEYOND_CHANCE)) {
    source.warn(`its columns may stand for its rows, but are read as features; ${SETTLE}`);
  }
  return undefined;
}

/** The rows of a triangle or of a long table mean nothing apart from it, so those of the square stand in. */
function withWholeRows(table: Omit<Table, "cells"> & Square): Table {
  const { matrix: { rows: size, data }, labels: names } = table;
  const cells = (rows: readonly number[]): string[][] =>
    rows.map((i) => [...names ? [names[i]] : [], ...Array.from(data.subarray(i * size, (i + 1) * size), String)]);
  return { ...table, cells, header: names && ["", ...names], delimiter: undefined };
}

function asPairwise(source: Source, read: Table, options: TableOptions, layout?: SquareLayout): Table | undefined {
  const stated = options.pairwise === "auto" ? undefined : options.pairwise as Holds;
  const table = stated && "data" in read.matrix ? uncondensed(read as Table & Square) : read;
  if (!isSquare(table) || table.categories?.length) {
    if (!stated) return undefined;
    const { rows, columns } = table.matrix;
    throw source.error(
      `pairwise ${stated} must be a dense square, found ${rows} rows and ${columns} columns of numbers`,
    );
  }
  const whole = bothWays(table);
  const pairwise = stated ?? meaningOf(source, whole.matrix, layout);
  if (!pairwise) return undefined;
  const complete = withDiagonal(source, whole, pairwise);
  if ("data" in read.matrix && complete.matrix.data === read.matrix.data) return { ...complete, pairwise };
  return withWholeRows({ ...complete, pairwise });
}

/** The table as `pairwise` asks. `usual` reads it as any other. */
export function pairwiseTable(
  source: Source,
  grid: Grid | undefined,
  options: TableOptions,
  usual: () => Table,
): Table {
  const { pairwise = "none" } = options;
  if (pairwise === "none") return usual();
  core.checkChoice("pairwise", pairwise, ["auto", "distances", "similarities", "none"]);
  const layout = grid && squareLayout(source, grid, options);
  // What is noted of a square is dropped if it turns out to hold features.
  const trial = new Source(source.bytes, source.options);
  trial.notes.push(...source.notes);
  trial.warnings.push(...source.warnings);
  const square = layout && ifItFits(() => fromSquare(trial, grid, layout, options));
  if (square) {
    const found = asPairwise(source, square, options, layout);
    return found ?? usual();
  }
  const long = grid && longSquare(source, grid, options);
  if (long) return withWholeRows(withDiagonal(source, long, long.pairwise));
  const table = usual();
  if (pairwise === "auto" && !grid && "data" in table.matrix && seemsCondensed(source, table.matrix)) {
    source.warn(`its numbers may be condensed distances, as from pdist, but are read as features; ${SETTLE}`);
  }
  return asPairwise(source, table, options) ?? table;
}
