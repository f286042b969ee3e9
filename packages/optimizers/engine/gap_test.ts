import assert from "node:assert/strict";
import { provenGap } from "./gap.ts";

Deno.test("a gap on a distance is a share of its bound, and an empty answer has none", () => {
  assert.equal(provenGap(90, 92, 12), 0.2);
  assert.equal(provenGap(0, 92, Infinity), Infinity);
});
