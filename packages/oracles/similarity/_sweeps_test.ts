import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { facilityLocation } from "../facility_location.ts";
import { medoids } from "../medoids.ts";
import { atOnce } from "./_neighbours.ts";

Deno.test("a screened sweep gives each element no less than its total above the prices, and little more", () => {
  const random = new Random(1);
  const features = range(400).map(() => range(8).map(() => random.normal()));
  const weights = range(400).map(() => random.integer(4));
  const gapped = features.map((row) => row.map((x) => random.uniform() < 0.01 ? null : x));
  const objectives = [
    medoids({ features, weights }),
    medoids({ features: gapped, metric: "mixed" }),
    medoids({ features, existing: features.slice(-2) }),
    facilityLocation({ features }),
    facilityLocation({ features, similarity: "rbf", query: features.slice(-9) }),
  ];
  for (const objective of objectives) {
    const { served, sweeps } = objective.assignment!();
    const { prices, slopes } = atOnce(sweeps!.above(served(range(10)).second));
    const exact = range(400).map((i) => sum(served([i]).best.map((worth, j) => Math.max(0, worth - prices[j]))));
    assert.ok(prices.every((price) => price >= 0));
    assert.ok(exact.every((total, i) => slopes[i] >= total - 1e-9));
    assert.ok(sum(slopes) <= 1.05 * sum(exact), `${sum(slopes)} against ${sum(exact)}`);
  }
});
