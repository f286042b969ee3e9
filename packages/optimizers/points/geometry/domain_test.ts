import * as c from "@submax/constraints";
import { continuousFunction } from "@submax/oracles";
import { assertClose } from "../../../../tests/support.ts";
import { maximize } from "../../mod.ts";

Deno.test("a polytope without bounds of its own takes the objective's", async () => {
  const objective = continuousFunction(2, ([a, b]) => 2 * Math.log1p(a) + Math.log1p(b), { upper: 10 });
  const linear = await c.linearPolytope({ A: [[1, 1]], b: [7] });
  for (const constraint of [linear, c.partitionPolytope({ sizes: [2], capacities: 7 })]) {
    assertClose((await maximize({ objective, constraint })).value, Math.log(108), 1e-5);
  }
  linear.dispose();
  const capped = c.budgetPolytope({ dimension: 2, budget: 7, upper: 1 });
  assertClose((await maximize({ objective, constraint: capped })).value, Math.log(8));
});
