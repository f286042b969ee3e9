// A part of a table, such as a class or a shard, and the objective on that part alone.
import type { BitMatrix, DenseMatrix, Immediate, SetFunction } from "@submax/core";
import { bytesPerRow, noBits, range, sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { groupBy } from "../_helpers.ts";
import { Inputs } from "../inputs/_inputs.ts";
import { wordsOf } from "../inputs/_text_rows.ts";
import { buildObjective } from "../kinds/_objectives.ts";
import type { PartSpec } from "../spec.ts";

/** Some rows, with all that an objective needs to know of them. */
export interface Rows extends Pick<Table, "matrix" | "names" | "categories" | "labels" | "bits"> {
  readonly weights?: number[];
  readonly classes?: string[];
}

export interface DenseRows extends Rows {
  readonly matrix: DenseMatrix;
}

/** Single precision is kept, since it halves the memory. */
function floatsLike(matrices: readonly DenseMatrix[], length: number): Float32Array | Float64Array {
  return matrices.every(({ data }) => data instanceof Float32Array)
    ? new Float32Array(length)
    : new Float64Array(length);
}

function pickMatrix(matrix: Table["matrix"], wanted: readonly number[]): Table["matrix"] {
  const { columns } = matrix;
  const rows = wanted.length;
  if ("data" in matrix) {
    const data = floatsLike([matrix], rows * columns);
    for (const [k, i] of wanted.entries()) data.set(matrix.data.subarray(i * columns, (i + 1) * columns), k * columns);
    return { rows, columns, data };
  }
  const starts = new Int32Array(rows + 1);
  for (const [k, i] of wanted.entries()) starts[k + 1] = starts[k] + matrix.starts[i + 1] - matrix.starts[i];
  const indices = new Int32Array(starts[rows]);
  const values = new Float64Array(starts[rows]);
  for (const [k, i] of wanted.entries()) {
    indices.set(matrix.indices.subarray(matrix.starts[i], matrix.starts[i + 1]), starts[k]);
    values.set(matrix.values.subarray(matrix.starts[i], matrix.starts[i + 1]), starts[k]);
  }
  const empty = range(rows).filter((k) => starts[k] === starts[k + 1]);
  return { ...matrix, rows, starts, indices, values, ...wordsOf({ matrix }) && { empty } };
}

function pickBits({ columns, bytes }: BitMatrix, wanted: readonly number[]): BitMatrix {
  const width = bytesPerRow(columns);
  const picked = noBits(wanted.length, columns);
  for (const [k, i] of wanted.entries()) picked.bytes.set(bytes.subarray(i * width, (i + 1) * width), k * width);
  return picked;
}

export function pickRows(rows: DenseRows, wanted: readonly number[]): DenseRows;
export function pickRows(rows: Rows, wanted: readonly number[]): Rows;
export function pickRows(rows: Rows, wanted: readonly number[]): Rows {
  const pick = <T>(cells: readonly T[]): T[] => wanted.map((i) => cells[i]);
  return {
    matrix: pickMatrix(rows.matrix, wanted),
    ...rows.bits && { bits: pickBits(rows.bits, wanted) },
    names: rows.names,
    categories: rows.categories?.map(({ name, cells }) => ({ name, cells: pick(cells) })),
    labels: rows.labels && pick(rows.labels),
    weights: rows.weights && pick(rows.weights),
    classes: rows.classes && pick(rows.classes),
  };
}

export function weightsOf({ matrix, weights }: Rows): number[] {
  return weights ?? range(matrix.rows).fill(1);
}

/** The rows of each class. Rows without classes are all of one. */
export function byClass({ matrix, classes }: Rows): Map<string, number[]> {
  return groupBy(range(matrix.rows), (row) => classes?.[row] ?? "");
}

/** Parts with the same columns, one under another. */
export function joinRows(parts: readonly DenseRows[]): DenseRows {
  const [{ names, categories, classes, matrix: { columns } }] = parts;
  const matrices = parts.map(({ matrix }) => matrix);
  const rows = sum(matrices.map((matrix) => matrix.rows));
  const data = floatsLike(matrices, rows * columns);
  let at = 0;
  for (const matrix of matrices) {
    data.set(matrix.data, at);
    at += matrix.data.length;
  }
  const labelsOf = ({ labels, matrix }: Rows): string[] => labels ?? new Array(matrix.rows).fill("");
  return {
    matrix: { rows, columns, data },
    names,
    categories: categories?.map(({ name }, c) => ({ name, cells: parts.flatMap((part) => part.categories![c].cells) })),
    labels: parts.some((part) => part.labels) ? parts.flatMap(labelsOf) : undefined,
    weights: parts.some((part) => part.weights) ? parts.flatMap(weightsOf) : undefined,
    classes: classes && parts.flatMap((part) => part.classes!),
  };
}

/** The objective of a spec, with these rows in place of its `features` and `weights`. */
export async function objectiveOn(spec: PartSpec, rows: Rows, maxMemory: number): Promise<Immediate<SetFunction>> {
  const inputs = new Inputs({ maxMemory });
  const features = { path: rows.classes ? `the class ${JSON.stringify(rows.classes[0])}` : "the rows" };
  inputs.adopt(features, { ...rows, labels: undefined, kept: [], summary: "", cells: () => [] });
  const { objective } = await buildObjective({ objective: { ...spec, features, weights: rows.weights } }, inputs);
  return objective as Immediate<SetFunction>;
}
