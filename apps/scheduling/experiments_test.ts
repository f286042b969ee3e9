import { checkMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { maximize } from "@submax/optimizers";
import assert from "node:assert/strict";
import { times } from "../../tests/support.ts";
import { optimum } from "../experiment/reference.ts";
import { canSchedule, scheduling, type Window } from "./experiments.ts";

function byTrial([window, ...rest]: Window[], taken: number[] = []): boolean {
  if (!window) return true;
  return times(window.last - window.first + 1, (k) => window.first + k)
    .some((day) => !taken.includes(day) && byTrial(rest, [...taken, day]));
}

Deno.test("a schedule is found exactly when trying every day finds one", () => {
  const random = new Random(1);
  for (let round = 0; round < 2000; round++) {
    const windows = times(random.integer(7), () => random.integer(4))
      .map((first) => ({ first, last: first + random.integer(3) }));
    assert.equal(canSchedule(windows), byTrial(windows));
  }
});

Deno.test("the visits form a matroid that no partition describes", () => {
  const [{ objective: { dimension }, constraint }] = scheduling();
  assert.ok(checkMatroid({ ...constraint, dimension }).ok);
  // In a partition matroid, circuits that meet lie in one group, so they have one size.
  const all = times(dimension, (i) => i);
  const free = (...set: number[]) => new Set(set).size < set.length || constraint.isIndependent(set);
  const inPair = all.filter((i) => free(i) && all.some((j) => free(j) && !free(i, j)));
  assert.ok(
    inPair.some((i) => all.some((j) => all.some((k) => free(i, j) && free(i, k) && free(j, k) && !free(i, j, k)))),
  );
});

Deno.test("enumeration and the solver agree on the optimum", async () => {
  const [experiment] = scheduling();
  const { objective, constraint } = experiment;
  assert.equal(optimum(objective, experiment), (await maximize({ objective, constraint })).value);
});
