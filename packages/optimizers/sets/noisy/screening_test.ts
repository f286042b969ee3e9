import assert from "node:assert/strict";
import { knapsack } from "@submax/constraints";
import { type IndexSet, Random } from "@submax/core";
import { setFunction } from "@submax/oracles";
import { times, total } from "../../../../tests/support.ts";
import { maximize } from "../../maximize.ts";

Deno.test("elements are told apart alone where the noise of a full set would drown them", async () => {
  const random = new Random(1);
  const costs = times(600, (i) => 1 + i % 3);
  const worths = costs.map((cost, i) => cost * (i % 10 ? 1 : 1.5));
  const f = (set: IndexSet): number => total(set.map((i) => worths[i]));
  const objective = setFunction(600, (set) => f(set) * (1 + 0.2 * (random.uniform() - 0.5)), { noisy: true });
  const { selected } = await maximize({ objective, constraint: knapsack({ costs, budget: 90 }), maxQueries: 4000 });
  assert.ok(f(selected) >= 0.97 * 1.5 * 90, `${f(selected)}`);
});
