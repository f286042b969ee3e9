import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { distancesOf } from "../similarity/_distances_of.ts";
import { farthestFirst } from "./_farthest_first.ts";
import { customersWithin } from "./_point_tree.ts";

const METRICS = ["euclidean", "manhattan", "cosine", "great-circle", "jaccard", "hamming", "jaccard"] as const;

/** Every other table lies on a coarse grid, which makes ties and duplicates. */
function drawn(seed: number): ReturnType<typeof distancesOf> {
  const random = new Random(seed);
  const metric = METRICS[seed % METRICS.length];
  const ofBits = metric === "jaccard" || metric === "hamming";
  const columns = metric === "great-circle" ? 2 : 1 + random.integer(ofBits ? 400 : 10);
  const density = random.uniform();
  const number = random.integer(2) ? () => 1 + random.integer(4) : () => 160 * random.uniform() - 80;
  const cell = ofBits ? () => Number(random.uniform() < density) : number;
  const table = (rows: number): number[][] => range(rows).map(() => range(columns).map(cell));
  return distancesOf({
    features: table(1 + random.integer(400)),
    metric,
    existing: seed % 3 ? undefined : table(2),
    candidates: seed % 5 ? undefined : table(30),
  });
}

Deno.test("a traversal names a row that comparing every pair shows to be the farthest", () => {
  for (let seed = 0; seed < 120; seed++) {
    const distances = drawn(seed);
    const { sites, customers, current, at } = distances;
    const random = new Random(seed, 1);
    const traversal = farthestFirst(distances, current);
    const nearest = range(customers).map((row) => current?.[row] ?? Infinity);
    const left = new Set(range(customers));
    for (let step = 0; step < 70 && left.size; step++) {
      const { row, distance } = traversal.farthest()!;
      const most = Math.max(...[...left].map((other) => nearest[other]));
      assert.ok(left.has(row), `seed ${seed}`);
      for (const found of [distance, nearest[row]]) {
        assert.ok(found === most || Math.abs(found - most) <= 1e-12 * most, `seed ${seed}: ${found}, not ${most}`);
      }
      const site = distances.square && step % 4 ? row : random.integer(sites);
      traversal.add(site);
      for (const other of left) nearest[other] = Math.min(nearest[other], at(site, other));
      for (const out of [row, random.integer(customers)]) {
        traversal.ruleOut(out);
        left.delete(out);
      }
    }
    assert.equal(traversal.farthest() === undefined, !left.size);
  }
});

Deno.test("a radius query finds just the rows within the radius, those on its edge included", () => {
  let asked = 0;
  for (let seed = 0; seed < 120; seed++) {
    const distances = drawn(seed);
    const site = seed % distances.sites;
    const radius = distances.at(site, (7 * seed) % distances.customers);
    const found = customersWithin(distances, site, radius)?.sort((a, b) => a - b);
    if (!found) continue;
    asked++;
    assert.deepEqual(found, range(distances.customers).filter((row) => distances.at(site, row) <= radius));
  }
  assert.ok(asked > 30);
});
