// What `auto` does with max-min and max-sum. Neither is submodular, so they share no method or bound with other sets.
import type { SetFunction, Spread } from "@submax/core";
import type { Plan } from "../../engine/plan.ts";
import { follow } from "../../engine/scheduler.ts";
import type { Instance } from "../../engine/solver.ts";
import type { SetRun } from "../run.ts";
import { cliqueCover } from "./clique_cover.ts";
import { DistanceRows } from "./distance_rows.ts";
import { dropAndAdd, greedyTotal } from "./drop_and_add.ts";
import { farthestFirst, type MaxMinWorkspace } from "./farthest_first.ts";
import { nudges } from "./nudges.ts";
import { fullestSet } from "./sizes.ts";
import { Sweep } from "./sweep.ts";
import { thresholdSwaps } from "./threshold_swaps.ts";
import { rowSums, totalTangents } from "./total_bounds.ts";
import type { MaxSumWorkspace } from "./totals.ts";
import { openSpread } from "./workspace.ts";

export const maxMinPlan: Plan<MaxMinWorkspace, SetRun> = {
  *open(run) {
    const workspace = yield* openSpread(run);
    const { family, incumbent } = workspace;
    const fullest = yield* fullestSet(workspace);
    incumbent.guard((set) => set.length >= fullest.length && family.contains(set), fullest);
    return { ...workspace, fullest, sweep: new Sweep(workspace, family.candidates) };
  },
  start: [farthestFirst],
  improve: [cliqueCover, thresholdSwaps, nudges],
};

export const maxSumPlan: Plan<MaxSumWorkspace, SetRun> = {
  *open(run) {
    const workspace = yield* openSpread(run);
    const { spread, effort, family: { dimension } } = workspace;
    const own = new Float64Array(dimension).map((_, element) => spread.own(element));
    return { ...workspace, own, rows: new DistanceRows(spread, dimension, effort) };
  },
  start: [greedyTotal],
  improve: [totalTangents, rowSums, dropAndAdd],
};

export function followSpread({ kind }: Spread, run: SetRun): Promise<void> {
  return kind === "max-min" ? follow(maxMinPlan, run) : follow(maxSumPlan, run);
}

export function objectionToSpread({ objective, target }: Instance): string | undefined {
  if (target === undefined || (objective as SetFunction).spread?.kind !== "max-min") return undefined;
  return "target does not go with max-min, where fewer rows are always farther apart; frontier shows how many can " +
    "keep each distance";
}
