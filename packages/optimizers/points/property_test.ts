import assert from "node:assert/strict";
import process from "node:process";
import * as c from "@submax/constraints";
import { type ContinuousFunction, type Polytope, Random } from "@submax/core";
import * as o from "@submax/oracles";
import { times, total } from "../../../tests/support.ts";
import { domainOf } from "./geometry/domain.ts";
import { maximize } from "../mod.ts";

const ROUNDS = Number(process.env.ROUNDS ?? 60);
const FIRST = Number(process.env.FIRST_ROUND ?? 0);
/** Grid points along each axis, by dimension. */
const GRID = [0, 300, 40, 12];

type Formula = (u: number[]) => number;

interface Case {
  readonly objective: ContinuousFunction;
  /** True for a monotone DR-submodular function, or one that knows its shape: no warning is due. */
  readonly honest: boolean;
}

/** Rows of Ax ≤ b. */
interface Rows {
  readonly A: number[][];
  readonly b: number[];
}

function pick<T>(random: Random, items: readonly T[]): T {
  return items[random.integer(items.length)];
}

/** Objectives on the box `upper`, in which each does something of note within `span`. Values are about `size`. */
function objectives(random: Random, upper: number[], span: number[], size: number): Record<string, () => Case> {
  const d = upper.length;
  const draw = (): number[] => times(d, () => 0.1 + 0.8 * random.uniform());
  const [w, at] = [draw(), draw()];
  const user = (honest: boolean, f: Formula, monotone?: boolean) => (): Case => ({
    honest,
    objective: o.continuousFunction(d, (x) => size * f(span.map((side, i) => x[i] / side)), { upper, monotone }),
  });
  const concave = (make: () => Case) => (): Case => ({ ...make(), objective: { ...make().objective, concave: true } });
  const each = (term: (u: number, i: number) => number): Formula => (u) => total(u.map((v, i) => w[i] * term(v, i)));
  const builtIn = (make: () => ContinuousFunction) => (): Case => ({ honest: true, objective: make() });
  const quadratic = (entry: (i: number, j: number) => number, b?: number[]): ContinuousFunction =>
    o.quadratic({
      H: times(d, (i) => times(d, (j) => size * entry(i, j) / span[i] / span[j])),
      b: b?.map((slope, i) => size * slope / span[i]),
      upper,
    });
  const chances = (): number[][] => times(d, () => times(4, () => 0.95 * random.uniform()));
  const peak = each((u, i) => 1 - (u - at[i]) ** 2);
  return {
    monotoneQuadratic: builtIn(() => quadratic(() => -random.uniform())),
    fallingQuadratic: builtIn(() => quadratic(() => -2 * random.uniform(), w)),
    concaveQuadratic: builtIn(() => quadratic((i, j) => i === j ? -2 : 0.5, w)),
    anyQuadratic: builtIn(() => quadratic(() => random.normal(), times(d, () => random.normal()))),
    allocation: builtIn(() => o.budgetAllocation({ probabilities: chances(), weights: size, upper })),
    design: builtIn(() =>
      o.dOptimal({ features: span.map((side) => times(2, () => random.normal() / Math.sqrt(side))), upper })
    ),
    extension: builtIn(() => o.probabilisticCoverage({ probabilities: chances(), weights: size }).extension),
    exactExtension: builtIn(() => o.exactMultilinearExtension(o.setFunction(d, (set) => size * set.length ** 0.5))),
    linear: user(true, each((u) => u)),
    roots: user(true, each(Math.sqrt)),
    logs: user(true, each((u) => Math.log1p(5 * u))),
    saturating: user(true, each((u) => 1 - Math.exp(-3 * u))),
    capped: user(true, each((u, i) => Math.min(u, at[i]))),
    singlePrecision: () => {
      const { objective } = user(true, each(Math.log1p))();
      return { honest: true, objective: { ...objective, value: (x) => Math.fround(objective.value(x) as number) } };
    },
    declaredPeak: user(true, peak, false),
    concavePeak: concave(user(true, peak, false)),
    concaveRoots: concave(user(true, each(Math.sqrt))),
    concaveKinks: concave(user(true, each((u, i) => Math.min(u, at[i])))),
    concaveLink: concave(user(false, (u) => Math.min(...u.map((v, i) => v * w[i])))),
    wronglyConcave: concave(user(false, each((u) => u * u))),
    peak: user(false, peak),
    profit: user(false, each((u) => 3 * Math.log1p(6 * u) - 6 * u)),
    sCurves: user(false, each((u, i) => u ** (1 + 2 * w[i]) / (u ** (1 + 2 * w[i]) + at[i] ** (1 + 2 * w[i])))),
    threshold: user(false, each((u, i) => u > at[i] ? 1 : 0.1 * u)),
    complements: user(false, (u) => 0.2 * u[0] + u.reduce((product, v) => product * v, 1)),
    weakestLink: user(false, (u) => Math.min(...u.map((v, i) => v * w[i]))),
  };
}

