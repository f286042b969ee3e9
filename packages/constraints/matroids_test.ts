import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { dot, indicator, matroidTracker, rowValue } from "@submax/core/internal";
import { assertClose, binaryMatroid, randomMatroids, subsets, times } from "../../tests/support.ts";
import { graphicMatroid, laminarMatroid, matroid, matroidPolytope, partitionMatroid, shrink } from "./mod.ts";

const n = 7;

Deno.test("linear oracles, rows and trackers of matroids agree with brute force", () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = new Random(seed);
    for (const m of randomMatroids(n, random)) {
      const weights = Float64Array.from(times(n, () => random.normal())), vertex = new Float64Array(n);
      matroidPolytope(m, { dimension: n }).maximizeLinear(weights, vertex);
      const values = subsets(n).filter((set) => m.isIndependent(set)).map((set) => dot(indicator(set, n), weights));
      assertClose(dot(vertex, weights), Math.max(...values));
      for (const set of m.rows ? subsets(n) : []) {
        assert.equal(m.rows!(n).every((row) => rowValue(row, indicator(set, n)) <= row.limit), m.isIndependent(set));
      }
      const tracker = matroidTracker(m), held = new Set<number>();
      for (const i of times(50, () => random.integer(n))) {
        if (held.delete(i)) tracker.remove(i);
        else {
          assert.equal(tracker.canAdd(i), m.isIndependent([...held, i]));
          if (tracker.canAdd(i)) tracker.add(i), held.add(i);
        }
      }
    }
  }
});

Deno.test("K′ of every matroid keeps δ from the boundary and meets every rank inequality", () => {
  for (let seed = 0; seed < 5; seed++) {
    const random = new Random(seed);
    for (const m of randomMatroids(n, random)) {
      const shrunk = shrink(matroidPolytope(m, { dimension: n }), { delta: 0.05 }), x = new Float64Array(n);
      shrunk.maximizeLinear(x.map(() => random.normal()), x);
      x.forEach((_, i) => x[i] += shrunk.origin[i]);
      x.forEach((value, i) => assert.ok(m.isIndependent([i]) ? Math.abs(value - 0.5) <= 0.45 + 1e-12 : value === 0));
      const independent = subsets(n).filter((set) => m.isIndependent(set));
      for (const set of subsets(n)) {
        const rank = Math.max(...independent.map((other) => other.filter((i) => set.includes(i)).length));
        assert.ok(dot(x, indicator(set, n)) <= rank + 1e-9);
      }
    }
  }
});

Deno.test("forests are the independent columns of the incidence matrix", () => {
  const random = new Random(3), edges = times(8, () => [random.integer(5), random.integer(5)]);
  const columns = binaryMatroid(edges.map(([a, b]) => (1 << a) ^ (1 << b)));
  for (const set of subsets(8)) assert.equal(graphicMatroid({ edges }).isIndependent(set), columns.isIndependent(set));
});

Deno.test("capacities go by label, by ascending label or by position", () => {
  for (const capacities of [{ 9: 0, 10: 1 }, [0, 1], times(11, (g) => +(g === 10))]) {
    const m = partitionMatroid({ groups: [10, 9], capacities });
    assert.deepEqual([m.isIndependent([0]), m.isIndependent([1])], [true, false]);
  }
});

Deno.test("bad matroids are named", () => {
  const limits = [{ elements: [0, 1], capacity: 1 }, { elements: [1, 2], capacity: 1 }];
  assert.throws(() => laminarMatroid({ dimension: 3, limits }), /limits\[1\] and limits\[0\] overlap/);
  assert.throws(() => partitionMatroid({ sizes: [2], capacities: 1.5 }), /whole number/);
  assert.throws(() => matroid({ isIndependent: () => Promise.resolve(true) as never }), /returned a promise/);
});
