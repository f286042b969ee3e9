// Plain, slow definitions that the packages' tests compare against.
import assert from "node:assert/strict";
import { graphicMatroid, laminarMatroid, matroid, partitionMatroid, uniformMatroid } from "@submax/constraints";
import type { IndexSet, Matroid, Query, Random, Search, SparseMatrix } from "@submax/core";

export function times<T>(count: number, make: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

/** Each row descends, since no order is promised. */
export function toSparse(matrix: number[][]): SparseMatrix {
  const lists = matrix.map((row) => row.flatMap((x, j) => x ? [j] : []).reverse());
  return {
    rows: matrix.length,
    columns: matrix[0].length,
    starts: Int32Array.from(times(matrix.length + 1, (i) => lists.slice(0, i).flat().length)),
    indices: Int32Array.from(lists.flat()),
    values: Float64Array.from(lists.flatMap((list, i) => list.map((j) => matrix[i][j]))),
  };
}

export function subsets(n: number): number[][] {
  return times(2 ** n, (mask) => times(n, (i) => i).filter((i) => mask >> i & 1));
}

export function assertClose(actual: number, expected: number, tolerance = 1e-9): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export function total(values: Iterable<number>): number {
  return [...values].reduce((a, b) => a + b, 0);
}

export function randomCover(n: number, random: Random, items = 2 * n): (set: IndexSet) => number {
  const weights = times(items, () => random.uniform());
  const sets = times(n, () => times(1 + random.integer(5), () => random.integer(items)));
  return (set) => total([...new Set(set.flatMap((i) => sets[i]))].sort().map((item) => weights[item]));
}

export function extensionOf(f: (set: IndexSet) => number, x: ArrayLike<number>): number {
  const chance = (set: number[]) => Array.from(x).reduce((p, share, i) => p * (set.includes(i) ? share : 1 - share), 1);
  return total(subsets(x.length).map((set) => chance(set) * f(set)));
}

/** Sets of vectors that are linearly independent over GF(2): a matroid that the product knows nothing about. */
export function binaryMatroid(vectors: number[]): Matroid {
  return {
    isIndependent(set) {
      const basis: number[] = [];
      for (const i of set) basis.push(basis.reduce((rest, vector) => Math.min(rest, rest ^ vector), vectors[i]));
      return !basis.includes(0);
    },
  };
}

export function randomMatroids(n: number, random: Random): Matroid[] {
  const all = times(n, (i) => i);
  return [
    uniformMatroid({ k: 1 + random.integer(4) }),
    partitionMatroid({ groups: times(n, () => random.integer(3)), capacities: times(3, () => random.integer(3)) }),
    laminarMatroid({
      dimension: n,
      limits: [{ elements: [0, 1], capacity: 1 }, { elements: all, capacity: 3 }, {
        elements: [0, 1, 2, 3],
        capacity: 2,
      }],
    }),
    graphicMatroid({ edges: times(n, () => [random.integer(5), random.integer(5)]) }),
    matroid(binaryMatroid(times(n, () => random.integer(8)))),
  ];
}

export function answer<Q extends Query, R>(search: Search<Q, R>, f: (query: Q) => number): R {
  let step = search.next();
  while (!step.done) step = search.next(Float64Array.from(step.value as Q[], (query) => f(query)));
  return step.value;
}