/** Polytopes with the rows that describe them. Each holds `inside`, and each row has a scale of its own. */
async function polytopeOf(random: Random, kind: string, inside: number[], upper: number[]): Promise<[Polytope, Rows]> {
  const dimension = inside.length;
  const row = (sign: () => number): number[] => {
    const scale = pick(random, [1, 1, 1e-4, 1e-9, 1e6, 1e12]);
    return inside.map((value) => sign() * scale * (0.2 + random.uniform()) / value);
  };
  const at = (weights: number[]): number => total(weights.map((weight, i) => weight * inside[i]));
  const [costs, ones] = [row(() => 1), inside.map(() => 1)];
  if (kind === "box") return [c.box({ upper }), { A: [], b: [] }];
  if (kind === "budget") return [c.budgetPolytope({ costs, budget: at(costs) }), { A: [costs], b: [at(costs)] }];
  if (kind === "exact") {
    const rows = { A: [costs, costs.map((cost) => -cost)], b: [at(costs), -at(costs)] };
    return [c.budgetPolytope({ costs, budget: at(costs), exact: true }), rows];
  }
  if (kind === "partition") {
    return [c.partitionPolytope({ sizes: [dimension], capacities: at(ones) }), { A: [ones], b: [at(ones)] }];
  }
  if (kind === "matroid") {
    return [c.matroidPolytope({ isIndependent: (set) => set.length < 2 }, { dimension }), { A: [ones], b: [1] }];
  }
  const second = {
    packing: row(() => 1),
    minimum: row(() => -1),
    mixed: row(() => pick(random, [-1, 1])),
    equality: costs.map((cost) => -cost),
  }[kind]!;
  const room = kind === "equality" ? 0 : 0.2;
  const A = [costs, second];
  const b = A.map((weights) => at(weights) + room * Math.abs(at(weights)));
  return [await c.linearPolytope({ A, b }), { A, b }];
}

function keeps({ A, b }: Rows, x: ArrayLike<number>, tolerance: number): boolean {
  return A.every((weights, r) => {
    const terms = weights.map((weight, i) => weight * x[i]);
    return total(terms) <= b[r] + tolerance * total(terms.map(Math.abs));
  });
}

/** The values on a grid over `sides`, and where each of its lines meets the first row. */
async function gridValues(f: ContinuousFunction, rows: Rows, lower: number[], sides: number[]): Promise<number[]> {
  const n = GRID[sides.length];
  const values: number[] = [];
  for (let k = 0; k < n ** sides.length; k++) {
    const x = Float64Array.from(
      sides,
      (side, i) => side - (1 - Math.floor(k / n ** i) % n / (n - 1)) * (side - lower[i]),
    );
    if (k % n === 1 && rows.A.length) {
      x[0] = (rows.b[0] - total(rows.A[0].map((weight, i) => i ? weight * x[i] : 0))) / rows.A[0][0];
    }
    if (x[0] >= lower[0] && x[0] <= sides[0] && keeps(rows, x, 1e-14)) values.push(await f.value(x));
  }
  return values;
}

/** The polytope as it is known by its linear oracle alone. */
function oracleOf(constraint: Polytope, objective: ContinuousFunction): Polytope {
  const { polytope } = domainOf(objective, constraint);
  return { dimension: polytope.dimension, maximizeLinear: (direction, out) => polytope.maximizeLinear(direction, out) };
}

