import { type IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { medoids, type MedoidsOptions } from "./medoids.ts";

/** Compares distances, values, gains and the screen's bounds with the definition, along a growing set. */
export function checkAgainst(options: MedoidsOptions, weights: number[], at: (i: number, j: number) => number): void {
  const f = medoids({ ...options, weights });
  const total = (set: IndexSet): number => sum(weights.map((w, j) => w * Math.min(...set.map((i) => at(i, j)))));
  const order = new Random(1).shuffle(range(f.dimension)).slice(0, 9);
  const constant = f.value([order[0]]) + total([order[0]]);
  const tolerance = 1e-9 * constant;
  const state = f.incremental!();
  const bound = new Float64Array(1);
  for (let size = 1; size < order.length; size++) {
    const set = order.slice(0, size);
    const next = order[size];
    const gain = total(set) - total([...set, next]);
    state.add(set[size - 1]);
    assert.ok(Math.abs(f.distance!(set) - total(set)) < tolerance);
    assert.ok(Math.abs(f.value(set) + total(set) - constant) < tolerance);
    assert.ok(Math.abs(state.gain(next) - gain) < tolerance);
    state.screen?.bounds([next], bound);
    assert.ok(!state.screen || bound[0] >= gain - tolerance);
  }
}
