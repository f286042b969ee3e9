import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { dot, indicator, rowSystem, sparseRow, support } from "@submax/core/internal";
import { subsets, times, total } from "../../tests/support.ts";
import { randomProgram, ROUNDS } from "./_exact_test.ts";
import { loadSolver, solveOnce } from "./internal.ts";

const factory = await loadSolver();

Deno.test("integer programs of any scale agree with enumeration", () => {
  let proven = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = new Random(seed);
    const n = 1 + random.integer(10);
    const sample = randomProgram(random, n, true);
    const system = rowSystem(sample.rows, n);
    const sets = subsets(n).filter(system.isFeasible);
    const { status, feasible, x, bound } = solveOnce(factory, { ...sample, integers: n });
    assert.equal(feasible, sets.length > 0, `seed ${seed}: ${status}`);
    assert.equal(status === "infeasible", !feasible, `seed ${seed}: ${status}`);
    if (!feasible) continue;
    assert.ok(system.isFeasible(support(x)), `seed ${seed}`);
    const best = Math.max(...sets.map((set) => dot(sample.cost, indicator(set, n))));
    assert.ok(bound >= best, `seed ${seed}: false bound ${bound} under ${best}`);
    const slack = 1e-5 * total(sample.cost.map((cost, i) => Math.abs(cost * x[i])));
    assert.ok(dot(sample.cost, x) >= best - slack, `seed ${seed}: ${dot(sample.cost, x)} is short of ${best}`);
    if (status !== "optimal") continue;
    assert.ok(bound <= best + 1e-8 * total(sample.cost.map(Math.abs)), `seed ${seed}: ${bound} is far above ${best}`);
    proven++;
  }
  assert.ok(proven > 0.6 * ROUNDS);
});

Deno.test("covers with outlying numbers, minimums and equalities agree with enumeration", () => {
  for (let seed = 0; seed < ROUNDS / 4; seed++) {
    const random = new Random(seed);
    const size = () => (1 + random.integer(9)) * (random.integer(10) ? 1 : 10 ** (random.integer(22) - 9));
    const [n, items] = [7, 9];
    const coverers = times(items, () => times(n, (i) => i).filter(() => !random.integer(3)));
    const weights = times(items, size);
    const budgets = times(2, () => sparseRow(times(n, size), size() + size()));
    const amounts = times(n, size);
    const load = total(amounts.filter(() => !random.integer(3)));
    if (seed % 3) budgets[0] = sparseRow(amounts.map((amount) => -amount), -load);
    if (seed % 3 === 2) budgets[1] = sparseRow(amounts, load);
    const links = coverers.map((set, j) => ({
      indices: [n + j, ...set],
      weights: [1, ...set.map(() => -1)],
      limit: 0,
    }));
    const cost = Float64Array.from([...times(n, () => 0), ...weights]);
    const spec = { cost, upper: cost.map(() => 1), rows: [...budgets, ...links], integers: n };
    const { feasible, x, bound } = solveOnce(factory, spec);
    const value = (set: number[]) => total(weights.filter((_, j) => coverers[j].some((i) => set.includes(i))));
    const { isFeasible } = rowSystem(budgets, n);
    const best = Math.max(...subsets(n).filter(isFeasible).map(value));
    assert.equal(feasible, best > -Infinity, `seed ${seed}`);
    if (!feasible) continue;
    const set = support(x.subarray(0, n));
    assert.ok(isFeasible(set) && dot(cost, x) <= value(set) * (1 + 1e-9), `seed ${seed}`);
    assert.ok(bound >= best && value(set) >= best * (1 - 1e-6), `seed ${seed}: ${value(set)}, ${best}, ${bound}`);
  }
});

Deno.test("costs that span more than HiGHS can tell apart give an answer and no bound", () => {
  const cost = Float64Array.of(1e12, 1e12, 1, 2);
  const rows = [sparseRow([1, 1, 0, 0], 1), sparseRow([0, 0, 1, 1], 1)];
  const { status, feasible, bound } = solveOnce(factory, { cost, rows, upper: cost.map(() => 1), integers: 4 });
  assert.deepEqual([status, feasible, bound], ["unfinished", true, Infinity]);
});

Deno.test("an equality that one set meets exactly is not called infeasible", () => {
  const weights = [
    5000,
    0.042546173082664604,
    7591.294095851481,
    5060.915599111468,
    872.9903110302985,
    79109.596777707,
  ];
  const load = total(weights.toSpliced(2, 1));
  const rows = [sparseRow(weights, load), sparseRow(weights.map((weight) => -weight), -load)];
  const upper = new Float64Array(6).fill(1);
  assert.deepEqual(support(solveOnce(factory, { cost: upper, rows, upper, integers: 6 }).x), [0, 1, 3, 4, 5]);
});
