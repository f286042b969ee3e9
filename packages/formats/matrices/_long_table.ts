// Tables with a row for each pair.
import type { DenseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import type { Grid } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import { belowTitle } from "../tables/_table_shape.ts";
import type { Table, TableOptions } from "../tables/table.ts";
import { FROM, pairLayout } from "./_pair_layout.ts";
import { readPairList } from "./_pair_list.ts";
import { pairMatrix } from "./_pair_matrix.ts";
import { ifItFits } from "./_square_layout.ts";
import type { MatrixFile, MatrixOptions } from "./matrix_file.ts";

type LongSquare = Omit<Table, "cells"> & Required<Pick<Table, "pairwise">> & { readonly matrix: DenseMatrix };

const DISTANCE =
  /distance|dissimilar|(^|[^a-z])(dist|km|miles|(kilo)?met(er|re)s|minutes|seconds|duration|rmsd)($|[^a-z])/i;
const SIMILARITY = /similarity|correlation|tanimoto/i;
/** Two ids and a value, and perhaps an index. */
const WIDTHS = [3, 4];

/** `values` says what range the numbers may have, where that differs from how the pairs are laid out. */
export function fromPairs(
  source: Source,
  grid: Grid,
  options: MatrixOptions,
  values: MatrixOptions["holds"] = options.holds,
): MatrixFile | undefined {
  const noted = source.notes.length;
  const layout = pairLayout(source, grid, options);
  if (!layout) {
    // The reader of wide tables makes its own notes.
    source.notes.length = noted;
    return undefined;
  }
  const { header, from, to, value } = layout;
  if (value === undefined && (options.holds === "distances" || options.holds === "probabilities")) {
    throw source.error(`the pairs need a column of ${options.holds}`, layout.firstLine);
  }
  const list = readPairList(source, grid, layout, { holds: values });
  const read = pairMatrix(source, list, options);
  const title = (j: number): string => header?.[j] ? describe(header[j]) : `column ${j + 1}`;
  const summary = source.summary([
    `${list.lines.length} pairs`,
    `${read.matrix.rows} rows from ${title(from)}, ${read.matrix.columns} columns from ${title(to)}`,
    ...value === undefined ? [] : [`values from ${title(value)}`],
  ]);
  return { ...read, pairs: true, summary, warnings: source.warnings };
}

/** The square that a long table stands for, if it lists every pair of one set and `pairwise` or its header says of what. */
export function longSquare(
  source: Source,
  grid: Grid,
  options: TableOptions,
): LongSquare | undefined {
  const stated = options.pairwise === "distances" || options.pairwise === "similarities" ? options.pairwise : undefined;
  if (options.keep?.length || options.label !== undefined) return undefined;
  const trial = new Source(source.bytes, source.options);
  trial.notes.push(...source.notes);
  const top = ifItFits(() => belowTitle(trial, grid));
  if (!top || !WIDTHS.includes(top.width)) return undefined;
  // Telling long from wide takes a pass over the rows, which most tables are spared.
  const hinted = top.rows[0].cells.some((cell) => [FROM, DISTANCE, SIMILARITY].some((name) => name.test(cell)));
  if (!stated && !hinted) return undefined;
  const { columns, ignore, index } = options;
  const asPairs = { holds: "distances", square: true, columns, ignore, index } as const;
  const layout = ifItFits(() => pairLayout(trial, grid, asPairs));
  if (layout?.value === undefined) return undefined;
  const name = layout.header?.[layout.value] ?? "";
  const pairwise = stated ?? (DISTANCE.test(name) ? "distances" : SIMILARITY.test(name) ? "similarities" : undefined);
  const read = (): MatrixFile | undefined => fromPairs(trial, grid, asPairs, pairwise);
  const { matrix, labels = [], columnLabels = [], summary = "" } = (stated ? read() : ifItFits(read)) ?? {};
  const oneSet = labels.join("\0") === columnLabels.join("\0");
  // Pairs that are only some of all may be no pairs at all, unless the header names their ends.
  if (!matrix && !(pairwise && FROM.test(layout.header?.[layout.from] ?? ""))) return undefined;
  if (!matrix || !("data" in matrix) || !oneSet || !pairwise) {
    const remedy = pairwise
      ? `give it as ${pairwise} in a problem file`
      : 'set pairwise to "distances" or "similarities"';
    source.warn(`its rows may be pairs, but are read as features; to choose among the things paired, ${remedy}`);
    return undefined;
  }
  const { rows, data } = matrix;
  const diagonal = range(rows).map((i) => i * rows + i);
  // A thing that is not paired with itself was put at 0, which suits only distances.
  if (pairwise === "similarities" && diagonal.every((k) => !data[k])) { for (const k of diagonal) data[k] = NaN; }
  return { matrix, labels, pairwise, summary, warnings: trial.warnings, kept: [] };
}
