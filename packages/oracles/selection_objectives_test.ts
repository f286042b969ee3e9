import assert from "node:assert/strict";
import { type IndexSet, MemoryError, Random, type SetFunction } from "@submax/core";
import { determinant } from "ml-matrix";
import { assertClose, times, toSparse, total } from "../../tests/support.ts";
import * as o from "./mod.ts";
import { toSimilarity } from "./similarity/_similarity.ts";

const dot = (a: number[], b: number[]) => total(a.map((x, c) => x * b[c]));
const distance = (a: number[], b: number[]) => Math.hypot(...a.map((x, c) => x - b[c]));
const SIMILARITIES = {
  cosine: (a: number[], b: number[]) => dot(a, b) / Math.hypot(...a) / Math.hypot(...b) || 0,
  rbf: (a: number[], b: number[]) => Math.exp(-0.1 * distance(a, b) ** 2),
  euclidean: (a: number[], b: number[]) => 1 / (1 + distance(a, b)),
};
const NAMES = ["cosine", "rbf", "euclidean"] as const;

/** With a zero row, a repeated row, a tiny one and a huge one. */
function rows(n: number, d: number, random: Random): number[][] {
  const made = times(n, (i) => times(d, () => random.normal() * ([0, 1, 1, 1e-9, 1e4][i] ?? 1)));
  return made.with(2, made[1]);
}

/** Walks at random, and holds values, gains, screens and the ceiling to the definition. */
function assertMatches(f: SetFunction, definition: (set: IndexSet) => number): void {
  const random = new Random(3), state = f.incremental!(), bound = new Float64Array(1);
  let set: number[] = [];
  for (let step = 0; step < 14; step++) {
    const i = step < 5 ? step : random.integer(f.dimension), before = definition(set), tolerance = 1e-9 * (1 + before);
    assertClose(f.value(set) as number, before, tolerance);
    assert.ok(before <= (f.ceiling ?? Infinity) + tolerance);
    if (set.includes(i)) continue;
    assertClose(state.gain(i), definition([...set, i]) - before, tolerance);
    state.screen?.bounds([i], bound);
    if (state.screen) assert.ok(bound[0] >= state.gain(i));
    state.add(i), set.push(i);
    if (state.remove && step % 3 === 2) state.remove(set[1]), set = set.toSpliced(1, 1);
  }
}

Deno.test("objectives on similarities match their definitions, from features and from kernels", () => {
  const features = rows(203, 27, new Random(1)), all = times(203, (j) => j);
  for (const similarity of NAMES) {
    const K = features.map((a) => features.map((b) => SIMILARITIES[similarity](a, b)));
    const plus = (set: IndexSet, j: number) => total(set.map((i) => Math.max(0, K[i][j])));
    const caps = all.map((j) => 0.02 * plus(all, j)),
      given = { features, similarity, gamma: similarity === "rbf" ? 0.1 : undefined };
    for (const options of [given, { ...given, simd: false }, { kernel: K }, { kernel: toSparse(K) }]) {
      assertMatches(
        o.facilityLocation(options),
        (set) => total(all.map((j) => Math.max(0, ...set.map((i) => K[i][j])))),
      );
      assertMatches(
        o.logDet(options),
        (set) => set.length && Math.log(determinant(set.map((i) => set.map((j) => K[i][j] + +(i === j))))),
      );
      assertMatches(
        o.saturatedCoverage({ ...options, saturation: 0.02 }),
        (set) => total(all.map((j) => Math.min(plus(set, j), caps[j]))),
      );
      assertMatches(
        o.graphCut({ ...options, penalty: 0.7 }),
        (set) => total(all.map((j) => plus(set, j))) - 0.7 * total(set.map((j) => plus(set, j))),
      );
    }
  }
});

