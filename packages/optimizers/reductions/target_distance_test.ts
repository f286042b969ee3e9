import { uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { kCenter, medoids, setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";
import { TargetError } from "../result.ts";

const SITES = 7;
const SETS = range(2 ** SITES).map((bits) => range(SITES).filter((i) => bits >> i & 1));

Deno.test("a target distance takes the fewest sites, also where the best of them tie with it", async () => {
  for (const seed of range(12)) {
    const random = new Random(seed);
    const features = range(SITES).map(() => [random.normal(), random.normal()]);
    const existing = seed % 3 ? undefined : [[0, 0]];
    const objective = (seed % 2 ? medoids : kCenter)({ features, existing });
    const size = 1 + seed % 4;
    const targetDistance = Math.min(...SETS.filter(({ length }) => length === size).map(objective.distance!));
    const fewest = Math.min(
      ...SETS.filter((set) => objective.distance!(set) <= targetDistance).map(({ length }) => length),
    );
    const result = await maximize({ objective, constraint: uniformMatroid({ k: SITES }), targetDistance });
    assert.ok(result.distance! <= targetDistance * (1 + 1e-9), `seed ${seed}`);
    assert.equal(result.spent, fewest, `seed ${seed}`);
    assert.ok((result.spentBound ?? 0) <= fewest, `seed ${seed}`);
  }
});

const LINE = { objective: medoids({ features: [[0], [1], [5], [9]] }), constraint: uniformMatroid({ k: 2 }) };

Deno.test("a target distance that is out of reach is told in distances", async () => {
  const error = await maximize({ ...LINE, targetDistance: 4 }).catch((thrown) => thrown);
  assert.ok(error instanceof TargetError && error.proven);
  assert.equal(
    error.message,
    "The target distance of 4 cannot be reached: the least that can be is 5, which is proven",
  );
});

Deno.test("a target distance beyond any distance still takes a site", async () => {
  assert.equal((await maximize({ ...LINE, targetDistance: 1e9 })).selected.length, 1);
});

Deno.test("a target that looks like a distance gets a warning, and one that is a value does not", async () => {
  assert.match((await maximize({ ...LINE, target: 5 })).warnings.join(), /targetDistance.*--radius/);
  assert.deepEqual((await maximize({ ...LINE, target: LINE.objective.value([0, 2]) })).warnings, []);
});

Deno.test("a target distance needs a distance, and no other goal", async () => {
  const objective = setFunction(4, (set) => set.length);
  await assert.rejects(maximize({ ...LINE, objective, targetDistance: 1 }), /needs an objective that has a distance/);
  await assert.rejects(maximize({ ...LINE, targetDistance: 5, target: 0 }), /does not go with target/);
  await assert.rejects(maximize({ ...LINE, targetDistance: -1 }), /targetDistance must/);
});
