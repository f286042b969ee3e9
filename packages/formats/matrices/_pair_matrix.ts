// What the pairs that a long table does not list mean: reverses, an element with itself, and all the others.
import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe } from "@submax/core/internal";
import { isNumeric, listed } from "../decoding/_cells.ts";
import type { Source } from "../decoding/_source.ts";
import { distinctIds, type PairList, toSparse } from "./_pair_list.ts";
import type { MatrixFile, MatrixOptions } from "./matrix_file.ts";

type Labelled = Required<Pick<MatrixFile, "matrix" | "labels" | "columnLabels">>;

/** The most distances that `missing` may fill in: 2 GB of them. */
const MAX_FILLED = 2.5e8;

/** How many of a square matrix's entries are on its diagonal, have their reverse too, and lack it. */
function symmetryOf({ rows, starts, indices }: SparseMatrix): { own: number; mutual: number; single: number } {
  const counts = { own: 0, mutual: 0, single: 0 };
  // Rows are visited in ascending order, so each row's cursor only moves on.
  const next = starts.slice(0, rows);
  for (let i = 0; i < rows; i++) {
    for (const j of indices.subarray(starts[i], starts[i + 1])) {
      while (next[j] < starts[j + 1] && indices[next[j]] < i) next[j]++;
      const reversed = next[j] < starts[j + 1] && indices[next[j]] === i;
      counts[i === j ? "own" : reversed ? "mutual" : "single"]++;
    }
  }
  return counts;
}

function mirrored({ from, to, values, lines }: PairList): PairList {
  const twice = <T>(own: T[], reverse: T[]): T[] => own.concat(reverse.filter((_, k) => from[k] !== to[k]));
  return { from: twice(from, to), to: twice(to, from), values: twice(values, values), lines: twice(lines, lines) };
}

function overlaps({ from, to }: PairList): boolean {
  const firsts = new Set(from);
  return to.some((id) => firsts.has(id));
}

function rectangle(source: Source, list: PairList, repeated: MatrixOptions["repeated"]): Labelled {
  const [labels, columnLabels] = [distinctIds(source, list.from), distinctIds(source, list.to)];
  return { matrix: toSparse(source, list, [labels, columnLabels], repeated), labels, columnLabels };
}

function covers(source: Source, list: PairList, { weight }: MatrixOptions): Labelled {
  // Among times or distances, 0 is the best cover of all.
  const zero = list.values.indexOf(0);
  if (zero >= 0 && weight === undefined && list.values.some((value) => value !== 0 && value !== 1)) {
    const settle = "set weight to false if every pair is a cover, or to the column if 0 is none";
    throw source.error(`this pair has the value 0; ${settle}`, list.lines[zero]);
  }
  return rectangle(source, list, "max");
}

function kernel(source: Source, list: PairList, options: MatrixOptions): Labelled {
  const { repeated, diagonal } = options;
  if (options.symmetric === undefined && !overlaps(list)) {
    const settle = "if they are two sets, set rectangular in the objective, and if they are one, set symmetric to true";
    throw source.error(`no id is in both columns; ${settle}`);
  }
  const labels = distinctIds(source, list.from.concat(list.to));
  const { mutual, single } = symmetryOf(toSparse(source, list, [labels, labels], repeated));
  if (options.symmetric === undefined && mutual && single) {
    throw source.error(
      `${mutual / 2} pairs are listed both ways, and ${single} one way; set symmetric to true or false`,
    );
  }
  const symmetric = options.symmetric ?? single > 0;
  if (symmetric) source.notes.push("each pair also stands for its reverse");
  const { from, to, values, lines } = symmetric ? mirrored(list) : list;
  const withOwn = new Set(from.filter((id, k) => id === to[k]));
  const lacking = labels.filter((id) => !withOwn.has(id));
  if (lacking.length && diagonal === undefined) {
    source.warn(`${listed(lacking)} have no similarity to themselves; set diagonal to give them one, or to 0`);
  }
  const added = diagonal ? lacking : [];
  const whole = {
    from: from.concat(added),
    to: to.concat(added),
    values: values.concat(added.map(() => diagonal!)),
    lines,
  };
  return { matrix: toSparse(source, whole, [labels, labels], repeated), labels, columnLabels: labels };
}

