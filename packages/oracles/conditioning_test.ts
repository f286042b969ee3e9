import { type Immediate, Random, type SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { determinant, Matrix } from "ml-matrix";
import assert from "node:assert/strict";
import { facilityLocation, graphCut, logDet, medoids, mixture } from "./mod.ts";
import { atOnce } from "./similarity/_neighbours.ts";

type Rows = number[][];
type Plain = (set: readonly number[]) => number;

const dot = (a: number[], b: number[]): number => sum(a.map((x, c) => x * b[c]));
const distance = (a: number[], b: number[]): number => Math.hypot(...a.map((x, c) => x - b[c]));
const MEASURES = {
  cosine: (a: number[], b: number[]) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)),
  rbf: (a: number[], b: number[]) => Math.exp(-0.2 * distance(a, b) ** 2),
  euclidean: (a: number[], b: number[]) => 1 / (1 + distance(a, b)),
};

function draw(random: Random, rows: number, columns: number, scale = 1): Rows {
  return range(rows).map(() => range(columns).map(() => scale * random.normal()));
}

function near(found: number, wanted: number, what: string, tolerance = 1e-9): void {
  assert.ok(Math.abs(found - wanted) <= tolerance * (1 + Math.abs(wanted)), `${what}: ${found}, not ${wanted}`);
}

/** Values, gains, their screen, swaps, lists and the ceiling, at a random set. */
function checkAgainst(f: Immediate<SetFunction>, plain: Plain, random: Random): void {
  const [leaver, ...others] = random.shuffle(range(f.dimension));
  const set = others.slice(0, 3);
  const outside = [leaver, ...others.slice(3, 8)];
  const value = plain(set);
  near(f.value([]), 0, "the empty set");
  near(f.value(set), value, "value");
  assert.ok(value <= (f.ceiling ?? Infinity) + 1e-9);
  const state = f.incremental!();
  for (const i of [leaver, ...set]) state.add(i);
  state.remove!(leaver);
  const bounds = new Float64Array(outside.length).fill(Infinity);
  state.screen?.bounds(outside, bounds);
  const swaps = f.swaps?.([leaver, ...set]);
  swaps?.flip(leaver);
  for (const [k, i] of outside.entries()) {
    const gain = plain([...set, i]) - value;
    near(state.gain(i), gain, "gain");
    assert.ok(bounds[k] >= gain - 1e-12, `screened ${bounds[k]}, under ${gain}`);
    if (state.screen) near(bounds[k], gain, "screen", 0.1);
    if (!swaps) continue;
    const { indices, values } = swaps.overlaps(set[0]);
    const change = swaps.flips[set[0]] + swaps.flips[i] + (values[indices.indexOf(i)] ?? 0);
    near(change, plain([...set.slice(1), i]) - value, "swap", 1e-6);
  }
  const assignment = f.assignment?.();
  if (!assignment) return;
  near(sum(assignment.served(set).best), value, "served");
  const { starts, elements, worths } = atOnce(assignment.neighbours(new Float64Array(assignment.targets), 1e6))!;
  const listed = range(assignment.targets).map((j) =>
    worths.subarray(starts[j], starts[j + 1]).find((_, k) => set.includes(elements[starts[j] + k])) ?? 0
  );
  near(sum(listed), value, "listed");
}

