import type { Result } from "@submax/optimizers";
import assert from "node:assert/strict";
import { headline } from "./present.ts";

function headlineOf(fields: Partial<Result>): string {
  return headline({ value: 6, upperBound: 6, assumes: [], ...fields } as Result);
}

Deno.test("an answer is proven optimal only if its bound leaves no room and assumes nothing", () => {
  assert.equal(headlineOf({}), "6, proven optimal");
  assert.match(headlineOf({ value: 1e12, upperBound: 1e12 + 4 }), /at least 99.9% of the optimum/);
  assert.doesNotMatch(headlineOf({ confidence: 0.99 }), /optimal/);
  assert.equal(headlineOf({ assumes: ["concave"] }), "6, optimal, assuming that the function is concave");
});

Deno.test("a bound comes with what it assumes, in words", () => {
  assert.equal(
    headlineOf({ upperBound: 8, assumes: ["monotone", "submodular"] }),
    "6, at least 75% of the optimum (upper bound 8), assuming that more is never worse and returns diminish",
  );
  assert.match(headlineOf({ value: -1, assumes: ["matroid"] }), /assuming that the rule is a matroid$/);
});

Deno.test("a bound on a distance that comes from a sample states its confidence", () => {
  assert.equal(
    headlineOf({ distance: 5, distanceBound: 4, confidence: 0.99 }),
    "Total distance 5, at most 25% above the least (lower bound 4, with 99% confidence)",
  );
});