Deno.test("the other set objectives match their definitions", () => {
  const random = new Random(2),
    X = times(20, () => times(6, () => random.integer(2) * random.uniform())),
    columns = times(6, (j) => j);
  const sums = (set: IndexSet) => columns.map((j) => total(set.map((i) => X[i][j])));
  const sqrt = (set: IndexSet) => total(sums(set).map(Math.sqrt)),
    cover = (set: IndexSet) => total(columns.filter((j) => sums(set)[j]));
  assertMatches(o.featureBased({ features: toSparse(X) }), sqrt);
  assertMatches(o.featureBased({ features: X, concave: "log" }), (set) => total(sums(set).map(Math.log1p)));
  assertMatches(
    o.featureBased({ features: X, concave: "saturating", cap: 2 }),
    (set) => total(sums(set).map((x) => Math.min(2, x))),
  );
  assertMatches(o.setCover({ covers: X, weights: columns }), cover);
  const sets = X.map((row) => columns.filter((j) => row[j])), targets = X.slice(0, 3);
  assertMatches(
    o.setCover({ sets: sets.map((set) => set.map((j) => 1e8 * j)) }),
    (set) => sums(set).filter(Boolean).length,
  );
  const nearest = (set: IndexSet) =>
    total(targets.map((b) => Math.max(0, ...set.map((i) => SIMILARITIES.cosine(X[i], b)))));
  const parts = [{ objective: o.facilityLocation({ features: X, represent: targets }), weight: 3 }, {
    objective: o.featureBased({ features: X }),
  }];
  assertMatches(o.mixture({ parts }), (set) => 3 * nearest(set) + sqrt(set));
  const cut = (set: IndexSet) => total(sets.map((_, i) => +(set.includes(i) !== set.includes((i + 1) % 20))));
  assertMatches(
    o.graphCut({ graph: { nodeCount: 20, sources: times(20, (i) => i), targets: times(20, (i) => (i + 1) % 20) } }),
    cut,
  );
});

