// Distances or a kernel that list each pair once.
import { entriesOf, filledHalf, range } from "@submax/core/internal";
import type { DenseMatrix } from "@submax/core";
import { isGap } from "../decoding/_cells.ts";
import { type Grid, sampleOf } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { bothWays, type Holds, seemsCondensed, uncondensed, withDiagonal } from "./_pairwise_table.ts";
import { squareLayout } from "./_square_layout.ts";
import { fromSquare } from "./_square_table.ts";
import type { MatrixFile, MatrixOptions } from "./matrix_file.ts";

const AS_THEY_STAND = 'to take the numbers as they stand, set pairwise to "none"';

/** What the table holds, if its rows and columns may be the same things. */
function heldIn({ holds, square, pairwise }: MatrixOptions): Holds | undefined {
  if (pairwise === "none") return undefined;
  return holds === "distances" || (holds === "similarities" && square) ? holds : undefined;
}

/** Reads what is no plain table: a triangle that is ragged or beside blanks, a blank diagonal, or PHYLIP's square. */
export function fromHalf(source: Source, grid: Grid, options: MatrixOptions): MatrixFile | undefined {
  const holds = heldIn(options);
  if (!holds || options.pairs || (options.source ?? options.target ?? options.weight) !== undefined) return undefined;
  const layout = squareLayout(source, grid, { ...options, pairwise: holds });
  if (!layout) return undefined;
  const { triangle, counted, firstLine, places, matched } = layout;
  const top = sampleOf(source, grid).filter(({ line }) => line >= firstLine);
  const blankDiagonal = matched !== false && top.every(({ cells }, i) => isGap(cells[places[i]] ?? ""));
  const shuffledHalf = matched && top.some(({ cells }) => places.filter((j) => isGap(cells[j] ?? "")).length > 1);
  if (!triangle && !counted && !blankDiagonal && !shuffledHalf) return undefined;
  const { matrix, labels, summary, warnings } = fromSquare(source, grid, layout, options);
  const file = { matrix: matrix as DenseMatrix, labels, columnLabels: labels, pairs: false, summary, warnings };
  return withDiagonal(source, bothWays(file), holds, options.diagonal);
}

/** Fills in a triangle beside zeros, or a condensed list. These could be meant as they stand, so there is a warning. */
export function wholeSquare(source: Source, file: MatrixFile, options: MatrixOptions): MatrixFile {
  const holds = heldIn(options);
  const { matrix, labels } = file;
  if (!holds || !("data" in matrix)) return file;
  const { rows, columns } = matrix;
  if (holds === "distances" && !labels && seemsCondensed(source, matrix)) {
    source.warn(`its ${rows * columns} numbers are read as condensed distances, as from pdist; ${AS_THEY_STAND}`);
    return withDiagonal(source, uncondensed({ ...file, matrix, columnLabels: undefined }), holds);
  }
  const at = entriesOf(matrix);
  const half = rows === columns && filledHalf(rows, at);
  if (!half || (holds === "distances" && range(rows).some((i) => at(i, i)))) return file;
  source.warn(`only its ${half} triangle has numbers, so each is taken to hold both ways; ${AS_THEY_STAND}`);
  return withDiagonal(source, bothWays({ ...file, matrix }), holds, options.diagonal);
}
