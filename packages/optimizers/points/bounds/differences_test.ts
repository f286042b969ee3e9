import { budgetPolytope } from "@submax/constraints";
import { Random } from "@submax/core";
import * as o from "@submax/oracles";
import assert from "node:assert/strict";
import { times, total } from "../../../../tests/support.ts";
import { maximize } from "../../mod.ts";

const D = 12;
const WEIGHTS = times(D, (i) => 1 + i / 4);
const constraint = budgetPolytope({ dimension: D, budget: 2 });
/** By the Cauchy–Schwarz inequality. */
const OPTIMUM = Math.sqrt(2) * Math.hypot(...WEIGHTS);

function roots(x: Float64Array): number {
  return total(WEIGHTS.map((weight, i) => weight * Math.sqrt(x[i])));
}

Deno.test("a function that is declared concave gets a tight bound, which says what it rests on", async () => {
  for (const [round, gap] of [[Number, 1e-3], [Math.fround, 0.05]] as const) {
    const objective = o.continuousFunction(D, (x) => round(roots(x)), { concave: true });
    const { upperBound, assumes, warnings, queries } = await maximize({ objective, constraint, maxQueries: 1000 });
    assert.ok(upperBound! >= OPTIMUM && upperBound! <= (1 + gap) * OPTIMUM, `${upperBound} for ${OPTIMUM}`);
    assert.ok(assumes!.includes("concave") && queries <= 1000);
    assert.deepEqual(warnings, []);
  }
});

Deno.test("concavity is never assumed unasked", async () => {
  const { assumes } = await maximize({ objective: o.continuousFunction(D, roots), constraint, maxQueries: 1000 });
  assert.ok(!assumes!.includes("concave"));
});

Deno.test("a concave function that falls gets a bound", async () => {
  const hill = (x: Float64Array): number => 5 - total(x.map((at) => (at - 0.1) ** 2));
  const objective = o.continuousFunction(D, hill, { concave: true, monotone: false });
  const { upperBound, assumes } = await maximize({ objective, constraint });
  assert.ok(upperBound! >= 5 && upperBound! < 5.01, `${upperBound}`);
  assert.deepEqual(assumes, ["concave"]);
});

Deno.test("diminishing returns that are wrongly declared concave get a witness, and keep their own bound", async () => {
  for (let seed = 0; seed < 5; seed++) {
    const random = new Random(seed);
    const { extension } = o.probabilisticCoverage({ probabilities: times(D, () => times(9, () => random.uniform())) });
    const objective = o.continuousFunction(D, (x) => extension.value(x), { concave: true });
    const { upperBound, assumes, warnings } = await maximize({ objective, constraint, seed, maxQueries: 600 });
    assert.match(warnings.join(), /not concave/);
    assert.ok(upperBound !== null && !assumes!.includes("concave"));
  }
});

Deno.test("budget allocation and D-optimal design prove their answers and assume nothing", async () => {
  const random = new Random(1);
  const table = times(D, () => times(6, () => 0.8 * random.uniform() ** 3));
  for (const objective of [o.budgetAllocation({ probabilities: table }), o.dOptimal({ features: table })]) {
    const { value, upperBound, assumes } = await maximize({ objective, constraint });
    assert.ok(value >= 0.999 * upperBound!);
    assert.deepEqual(assumes, []);
  }
});

Deno.test("on any budget a declared concave is either used, or a warning says what it takes", async () => {
  const objective = o.continuousFunction(D, roots, { concave: true });
  for (const maxQueries of [20, 67, 68, 100]) {
    const { value, upperBound, assumes, warnings } = await maximize({ objective, constraint, maxQueries });
    assert.equal(assumes!.includes("concave"), maxQueries >= 68);
    assert.ok(upperBound! >= OPTIMUM);
    if (maxQueries < 68) assert.match(warnings.join(), /concave: it takes 34 queries.* 68 or more/);
    else assert.ok(value > 0.95 * upperBound! && !warnings.length, `${value} of ${upperBound}`);
  }
});
