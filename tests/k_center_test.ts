import { uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { maximize, TargetError } from "@submax/optimizers";
import { kCenter, tfIdf } from "@submax/oracles";
import assert from "node:assert/strict";

/** On a line, sweeping from the left gives the fewest sites for a radius. */
function fewest(sorted: number[], radius: number) {
  let count = 0;
  for (let at = 0; at < sorted.length; count++) {
    const site = sorted.findLast((x) => x - sorted[at] <= radius)!;
    while (at < sorted.length && sorted[at] - site <= radius) at++;
  }
  return count;
}

function line(count: number) {
  const random = new Random(count);
  const places = range(count).map(() => Math.round(3000 * random.normal()));
  const sorted = places.toSorted((a, b) => a - b);
  function least(k: number) {
    let [low, high] = [0, 1e5];
    while (low < high) {
      const middle = (low + high) >> 1;
      [low, high] = fewest(sorted, middle) <= k ? [low, middle] : [middle + 1, high];
    }
    return low;
  }
  return { objective: kCenter({ features: places.map((x) => [x]) }), sorted, least };
}

// The larger has too many pairs for whole covers.
for (const [count, k] of [[300, 12], [4000, 4]]) {
  Deno.test(`k-center finds and proves the least radius for ${k} of ${count} places on a line`, async () => {
    const { objective, least } = line(count);
    const result = await maximize({ objective, constraint: uniformMatroid({ k }) });
    assert.deepEqual([result.distance, result.distanceBound, result.selected.length], [least(k), least(k), k]);
    assert.equal(result.stopReason, "optimal");
  });
}

Deno.test("with a single query, k-center has a full answer that is proven within a factor of two", async () => {
  const { objective, least } = line(500);
  const { selected, distance, distanceBound } = await maximize({
    objective,
    constraint: uniformMatroid({ k: 9 }),
    maxQueries: 1,
  });
  assert.equal(selected.length, 9);
  assert.ok(distanceBound! <= least(9) && distance! <= 2.0001 * distanceBound!);
});

Deno.test("under cosine, the first answer's bound holds against enumeration, on dense rows and on texts", async () => {
  const COUNT = 8;
  for (const seed of range(60)) {
    const random = new Random(seed);
    const direction = () => [random.normal(), random.normal()];
    const words = () => range(random.integer(6)).map(() => `word${"abcd"[random.integer(4)]}`).join(" ");
    const features = seed % 2 ? range(COUNT).map(direction) : tfIdf(["worda wordb", ...range(COUNT - 1).map(words)]);
    const objective = kCenter({ features, metric: "cosine" });
    const least = Math.min(...range(COUNT).flatMap((i) => range(i).map((j) => objective.distance!([i, j]))));
    const { distance, distanceBound } = await maximize({
      objective,
      constraint: uniformMatroid({ k: 2 }),
      maxQueries: 1,
    });
    assert.ok(distanceBound! <= least && distance! <= 4.0001 * distanceBound! + 1e-9, `seed ${seed}`);
  }
});

Deno.test("a target for k-center takes the fewest sites, or says how near the limit allows", async () => {
  const { objective, sorted, least } = line(300);
  const target = objective.ceiling! - 400;
  const result = await maximize({ objective, constraint: uniformMatroid({ k: 300 }), target });
  assert.deepEqual([result.spent, result.spentBound], [fewest(sorted, 400), fewest(sorted, 400)]);
  assert.ok(result.distance! <= 400);
  await assert.rejects(
    maximize({ objective, constraint: uniformMatroid({ k: 3 }), target }),
    (error) => error instanceof TargetError && error.proven && error.best.distance === least(3),
  );
});

Deno.test("a frontier for k-center has the least radius at each size", async () => {
  const { objective, least } = line(150);
  const { frontier } = await maximize({ objective, constraint: uniformMatroid({ k: 20 }), frontier: true });
  const exact = frontier!.filter(({ spent, distance }) => Math.abs(distance! - least(spent)) < 1e-6);
  assert.equal(exact.length, 20);
});
