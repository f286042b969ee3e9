import assert from "node:assert/strict";
import { loadSolver, OracleDeadlinePassed, rowsPolytope, withOracleDeadline } from "./internal.ts";

Deno.test("an oracle past its deadline throws, and works again outside it", async () => {
  const rows = [{ indices: [0, 1], weights: [1, 2], limit: 2 }];
  const polytope = rowsPolytope(await loadSolver(), rows, Float64Array.of(1, 1));
  const direction = Float64Array.of(1, 1);
  const out = new Float64Array(2);
  for (const oracle of [polytope.maximizeLinear, polytope.project!]) {
    assert.throws(() => withOracleDeadline(0, () => oracle(direction, out)), OracleDeadlinePassed);
  }
  polytope.maximizeLinear(direction, out);
  assert.deepEqual([...out], [1, 0.5]);
  polytope.dispose();
});
