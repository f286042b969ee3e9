import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { answer, assertClose, extensionOf, randomCover } from "../../tests/support.ts";
import {
  coordinateEstimator,
  marginalGradient,
  momentum,
  onePointEstimator,
  residualEstimator,
  twoPointEstimator,
} from "./mod.ts";

// Smoothing leaves a quadratic's gradient as it is.
const f = ([a, b, c]: Float64Array) => a - 2 * b + 0.5 * c - a * b - c * c + 1;
const x = Float64Array.of(0.5, 0.4, 0.6), gradient = [0.6, -2.5, -0.7];

for (
  const [make, batchSize, tolerance] of [
    [onePointEstimator, 60_000, 0.04],
    [twoPointEstimator, 60_000, 0.04],
    [coordinateEstimator, 1, 1e-12],
    [residualEstimator, 200, 1e-9],
  ] as const
) {
  Deno.test(`${make.name} is unbiased and stays in the domain`, () => {
    const estimator = make({ dimension: 3, delta: 0.4, random: new Random(1) }), out = new Float64Array(3);
    let queries = 0;
    answer(estimator.estimate(x, batchSize, out), (y) => (queries++, f(y)));
    gradient.forEach((slope, i) => assertClose(out[i], slope, tolerance));
    assert.equal(queries, batchSize * estimator.queriesPerSample);
    answer(
      estimator.estimate(Float64Array.of(0, 1, 1), 20, out),
      (y) => (assert.ok(y.every((v) => v >= 0 && v <= 1)), 0),
    );
  });
}

Deno.test("the marginal gradient is unbiased for the multilinear extension", () => {
  const random = new Random(2), cover = randomCover(5, random, 4), point = Float64Array.of(0.1, 0.9, 0.5, 0, 1);
  const out = new Float64Array(5);
  answer(marginalGradient({ x: point, out, random, batchSize: 5000 }), cover);
  out.forEach((slope, i) =>
    assertClose(slope, extensionOf(cover, point.with(i, 1)) - extensionOf(cover, point.with(i, 0)), 0.02)
  );
});

Deno.test("momentum follows ρₜ = 2/(t + 3)^(2/3)", () => {
  const running = momentum({ dimension: 1 });
  running.update(Float64Array.of(1));
  running.update(Float64Array.of(0));
  assertClose(running.average[0], 2 / Math.cbrt(16) * (1 - 2 / Math.cbrt(25)));
});
