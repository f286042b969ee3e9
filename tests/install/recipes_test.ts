// Each recipe must print what its page shows, and its answer must be the best by arithmetic of the test's own.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../cli.ts";
import { clone, samples } from "../clone.ts";

const PAGE = "docs/recipes.md";
const EARTH_KM = 6371.0088;

type Read = (file: string) => string;

const cells = (text: string): string[][] => text.trim().split(/\r?\n/).slice(1).map((line) => line.split(","));
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]));
const cosine = (a: number[], b: number[]): number => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const subsets = <T>(items: T[]): T[][] =>
  items.reduce<T[][]>((sets, item) => [...sets, ...sets.map((set) => [...set, item])], [[]]);
const triples = <T>(items: T[]): T[][] => subsets(items).filter((set) => set.length === 3);
const assertNear = (found: number, expected: number, share: number): void =>
  assert.ok(Math.abs(found - expected) <= share * Math.abs(expected), `${found} is not ${expected}`);

/** Checks that the printed value is the best of `candidates`, and that the printed choice has it. */
function assertBest(out: string, candidates: string[][], value: (names: string[]) => number, best = Math.max): void {
  const optimum = best(...candidates.map(value));
  const chosen = /^Selected \d+: (.*)$/m.exec(out)![1].split(", ");
  assertNear(Number(/[\d.]+/.exec(out)![0]), optimum, 1e-6);
  assertNear(value(chosen), optimum, 1e-12);
  assert.ok(candidates.some((set) => set.length === chosen.length && set.every((name) => chosen.includes(name))));
}

const CHECKS: Record<string, (out: string, read: Read) => void> = {
  "Representative rows"(out, read) {
    const taste = new Map(cells(read("examples/wines.csv")).map((row) => [row[0], row.slice(3).map(Number)]));
    const represented = (names: string[]): number =>
      sum([...taste.values()].map((wine) => Math.max(...names.map((name) => cosine(wine, taste.get(name)!)))));
    assertBest(out, triples([...taste.keys()]), represented);
    assert.equal(sum(cells(read("tasting.csv")).map((row) => Number(row.at(-1)))), taste.size);
  },

  "Depots on a map"(out, read) {
    const towns = new Map(cells(read("examples/customers.csv")).map(([name, ...rest]) => [name, rest.map(Number)]));
    const direction = (name: string): number[] => {
      const [lat, lon] = towns.get(name)!.map((degrees) => degrees * Math.PI / 180);
      return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
    };
    const km = (a: string, b: string): number => a === b ? 0 : EARTH_KM * Math.acos(dot(direction(a), direction(b)));
    const travel = (depots: string[]): number =>
      sum([...towns].map(([town, [, , orders]]) => orders * Math.min(...depots.map((depot) => km(town, depot)))));
    assertBest(out, triples([...towns.keys()]), travel, Math.min);
    const routes = cells(read("routes.csv"));
    const routed = sum(routes.map(([, town, , depot]) => towns.get(town)![2] * km(town, depot)));
    assertNear(routed, travel([...new Set(routes.map(([, , , depot]) => depot))]), 1e-12);
    assert.equal(routes.length, towns.size);
  },

  "Varied search results"(out, read) {
    const lines = read("examples/hits.jsonl").trim().split("\n");
    const hits: { title: string; score: number; embedding: number[] }[] = lines.map((line) => JSON.parse(line));
    const top = Math.max(...hits.map((hit) => hit.score));
    const worth = (titles: string[]): number => {
      const page = hits.filter((hit) => titles.includes(hit.title));
      const [a, b, c] = page.map((hit, i) => cosine(hit.embedding, page[(i + 1) % 3].embedding));
      const determinant = 8 + 2 * a * b * c - 2 * (a * a + b * b + c * c);
      return (sum(page.map((hit) => hit.score / top)) + Math.log(determinant)) / 2;
    };
    assertBest(out, triples(hits.map((hit) => hit.title)), worth);
  },

  "Seed nodes"(out, read) {
    const costs = new Map(cells(read("examples/town-costs.csv")).map(([town, cost]) => [town, Number(cost)]));
    const roads = cells(read("examples/towns.csv"));
    const affordable = subsets([...costs.keys()]).filter((set) => sum(set.map((town) => costs.get(town)!)) <= 7);
    const reach = (seeds: string[]): number =>
      new Set([...seeds, ...roads.filter((road) => road.some((town) => seeds.includes(town))).flat()]).size;
    assertBest(out, affordable, reach);
  },

  "A media budget against a Python simulator"(out, read) {
    // Radio stays at its floor, and the other channels share the other 90 so that their slopes are equal.
    const free = [[900, 60], [500, 20], [300, 30]];
    const logSlope = (sum(free.map(([most, scale]) => scale * Math.log(most / scale))) - 90) / (60 + 20 + 30);
    const [tv, search, social] = free.map(([most, scale]) => scale * (Math.log(most / scale) - logSlope));
    const optimum = sum(free.map(([most, scale]) => most - scale * Math.exp(logSlope))) + 200 * (1 - Math.exp(-0.4));
    const plan = cells(read("plan.csv"));
    [tv, 10, search, social].forEach((spend, i) => assertNear(Number(plan[i][2]), spend, 0.02));
    assertNear(Number(plan[0][4]), Math.exp(logSlope), 0.02);
    assert.ok(Number(/upper bound ([\d.]+)/.exec(out)![1]) >= optimum);
  },
};

Deno.test("each recipe prints what the page shows, and its answer is the best", async (t) => {
  using dir = clone();
  const recipes = readFileSync(join(ROOT, PAGE), "utf8").split(/^## /m).slice(1);
  const titles = recipes.map((recipe) => recipe.split("\n")[0]);
  assert.deepEqual(titles, Object.keys(CHECKS));
  const shown = samples(PAGE, "text");
  for (const [k, title] of titles.entries()) {
    await t.step(title, () => {
      const out = dir.sh(samples(PAGE, "sh")[k]);
      const pattern = shown[k].trimEnd().replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", "\\d*");
      assert.match(out, new RegExp(`^${pattern}`));
      CHECKS[title](out, (file) => dir.read(`submax/${file}`));
    });
  }
});
