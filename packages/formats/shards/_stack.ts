import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";

type Floats = Float32Array | Float64Array;

export function joinedFloats(parts: readonly Floats[]): Floats {
  if (parts.length === 1) return parts[0];
  const Numbers = parts.every((part) => part instanceof Float32Array) ? Float32Array : Float64Array;
  const all = new Numbers(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

function stackSparse(parts: readonly (DenseMatrix | SparseMatrix)[], rows: number, columns: number): SparseMatrix {
  const starts = [0];
  const indices: number[] = [];
  const values: number[] = [];
  for (const part of parts) {
    const dense = "data" in part;
    for (let i = 0; i < part.rows; i++) {
      const [from, to] = dense ? [i * part.columns, (i + 1) * part.columns] : [part.starts[i], part.starts[i + 1]];
      for (let k = from; k < to; k++) {
        const value = dense ? part.data[k] : part.values[k];
        if (!value) continue;
        indices.push(dense ? k - from : part.indices[k]);
        values.push(value);
      }
      starts.push(values.length);
    }
  }
  return {
    rows,
    columns,
    starts: Int32Array.from(starts),
    indices: Int32Array.from(indices),
    values: Float64Array.from(values),
  };
}

/** The matrices of these shards, each below the last. A sparse one may not show its last columns of zeros. */
export function stack(
  shards: readonly Source[],
  parts: readonly (DenseMatrix | SparseMatrix)[],
): DenseMatrix | SparseMatrix {
  const rows = sum(parts.map((part) => part.rows));
  const widest = parts.reduce((most, part) => part.columns > most.columns ? part : most);
  const { columns } = widest;
  const odd = parts.findIndex((part) => "data" in part && part.columns !== columns);
  if (odd >= 0) {
    const other = shards[parts.indexOf(widest)].options.name;
    throw shards[odd].error(`it has ${parts[odd].columns} columns of numbers, but ${other} has ${columns}`);
  }
  const dense = parts.filter((part) => "data" in part);
  if (dense.length < parts.length) return stackSparse(parts, rows, columns);
  return { rows, columns, data: joinedFloats(dense.map(({ data }) => data)) };
}