/** Fills in distances. `sameIds` says that a row and a column with one id are one place. */
function filled(source: Source, listedPairs: Labelled, sameIds: boolean, missing?: number): Labelled {
  const { labels, columnLabels } = listedPairs;
  const { rows, columns, starts, indices, values } = listedPairs.matrix as SparseMatrix;
  const columnOf = new Map(sameIds ? columnLabels.map((id, j) => [id, j]) : []);
  for (let i = 0; i < rows && missing === undefined; i++) {
    const present = new Set(indices.subarray(starts[i], starts[i + 1])).add(
      columnOf.get(labels[i]) ?? indices[starts[i]],
    );
    const lacking = columnLabels.filter((_, j) => !present.has(j));
    if (!lacking.length) continue;
    const settle = "list every pair, or set missing to the distance of those that are not listed";
    throw source.error(`there is no distance from ${describe(labels[i])} to ${listed(lacking)}; ${settle}`);
  }
  if (rows * columns - values.length > MAX_FILLED) {
    throw source.error(`its ${rows} by ${columns} distances are too many to fill in`);
  }
  const matrix: DenseMatrix = { rows, columns, data: new Float64Array(rows * columns).fill(missing ?? NaN) };
  for (let i = 0; i < rows; i++) {
    const own = columnOf.get(labels[i]);
    if (own !== undefined) matrix.data[i * columns + own] = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) matrix.data[i * columns + indices[k]] = values[k];
  }
  return { matrix, labels, columnLabels };
}

function distances(source: Source, list: PairList, options: MatrixOptions): Labelled {
  const { repeated, missing, symmetric } = options;
  if (missing !== undefined && !(missing > 0 && missing < Infinity)) {
    throw source.error(`missing must be a positive number, found ${describe(missing)}`);
  }
  const square = (pairs: PairList, labels: string[]): Labelled => ({
    matrix: toSparse(source, pairs, [labels, labels], repeated),
    labels,
    columnLabels: labels,
  });
  if (symmetric || overlaps(list)) {
    const ids = distinctIds(source, list.from.concat(list.to));
    const asListed = square(list, ids);
    const { own, mutual, single } = symmetryOf(asListed.matrix as SparseMatrix);
    const all = ids.length * (ids.length - 1);
    const evenDiagonal = own === 0 || own === ids.length;
    if (symmetric ?? (evenDiagonal && 2 * single === all)) {
      source.notes.push("each pair also stands for its reverse");
      return filled(source, square(mirrored(list), ids), true, missing);
    }
    if (evenDiagonal && mutual === all) return filled(source, asListed, true, missing);
    if (symmetric === undefined && missing !== undefined && single > 0) {
      throw source.error(
        "some ids are in both columns, and a pair may stand for its reverse; set symmetric to true or false",
      );
    }
  }
  // Site 1 and customer 1 need not be one place, unless no number is ever paired with itself.
  const both = rectangle(source, list, repeated);
  const oneSet = both.labels.join("\0") === both.columnLabels.join("\0") &&
    list.from.every((id, k) => id !== list.to[k]);
  return filled(source, both, oneSet || !both.labels.every(isNumeric), missing);
}

export function pairMatrix(source: Source, list: PairList, options: MatrixOptions): Labelled {
  const { holds, square, symmetric, missing, diagonal, repeated } = options;
  if (missing !== undefined && holds !== "distances") throw source.error("missing is only for distances");
  if (holds === "similarities" && (square || symmetric)) return kernel(source, list, options);
  if (diagonal !== undefined) throw source.error("diagonal is only for a square kernel");
  if (holds === "distances") return distances(source, list, options);
  const pairs = symmetric ? mirrored(list) : list;
  return holds === "covers" ? covers(source, pairs, options) : rectangle(source, pairs, repeated);
}
