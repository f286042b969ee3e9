import type { SparseMatrix } from "@submax/core";
import { Cholesky, range } from "@submax/core/internal";

/** Nodes are eliminated one by one up to this degree. Past it, the dense factorization of the rest is the faster. */
const SPARSE_DEGREE = 32;
/** The arithmetic steps that an update of a hash map is worth. */
const MAP_WORK = 80;

/** What is left of a symmetric matrix: its diagonal, and the other entries of each row that is not yet eliminated. */
interface Remainder {
  readonly diagonal: Float64Array;
  readonly rows: Map<number, Map<number, number>>;
}

function eliminate({ diagonal, rows }: Remainder, pivot: number): void {
  const root = Math.sqrt(diagonal[pivot]);
  const column = Array.from(rows.get(pivot)!, ([i, entry]) => ({ i, factor: entry / root }));
  rows.delete(pivot);
  for (const { i, factor } of column) {
    const row = rows.get(i)!;
    row.delete(pivot);
    diagonal[i] -= factor * factor;
    for (const other of column) {
      if (other.i !== i) row.set(other.i, (row.get(other.i) ?? 0) - factor * other.factor);
    }
  }
}

/** Eliminates the rows of low degree, the lowest first, and says whether all their pivots were positive. */
function* eliminateSparse(remainder: Remainder): Generator<number, boolean> {
  for (let degree = 1; degree <= SPARSE_DEGREE; degree++) {
    for (const [pivot, { size }] of remainder.rows) {
      if (size > degree) continue;
      if (!(remainder.diagonal[pivot] > 0)) return false;
      eliminate(remainder, pivot);
      yield MAP_WORK * (1 + size * size);
    }
  }
  return true;
}

function lowerTriangleOf({ rows, starts, indices, values }: SparseMatrix): Float64Array[] {
  return range(rows).map((i) => {
    const row = new Float64Array(i + 1);
    for (let k = starts[i]; k < starts[i + 1]; k++) if (indices[k] < i) row[indices[k]] = values[k];
    row[i] = 1;
    return row;
  });
}

/** The work of factoring a dense matrix of this size. */
export function denseWork(size: number): number {
  return size ** 3 / 6;
}

/**
 * Whether I + `matrix` has a Cholesky factor in floating point. `matrix` is symmetric with nothing on its diagonal.
 * If it has, no eigenvalue of I + `matrix` is below −{@linkcode factorError} (Higham, Accuracy and Stability of
 * Numerical Algorithms, theorem 10.5). Undefined if the dense part would take more than `mostWork`.
 */
export function* hasCholeskyFactor(matrix: SparseMatrix, mostWork: number): Generator<number, boolean | undefined> {
  const { rows: size, starts, indices, values } = matrix;
  if (range(size).every((i) => starts[i + 1] - starts[i] > SPARSE_DEGREE)) {
    return denseWork(size) > mostWork ? undefined : yield* new Cholesky().appendAll(lowerTriangleOf(matrix));
  }
  const remainder: Remainder = { diagonal: new Float64Array(size).fill(1), rows: new Map() };
  for (let i = 0; i < size; i++) {
    const row = new Map<number, number>();
    for (let k = starts[i]; k < starts[i + 1]; k++) row.set(indices[k], values[k]);
    remainder.rows.set(i, row);
    yield MAP_WORK * (1 + row.size);
  }
  if (!(yield* eliminateSparse(remainder))) return false;
  if (denseWork(remainder.rows.size) > mostWork) return undefined;
  const places = new Map([...remainder.rows.keys()].map((i, place) => [i, place]));
  const lower = Array.from(remainder.rows, ([i, entries], place) => {
    const row = new Float64Array(place + 1);
    for (const [j, entry] of entries) if (places.get(j)! < place) row[places.get(j)!] = entry;
    row[place] = remainder.diagonal[i];
    return row;
  });
  return yield* new Cholesky().appendAll(lower);
}

/** Bounds the norm of the factorization's backward error, with room for a few roundings in each entry. */
export function factorError(size: number): number {
  return 2 * size * (size + 10) * Number.EPSILON;
}