Deno.test("SIMD, threads and plain TypeScript give tight upper bounds, cached or not", async () => {
  const features = rows(4500, 9, new Random(4)).slice(5),
    some = times(41, (i) => 100 * i),
    floor = new Uint16Array(features.length).fill(6553);
  for (const similarity of NAMES) {
    const results: Float64Array[] = [];
    for (const settings of [{ simd: false }, { threads: 1 }, { threads: 3, maxMemory: 3e6 }]) {
      const kernel = toSimilarity({ features, similarity, ...settings }), out = new Float64Array(some.length);
      // Repeats give the workers time to start and take tasks.
      for (let repeat = 0; repeat < (settings.threads === 3 ? 12 : 2); repeat++) {
        kernel.screen!().excess(some, floor, out);
        if (settings.threads) assert.deepEqual(out, results[1] ?? out);
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
      some.forEach((i, k) => {
        const above = new Set(kernel.screen!().above(i, floor)),
          over = Array.from(kernel.row(i).values, (x) => Math.max(0, x - 6553 / 65532));
        assert.ok(over.every((x, j) => !x || above.has(j)));
        assert.ok(out[k] >= total(over) && out[k] <= 1.01 * total(over), `${similarity}: ${out[k]} for ${total(over)}`);
      });
      results.push(out);
    }
    results[0].forEach((bound, k) => assertClose(bound, results[1][k], similarity === "cosine" ? 0 : 1e-4 * bound));
  }
});

Deno.test("a sketch estimates each gain from a sample, and gives sampled rows no advantage", () => {
  // The rows are far apart, so each represents only itself.
  const apart = o.facilityLocation({ features: times(25_000, (i) => [100 * i]), similarity: "rbf", gamma: 1 });
  const state = apart.sketch!(5, new Random(1))!.incremental!();
  assert.deepEqual(times(30, state.gain), times(30, () => 0));
  const quarters = o.facilityLocation({ features: times(25_000, (i) => i % 4 ? [1, 0] : [0, 1]) });
  const sketch = quarters.sketch!(5, new Random(1))!;
  assertClose((sketch.value([1]) as number) / (sketch.value([0]) as number), 3, 0.3);
});

Deno.test("cascade samples agree with the exact spread over all live-edge graphs", () => {
  const edges = [[0, 1], [0, 2], [1, 2], [2, 3], [3, 1], [4, 3], [2, 4]], weights = [0.5, 0.2, 0.7, 0.4, 0.3, 0.4, 0.9];
  const graph = {
    nodeCount: 6,
    sources: edges.map(([a]) => a),
    targets: edges.map(([, b]) => b),
    weights,
    directed: true,
  };
  const into = (v: number) => times(7, (e) => e).filter((e) => edges[e][1] === v);
  for (const model of ["independent-cascade", "linear-threshold"] as const) {
    for (const probability of ["weights", "weighted-cascade", 0.3] as const) {
      const p = edges.map(([, v], e) =>
        probability === "weights" ? weights[e] : probability === 0.3 ? 0.3 : 1 / into(v).length
      );
      const exact = total(times(128, (mask) => {
        const live = (e: number) => mask >> e & 1, reached = new Set([0, 5]);
        for (const v of reached) edges.forEach(([a, b], e) => live(e) && a === v && reached.add(b));
        const chances = model === "independent-cascade"
          ? p.map((chance, e) => live(e) ? chance : 1 - chance)
          : times(6, (v) =>
            [1 - total(into(v).map((e) => p[e])), p[into(v).find(live)!]][into(v).filter(live).length] ?? 0);
        return reached.size * chances.reduce((a, b) => a * b);
      }));
      const f = o.cascadeInfluence({ graph, model, probability, samples: 20_000 }),
        fresh = f.assess!([0, 5], f.value([0, 5]));
      assertClose(f.value([0, 5]), exact, 0.08);
      assertClose(fresh.value, exact, 4 * fresh.standardError);
      assert.ok(fresh.upperBound! >= exact && fresh.upperBound! < 1.06 * exact && fresh.value !== f.value([0, 5]));
    }
  }
});

Deno.test("the continuous objectives match closed forms and differences", () => {
  const A = [[0.1, 0.5], [0.7, 0], [0.3, 0.2]], x = Float64Array.of(0.5, 2, 1), slopes = new Float64Array(3);
  const information = times(
    2,
    (a) => times(2, (b) => +(a === b) + total(A.map((row, i) => x[i] * row[a] * row[b] / 2))),
  );
  const allocation = o.budgetAllocation({ probabilities: A }), design = o.dOptimal({ features: A, ridge: 2 });
  assertClose(allocation.value(x), 2 - 0.9 ** 0.5 * 0.09 * 0.7 - 0.5 ** 0.5 * 0.8);
  assertClose(design.value(x), Math.log(determinant(information)));
  for (const f of [allocation, design]) {
    f.gradient!(x, slopes);
    slopes.forEach((slope, i) => assertClose(slope, (f.value(x.with(i, x[i] + 1e-7)) - f.value(x)) / 1e-7, 1e-6));
  }
});

Deno.test("a bad kernel is named, rounding is accepted, and a job too large is refused", () => {
  assert.throws(() => o.facilityLocation({ kernel: [[1, 0, 0], [0, 1, 0]] }), /not square/);
  assert.equal(o.facilityLocation({ kernel: [[1, 0, 2], [0, 1, 0]], rectangular: true }).value([0]), 3);
  assert.throws(() => o.logDet({ kernel: [[1, 0.5], [0.2, 1]] }), /not symmetric/);
  assert.throws(
    () => o.logDet({ kernel: [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]] }),
    /not positive semidefinite/,
  );
  assert.throws(() => o.featureBased({ features: [[1, -1]] }), /features\[0\]\[1\]/);
  const features = rows(80, 3, new Random(5)),
    kernel = features.map((a) => features.map((b) => +SIMILARITIES.cosine(a, b).toFixed(4)));
  assertClose(o.logDet({ kernel }).value([5, 6, 7]), o.logDet({ features }).value([5, 6, 7]), 1e-3);
  assert.throws(() => o.logDet({ features, maxMemory: 12_800 }).reserve!(11), /choose at most 10 /);
  assert.throws(
    () => o.cascadeInfluence({ graph: { nodeCount: 2, sources: [0], targets: [1] }, samples: 1e12 }),
    MemoryError,
  );
});