// The larger size is screened.
for (const [n, width] of [[12, 4], [260, 16]]) {
  for (const similarity of ["cosine", "rbf", "euclidean"] as const) {
    Deno.test(`conditioned forms match their definitions: ${n} rows by ${similarity}`, () => {
      const random = new Random(n);
      const features = draw(random, n, width, 0.6);
      const query = draw(random, 2, width, 0.6);
      const common = { features, similarity, gamma: similarity === "rbf" ? 0.2 : undefined };
      const sim = MEASURES[similarity];
      const best = (rows: Rows, row: number[]): number => Math.max(0, ...rows.map((other) => sim(other, row)));
      const between = (a: Rows, b: Rows): number => sum(a.flatMap((x) => b.map((y) => Math.max(0, sim(x, y)))));
      const ofRows = (f: (rows: Rows) => number): Plain => (set) => f(set.map((i) => features[i]));
      const cover = (rows: Rows): number => sum(features.map((row) => best(rows, row)));
      const volume = (rows: Rows): number =>
        rows.length &&
        Math.log(determinant(new Matrix(rows.map((a, i) => rows.map((b, j) => sim(a, b) + +(i === j))))));
      const cut = (rows: Rows): number => between(rows, features) - 0.4 * between(rows, rows);
      const relevance = (rows: Rows): number => sum(rows.map((row) => best(query, row)));

      for (const existing of [[], draw(random, 3, width, 0.6), draw(random, 70, width)]) {
        const gain = (f: typeof cover) => (rows: Rows): number => f([...rows, ...existing]) - f(existing);
        const information = (f: typeof cover) => (rows: Rows): number =>
          gain(f)(rows) + gain(f)(query) - gain(f)([...rows, ...query]);
        const blend = (variety: typeof cover) => (rows: Rows): number => 0.7 * relevance(rows) + 0.3 * variety(rows);
        const pairs = (rows: Rows): number => (between(rows, rows) - rows.length) / 2 + between(rows, existing);
        const given = { ...common, existing };
        const asked = { ...given, query };
        const varied = { ...asked, diversity: 0.3 };
        const forms: [Immediate<SetFunction>, typeof cover][] = [
          [facilityLocation(given), gain(cover)],
          [facilityLocation(asked), information(cover)],
          [facilityLocation(varied), blend((rows) => information(cover)(rows) / cover(query))],
          [logDet(given), gain(volume)],
          [logDet(asked), information(volume)],
          [logDet(varied), blend(gain(volume))],
          [graphCut({ ...given, penalty: 0.4 }), gain(cut)],
          [graphCut({ ...asked, penalty: 0.4 }), (rows) => information(cut)(rows) - 0.8 * between(rows, existing)],
          [graphCut({ ...varied, penalty: 0.4 }), blend((rows) => -0.4 * pairs(rows))],
        ];
        for (const [f, plain] of existing.length * n > 1e4 ? forms.slice(0, 1) : forms) {
          checkAgainst(f, ofRows(plain), random);
        }
      }
    });
  }

  Deno.test(`medoids with existing sites gives the distance saved: ${n} rows`, () => {
    const random = new Random(n);
    const features = draw(random, n, width);
    const weights = range(n).map((j) => j % 4);
    // The second lies farther from every row than any row does.
    for (const existing of [draw(random, 3, width), draw(random, 1, width, 100)]) {
      const total: Plain = (set) => {
        const sites = [...existing, ...set.map((i) => features[i])];
        return sum(features.map((row, j) => weights[j] * Math.min(...sites.map((site) => distance(site, row)))));
      };
      const toRows = (sites: Rows): Rows => sites.map((site) => features.map((row) => distance(site, row)));
      for (const options of [{ features, existing }, { distances: toRows(features), existing: toRows(existing) }]) {
        const f = medoids({ ...options, weights });
        checkAgainst(f, (set) => total([]) - total(set), random);
        for (const set of [[], [1, 5]]) near(f.distance!(set), total(set), "distance");
      }
    }
  });
}

Deno.test("with a kernel, outside rows are similarities, and scores are rescaled", () => {
  const kernel = [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]];
  near(facilityLocation({ kernel, existing: [[0.9, 0.2, 0]] }).value([0]), 0.1 + 0.3, "gain");
  near(facilityLocation({ kernel, query: [[0.9, 0.2, 0.7]] }).value([0]), 0.9 + 0.2, "information");
  near(logDet({ kernel, relevance: [10, 40, 20] }).value([0, 2]), 0.5 * 0.75 + 0.5 * Math.log(4), "blend");
  near(logDet({ kernel, relevance: [-3, 1, -1], diversity: 0 }).value([0, 2]), 0.5, "negative scores");
});

Deno.test("the gains of log-det's mutual information can grow, and its shape says so", () => {
  const f = logDet({ features: [[1, 1], [0, 1]], query: [[1, 0]] });
  assert.ok(f.value([0, 1]) - f.value([0]) > f.value([1]) + 0.01);
  assert.equal(f.shape?.submodular, false);
  assert.equal(mixture({ parts: [{ objective: f }, { objective: f }] }).shape?.submodular, false);
});

Deno.test("conditions that make no sense are refused by name", () => {
  const features = [[1, 0], [0, 1]];
  for (const form of [facilityLocation, logDet, graphCut, medoids]) {
    assert.throws(() => form({ features, existing: [[1, 2, 3]] }), /existing has 3 columns, but features has 2/);
  }
  assert.throws(() => logDet({ features, query: [[1]] }), /query has 1 columns/);
  assert.throws(() => logDet({ features, query: [] }), /query must have a row/);
  assert.throws(() => logDet({ features, relevance: [1] }), /relevance/);
  assert.throws(() => logDet({ features, diversity: 0.5 }), /diversity goes with/);
  assert.throws(() => logDet({ features, relevance: [1, 2], diversity: 2 }), /diversity/);
  assert.throws(() => logDet({ features, query: features, relevance: [1, 2] }), /not both/);
  assert.throws(() => logDet({ kernel: features, existing: features }), /existing needs features/);
  assert.throws(() => medoids({ features, metric: "cosine", existing: [[0, 0]] }), /existing row 0 is all zeros/);
});
