import assert from "node:assert/strict";
import { spread } from "./spread.ts";

function centres(...wanted: number[]): number[] {
  return spread(wanted.map((place) => ({ wanted: place, height: 10 })), 0, 100);
}

Deno.test("labels move only as far as they must, keep their order, and stay inside", () => {
  assert.deepEqual(centres(80, 20), [80, 20]);
  assert.deepEqual(centres(50, 90, 50, 50), [40, 90, 50, 60]);
  assert.deepEqual(centres(2, 1, 22, 99, 100), [15, 5, 25, 85, 95]);
  assert.deepEqual(spread([{ wanted: 50, height: 30 }, { wanted: 50, height: 10 }], 0, 100), [40, 60]);
});