/** A `planned` round has floors and a start, and an exact budget where others have a matroid. */
async function checkRound(seed: number, feasibleOnly: boolean, planned: boolean): Promise<void> {
  const random = new Random(seed);
  const d = 1 + random.integer(3);
  const kind = pick(random, [
    "box",
    "budget",
    "partition",
    planned ? "exact" : "matroid",
    "packing",
    "minimum",
    "mixed",
    "equality",
  ]);
  const name = pick(random, Object.keys(objectives(random, [1], [1], 1)));
  const unit = kind === "matroid" || /extension/i.test(name);
  const scale = (): number => unit ? 1 : pick(random, [1, 1, 10, 1e-4, 1e-9, 4e4, 1e12]);
  const common = scale();
  const span = times(d, kind !== "partition" && random.uniform() < 0.25 ? scale : () => common);
  const roomy = !unit && kind !== "box" && name !== "monotoneQuadratic" && random.uniform() < 0.2;
  const upper = span.map((side) => roomy ? 1000 * side : side);
  const inside = span.map((side) => side * (0.1 + 0.6 * random.uniform()));
  const { objective, honest } = objectives(random, upper, span, pick(random, [1, 1, 1e-9, 1e12]))[name]();
  const [constraint, rows] = await polytopeOf(random, kind, inside, upper);
  const mode = pick(random, ["auto", "auto", "auto", "auto", "short", "noisy", "paper"]);
  const lower = inside.map((amount) => planned ? amount * pick(random, [0, random.uniform(), random.uniform()]) : 0);
  const wanted = (): number[] => pick(random, [inside, lower, span.map((side) => side * random.uniform())]);
  const start = planned && mode !== "paper" && seed % 2 ? wanted() : undefined;
  const label = `round ${seed}: ${name} under ${kind}, ${mode}, upper ${upper}`;
  try {
    const values = await gridValues(objective, rows, lower, span);
    const best = Math.max(...values);
    const size = Math.max(0, ...values.map(Math.abs));
    if (feasibleOnly && mode === "paper") return;
    const guarded = (x: Float64Array): number | PromiseLike<number> => {
      assert.ok(x.every((v, i) => v >= lower[i]), "asked below a floor");
      // Not even rounding may exceed a budget.
      assert.ok(
        !feasibleOnly || keeps(rows, x, seed % 4 && (kind === "budget" || kind === "partition") ? 0 : 1e-8),
        "asked outside the constraint",
      );
      return objective.value(x);
    };
    const asked = feasibleOnly || planned ? { ...objective, feasibleOnly, lower, value: guarded } : objective;
    const result = await maximize({
      objective: mode === "noisy" ? o.withNoise(asked, { sigma: 0.01 * size }) : asked,
      constraint: feasibleOnly && seed % 4 === 0 && !roomy && !planned ? oracleOf(constraint, objective) : constraint,
      width: feasibleOnly && seed % 3 === 0 ? 4 : 1,
      seed,
      start,
      maxQueries: mode === "auto" ? 500 : 200,
      algorithm: mode === "paper"
        ? pick(random, ["bcg", constraint.project ? "zga" : "bcg", "random"] as const)
        : "auto",
    });
    const { x, value, upperBound } = result;
    const warnings = result.warnings.slice(result.start?.moved ? 1 : 0).filter((warning) =>
      !feasibleOnly || !/concave: .* feasibleOnly/.test(warning)
    );
    assert.ok(keeps(rows, x, 1e-8) && x.every((v, i) => v >= lower[i] && v <= upper[i]), `infeasible: ${x}`);
    if (mode === "paper") return;
    if (honest) assert.deepEqual(warnings, [], `false warning: ${warnings[0]}`);
    assert.ok((upperBound ?? Infinity) >= best - 1e-9 * size, `false bound: ${upperBound} < ${best}`);
    if (mode === "noisy") {
      if (honest && !roomy && name !== "anyQuadratic") {
        assert.ok(await objective.value(x) >= best - 0.2 * size, `poor noisy answer: ${x}`);
      }
      return;
    }
    assert.equal(value, await objective.value(x));
    if (start === inside) assert.deepEqual([result.start!.x, result.start!.moved], [inside, false], "start was moved");
    if (start) assert.ok(result.start!.gain >= 0, `worse than the start: ${result.start!.gain}`);
    if (objective.shape?.submodular && kind !== "matroid") assert.deepEqual(result.assumes, []);
    // Only a local maximum is promised for the irregular functions, and a ledge may be too small to hit.
    const loss = honest ? 0.02 : 0.25;
    if (mode === "auto" && name !== "threshold") {
      assert.ok(value >= best - loss * size, `poor answer: ${value} < ${best}`);
    }
  } catch (error) {
    throw new Error(`${label}: ${(error as Error).message}`, { cause: error });
  } finally {
    (constraint as Partial<c.LinearPolytope>).dispose?.();
  }
}

async function checkRounds(feasibleOnly: boolean, planned: boolean = false): Promise<void> {
  const failures: string[] = [];
  for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
    await checkRound(seed, feasibleOnly, planned).catch((error: Error) => failures.push(error.message.split("\n")[0]));
  }
  assert.ok(failures.length === 0, `${failures.length} of ${ROUNDS} rounds failed:\n${failures.join("\n")}`);
}

Deno.test("on points, no bound or warning is false and no answer is infeasible, at any scale", () =>
  checkRounds(false));

Deno.test("the same with feasibleOnly, and no query is infeasible", () => checkRounds(true));

Deno.test("the same with floors, exact budgets and a start", () => checkRounds(false, true));

Deno.test("the same with floors, exact budgets, a start and feasibleOnly", () => checkRounds(true, true));

Deno.test("a forgotten upper is warned of only where it leaves budget unspent", async () => {
  const warned = async (constraint: Polytope, options: o.ContinuousFunctionOptions = {}): Promise<boolean> => {
    const objective = o.continuousFunction(3, (x) => total(x.map(Math.sqrt)), options);
    return (await maximize({ objective, constraint, maxQueries: 400 })).warnings.some((text) => /upper/.test(text));
  };
  assert.ok(await warned(c.budgetPolytope({ dimension: 3, budget: 50 })));
  assert.ok(await warned(c.budgetPolytope({ dimension: 3, budget: 50 }), { noisy: true }));
  assert.ok(!await warned(c.budgetPolytope({ dimension: 3, budget: 50 }), { upper: 1 }));
  assert.ok(!await warned(c.budgetPolytope({ dimension: 3, budget: 50, upper: 1 })));
  assert.ok(!await warned(c.budgetPolytope({ dimension: 3, budget: 3 })));
  assert.ok(!await warned(c.box({ upper: [1, 1, 1] })));
});
