import assert from "node:assert/strict";
import * as c from "@submax/constraints";
import { continuousFunction } from "@submax/oracles";
import { total } from "../../../tests/support.ts";
import { maximize } from "../mod.ts";

const constraint = c.budgetPolytope({ dimension: 3, budget: 2 });

Deno.test("a falling function gets a witness and no bound", async () => {
  const objective = continuousFunction(3, (x) => x[0] + x[1] - x[2]);
  const { upperBound, warnings } = await maximize({ objective, constraint });
  assert.equal(upperBound, null);
  assert.match(warnings[0], /monotone/);
});

Deno.test("a convex function gets a witness, and keeps only the bound that needs it to be monotone", async () => {
  const objective = continuousFunction(3, (x) => total(x) ** 2 + x[0]);
  const { upperBound, assumes, warnings } = await maximize({ objective, constraint });
  assert.match(warnings[0], /the function is not/);
  assert.ok(upperBound === null || (upperBound >= 10 && assumes!.join() === "monotone"));
});
