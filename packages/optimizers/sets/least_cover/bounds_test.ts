import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { branchAndBound } from "./branching.ts";
import { costOf, type CoverProblem, listOf, restricted } from "./cover_problem.ts";
import { Part } from "./part.ts";
import { exemptionOf } from "./partial_cover.ts";
import { PriceAscent, ROOT } from "./prices.ts";
import { solveByProgram } from "./program.ts";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 60);
const SIZE = 14;
const ITEMS = 30;

function randomProblem(random: Random, cost: () => number): CoverProblem {
  const coverers = range(ITEMS).map(() => random.shuffle(range(SIZE)).slice(0, 2 + random.integer(3)));
  const sets = range(SIZE).map((element) => range(ITEMS).filter((item) => coverers[item].includes(element)));
  const starts = Int32Array.from(range(SIZE + 1), (end) => sets.slice(0, end).flat().length);
  const items = { starts, entries: Int32Array.from(sets.flat()) };
  const whole = { names: Int32Array.from(range(SIZE)), costs: Float64Array.from(range(SIZE), cost), items };
  return restricted(whole, ITEMS, range(SIZE), range(ITEMS));
}

/** The coverers of each item, as bits. */
function needsOf(problem: CoverProblem): number[] {
  return range(ITEMS).map((item) => listOf(problem.coverers, item).reduce((mask, i) => mask | 1 << i, 0));
}

function leastOf(problem: CoverProblem, suffices: (mask: number) => boolean): number {
  const covers = range(2 ** SIZE).filter(suffices);
  return Math.min(...covers.map((mask) => costOf(problem, range(SIZE).filter((i) => mask >> i & 1))));
}

// A search that holds the least cover would hide a false bound, so these begin with every element.
Deno.test("prices, branching and the program agree with enumeration without the local search", async () => {
  for (const seed of range(ROUNDS)) {
    const random = new Random(seed);
    const problem = randomProblem(random, () => [1, 1 + random.integer(9), 1 + random.uniform()][seed % 3]);
    const needs = needsOf(problem);
    const least = leastOf(problem, (mask) => needs.every((need) => need & mask));
    const freshPart = (tooMuch: number): Part => {
      const part = new Part(problem, { whole: seed % 3 < 2, tooMuch, bound: 0, changed: false });
      return Object.assign(part, { cover: range(SIZE), cost: costOf(problem, range(SIZE)) });
    };
    const ascent = new PriceAscent(problem, ROOT);
    for (let round = 0; round < 500; round++) ascent.advance(least + 1);
    assert.ok(ascent.bound <= least && ascent.bound > 0.6 * least, `seed ${seed}`);

    for (const tooMuch of [Infinity, least + 1, least - 1]) {
      const part = freshPart(tooMuch);
      Array.from(branchAndBound(part, ascent.prices));
      assert.ok(Math.abs(part.bound - Math.min(least, tooMuch)) < 1e-9, `seed ${seed}`);
    }
    const part = freshPart(Infinity);
    const program = solveByProgram(part, 100, new AbortController().signal);
    for (let step = program.next(); !step.done; step = program.next()) await step.value;
    assert.ok(part.bound < least + 1e-12 && part.bound > least - 1e-4 && part.cost < least + 1e-9, `seed ${seed}`);
  }
});

Deno.test("the bound on a partial cover agrees with enumeration", () => {
  const shares: number[] = [];
  for (const seed of range(ROUNDS / 3)) {
    const random = new Random(seed);
    const problem = randomProblem(random, () => seed % 2 ? 1 : 3 * random.uniform());
    const weights = Float64Array.from(range(ITEMS), () => seed % 3 ? 0.1 + random.uniform() : 1);
    const spare = 1 + random.integer(8);
    const needs = needsOf(problem);
    const openBy = (mask: number): number => needs.reduce((open, need, j) => need & mask ? open : open + weights[j], 0);
    const least = leastOf(problem, (mask) => openBy(mask) <= spare);
    const ascent = new PriceAscent(problem, { ...ROOT, exemption: exemptionOf(weights, spare) });
    for (let round = 0; round < 500; round++) ascent.advance(least + 1);
    assert.ok(ascent.bound <= least, `seed ${seed}`);
    shares.push(ascent.bound / least);
  }
  assert.ok(sum(shares) > 0.8 * shares.length);
});
