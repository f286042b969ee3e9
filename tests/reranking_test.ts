import { uniformMatroid } from "@submax/constraints";
import { InputError, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { facilityLocation, graphCut, logDet } from "@submax/oracles";
import assert from "node:assert/strict";

const constraint = uniformMatroid({ k: 10 });

Deno.test("no hits give an empty answer, but an empty table without a search is an error", async () => {
  for (const make of [logDet, facilityLocation, graphCut]) {
    for (const search of [{ query: [[1, 2]] }, { relevance: [] }]) {
      const { selected, value } = await maximize({ objective: make({ features: [], ...search }), constraint });
      assert.deepEqual([selected, value], [[], 0]);
    }
    assert.throws(() => make({ features: [] }), InputError);
    assert.throws(() => make({ features: [], relevance: [1] }), InputError);
  }
});

Deno.test("re-ranking is no worse than greedy, for a few times its queries", async () => {
  const random = new Random(1);
  const [query, ...features] = range(201).map(() => range(384).map(() => 0.5 + random.normal()));
  for (const make of [logDet, facilityLocation, graphCut]) {
    const objective = make({ features, query: [query], diversity: 0.5 });
    const greedy = await maximize({ objective, constraint, algorithm: "lazy-greedy" });
    const { value, queries } = await maximize({ objective, constraint });
    assert.ok(value >= greedy.value - 1e-9);
    assert.ok(queries < 10 * greedy.queries, `${queries} queries`);
  }
});

Deno.test("the top hit comes once, as it would without its copies", async () => {
  const random = new Random(2);
  const near = (row: number[], noise: number): number[] => row.map((cell) => cell + noise * random.normal());
  const query = near(range(24).fill(0), 1);
  const rows = [near(query, 0.2), ...range(40).map(() => near(query, 1.5))];
  const scores = rows.map((_, i) => i ? 0.7 * random.uniform() : 1);
  const isTop = (i: number): boolean => i === 0 || i >= rows.length;
  for (const noise of [0, 1e-3]) {
    const features = [...rows, ...range(6).map(() => near(rows[0], noise))];
    const relevance = features.map((_, i) => scores[i] ?? 1 - noise);
    const searches = [0, 0.3, 0.5, 0.9].flatMap((diversity) => [
      [{ query: [query], diversity }, { query: [query], diversity }],
      [{ relevance, diversity }, { relevance: scores, diversity }],
    ]);
    for (const make of [logDet, facilityLocation, graphCut]) {
      for (const [search, plain] of [...searches, [{ query: [query] }, { query: [query] }]]) {
        const { selected } = await maximize({ objective: make({ features, ...search }), constraint });
        const without = await maximize({ objective: make({ features: rows, ...plain }), constraint });
        const what = `${make.name} ${noise} ${JSON.stringify(search).slice(-20)}: ${selected}`;
        assert.ok(selected.filter(isTop).length <= 1, what);
        if (without.selected.includes(0)) assert.ok(selected.some(isTop), what);
      }
    }
  }
});

Deno.test("copies do not fill spare places, and one stands in for an excluded original", async () => {
  const features = [[1, 0], [1, 0], [1, 0], [0, 1], [0, 1]];
  const kernel = features.map((a) => features.map((b) => +(a[0] === b[0])));
  for (const rows of [{ features }, { kernel }]) {
    for (const make of [logDet, facilityLocation, graphCut]) {
      const objective = make({ ...rows, relevance: [8, 9, 7, 2, 1], diversity: 0.2 });
      assert.deepEqual((await maximize({ objective, constraint })).selected.toSorted(), [1, 3]);
      assert.deepEqual((await maximize({ objective, constraint, exclude: [1] })).selected.toSorted(), [0, 3]);
    }
  }
});

Deno.test("with copies, gains are differences of values, they diminish, and bounds hold", async () => {
  const random = new Random(3);
  const sets = range(2 ** 7).map((mask) => range(7).filter((i) => mask >> i & 1));
  for (const round of range(12)) {
    const distinct = range(4).map(() => range(3).map(() => random.normal()));
    const features = range(7).map(() => distinct[random.integer(4)]);
    const make = [logDet, facilityLocation, graphCut][round % 3];
    const existing = round % 2 ? [[1, 1, 0]] : undefined;
    const f = make({
      features,
      existing,
      relevance: features.map(() => random.uniform()),
      diversity: random.uniform(),
    });
    for (const set of sets) {
      const state = f.incremental!();
      range(7).forEach((i) => state.add(i));
      const outside = range(7).filter((i) => !set.includes(i));
      outside.forEach((i) => state.remove!(i));
      for (const i of outside) {
        const gain = f.value([...set, i]) - f.value(set);
        assert.ok(Math.abs(state.gain(i) - gain) < 1e-9);
        assert.ok(gain <= f.value([...set.slice(1), i]) - f.value(set.slice(1)) + 1e-9);
      }
    }
    const best = Math.max(...sets.filter(({ length }) => length <= 3).map((set) => f.value(set)));
    const { upperBound } = await maximize({ objective: f, constraint: uniformMatroid({ k: 3 }) });
    assert.ok((upperBound ?? Infinity) >= best - 1e-9);
  }
});

Deno.test("among thousands of rows, each of the best hits comes once", async () => {
  const random = new Random(4);
  const rows = range(3000).map(() => range(32).map(() => random.normal()));
  const nearly = (row: number[]): number[] => row.map((cell) => cell + 1e-3 * random.normal());
  const features = [...rows, ...rows.map(nearly), ...range(1500).map(() => rows[0])];
  const objective = logDet({ features: features.slice(0, 6000), query: [rows[0]], diversity: 0 });
  const crowded = logDet({ features, query: [rows[0]], diversity: 0 });
  for (const f of [objective, crowded]) {
    const { selected } = await maximize({ objective: f, constraint });
    const distinct = new Set(selected.map((i) => i < 6000 ? i % 3000 : 0));
    assert.deepEqual([distinct.size, distinct.has(0)], [10, true]);
  }
});
