// Rules that are matroids but for a few elements, and those the most valuable ones. ROUNDS sets how many problems.
import { checkMatroid, matroid, matroidPolytope } from "@submax/constraints";
import { type IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { continuousFunction, facilityLocation, featureBased, setCover, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 36);
/** The elements of any worth. The best set is found among their subsets. */
const CORE = 10;
const ITEMS = 12;

type Rule = (set: IndexSet) => boolean;

function without(conflicts: number[][]): Rule {
  return (set) => !conflicts.some((conflict) => conflict.every((i) => set.includes(i)));
}

/** Each takes the elements that it is about, and the size of a set. */
const RULES: Record<string, (core: number[], k: number) => Rule> = {
  "pairs": ([a, b, c]) => without([[a, b], [a, c]]),
  "twins": ([a, b, c, d]) => without([[a, b], [a, c], [d, a], [d, b], [d, c]]),
  "a chain": ([a, b, c, d]) => without([[a, b], [b, c], [c, d]]),
  "triples": ([a, b, c, d]) => without([[a, b, c], [a, b, d]]),
  "a pair and a triple": ([a, b, c, d]) => without([[a, b], [a, c, d]]),
  "weights": ([a, b], k) => (set) => set.length + Number(set.includes(a)) + Number(set.includes(b)) <= k,
};

function draw(seed: number) {
  const random = new Random(seed);
  const n = [40, 300, 600][random.integer(3)];
  const k = 3 + random.integer(3);
  const core = random.shuffle(range(n)).slice(0, CORE);
  const name = Object.keys(RULES)[seed % Object.keys(RULES).length];
  const rule = RULES[name](core, k);
  const fits: Rule = (set) => set.length <= k && rule(set);
  const rows = range(n).map(() => range(ITEMS).fill(0));
  for (const [at, i] of core.entries()) {
    rows[i] = range(ITEMS).map((j) => j === at ? (at < 4 ? 6 : 1) + random.integer(3) : Number(random.uniform() < 0.2));
  }
  const modular = (set: IndexSet): number => sum(set.map((i) => sum(rows[i])));
  const covers = rows.map((row) => row.flatMap((count, j) => range(count).map((copy) => 10 * j + copy)));
  const objective = [
    () => setFunction(n, modular),
    () => setFunction(n, setCover({ sets: covers }).value),
    () => setCover({ sets: covers }),
    () => featureBased({ features: rows }),
    () => facilityLocation({ features: rows, represent: core.map((i) => rows[i]), similarity: "cosine" }),
  ][random.integer(5)]();
  const subsets = range(2 ** CORE).map((mask) => core.filter((_, at) => mask >> at & 1));
  const optimum = Math.max(...subsets.filter(fits).map((set) => objective.value(set) as number));
  const limits = [{}, { maxQueries: n + 20 }, { algorithm: "lazy-greedy" as const }, {
    gap: 0,
    maxQueries: 50 * n,
  }][random.integer(4)];
  return { name, fits, optimum, problem: { objective, constraint: matroid({ isIndependent: fits }), ...limits } };
}

Deno.test("a rule that is nearly a matroid gets no bound that enumeration refutes", async () => {
  const faults: string[] = [];
  for (const seed of range(ROUNDS)) {
    const { name, fits, optimum, problem } = draw(seed);
    const { selected, upperBound, stages } = await maximize(problem);
    assert.ok(fits(selected));
    if ((upperBound ?? Infinity) < optimum - 1e-9) faults.push(`seed ${seed}, ${name}: ${upperBound} by ${stages}`);
  }
  assert.deepEqual(faults, []);
});

/** The first of three elements shuts out the other two, which are together worth more. */
function oneConflict(n: number) {
  const [a, b, c] = [n - 7, 3, n / 2];
  const allowed = without([[a, b], [a, c]]);
  const weights = range(n).map((i) => i === a ? 9 : i === b || i === c ? 7 : 1);
  return { weights, rule: matroid({ dimension: n, isIndependent: (set) => set.length <= 5 && allowed(set) }) };
}

Deno.test("a run finds the set that one hidden conflict keeps from greedy", async () => {
  for (const n of [50, 10_000]) {
    const { weights, rule } = oneConflict(n);
    const objective = setFunction(n, (set) => sum(set.map((i) => weights[i])));
    const { value, assumes, warnings } = await maximize({ objective, constraint: rule, maxQueries: 4 * n + 200 });
    assert.equal(value, 17);
    assert.ok(!assumes!.includes("matroid"));
    assert.match(warnings.join(), /not a matroid/);
  }
});

Deno.test("the hull of such a rule gives points no false bound", async () => {
  const { weights, rule } = oneConflict(20);
  const objective = continuousFunction(20, (x) => sum(weights.map((weight, i) => weight * x[i])));
  const { upperBound } = await maximize({ objective, constraint: matroidPolytope(rule), maxQueries: 500 });
  assert.ok((upperBound ?? Infinity) >= 17);
});

Deno.test("checkMatroid finds rare conflicts, and passes their like that are matroids", () => {
  assert.match(checkMatroid(oneConflict(2000).rule).witness!, /can extend/);
  const check = (rule: Rule) => checkMatroid({ dimension: 60, isIndependent: (set) => set.length <= 6 && rule(set) });
  for (const [name, rule] of Object.entries(RULES)) assert.ok(!check(rule([7, 50, 21, 33], 6)).ok, name);
  assert.ok(check(without([[7, 50], [7, 21], [21, 50], [1, 2, 3]])).ok);
});
