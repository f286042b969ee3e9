// What an objective takes from the whole table. It is settled first, so that all parts measure alike.
import type { DenseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import type { PartSpec } from "../spec.ts";
import type { Rows } from "./_rows.ts";

/** Of the cells that a column has. `squares` is the sum of their squared distances to the mean. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  readonly squares: number;
}

const NO_CELLS: Moments = { count: 0, mean: 0, squares: 0 };

/** Chan's update, which keeps a constant column's squares at exactly 0. */
export function joinMoments(a: Moments, b: Moments): Moments {
  if (!a.count || !b.count) return a.count ? a : b;
  const count = a.count + b.count;
  const step = b.mean - a.mean;
  const between = step ** 2 * a.count * b.count / count;
  return { count, mean: a.mean + step * b.count / count, squares: a.squares + b.squares + between };
}

export function momentsOf(matrix: Table["matrix"]): Moments[] {
  const { rows, columns } = matrix;
  const counts = new Float64Array(columns);
  const means = new Float64Array(columns);
  const squares = new Float64Array(columns);
  const dense = "data" in matrix;
  const cells = dense ? matrix.data : matrix.values;
  for (let k = 0; k < cells.length; k++) {
    if (Number.isNaN(cells[k])) continue;
    const c = dense ? k % columns : matrix.indices[k];
    const step = cells[k] - means[c];
    counts[c]++;
    means[c] += step / counts[c];
    squares[c] += step * (cells[k] - means[c]);
  }
  return range(columns).map((c) => {
    const zeros = { ...NO_CELLS, count: dense ? 0 : rows - counts[c] };
    return joinMoments({ count: counts[c], mean: means[c], squares: squares[c] }, zeros);
  });
}

/** Whether the rows must go through {@linkcode inZScores} before the settled objective gets them. */
export function needsZScores({ metric, rescale }: PartSpec): boolean {
  return metric === "mixed" && rescale !== false;
}

/** The spec, with nothing left that a part would fit to its own rows. */
export function settled(spec: PartSpec, moments: readonly Moments[]): PartSpec {
  if (spec.metric === "mixed") return { ...spec, rescale: false };
  if (spec.similarity !== "rbf" || spec.gamma !== undefined) return spec;
  const variance = sum(moments.map(({ count, squares }) => squares / count));
  return { ...spec, gamma: variance > 0 ? 1 / variance : 1 };
}

/** A column that does not vary becomes 0, also where it is missing, since it tells no rows apart. */
export function inZScores<R extends Rows & { matrix: DenseMatrix }>(rows: R, moments: readonly Moments[]): R {
  const { columns, data: cells } = rows.matrix;
  const data = new Float64Array(cells.length);
  for (const [c, { count, mean, squares }] of moments.entries()) {
    const deviation = Math.sqrt(squares / count);
    if (!(deviation > 0)) continue;
    for (let k = c; k < data.length; k += columns) data[k] = (cells[k] - mean) / deviation;
  }
  return { ...rows, matrix: { ...rows.matrix, data } };
}
