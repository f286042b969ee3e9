/**
 * The steps that the `submax` command takes one at a time. They are not public API and may change in any release.
 *
 * @module
 */
export { didYouMean, groupBy, short } from "./_helpers.ts";
export { checkSpec, objectiveOf, problemAround } from "./build_problem.ts";
export { readHistory, runsOptions } from "./inputs/_history.ts";
export { Inputs } from "./inputs/_inputs.ts";
export { coordinatesOf } from "./inputs/_coordinates.ts";
export { listOfRows, METRICS } from "./inputs/_table_features.ts";
export { loadAlgorithm } from "./kinds/_algorithm.ts";
export { manualFunction } from "./kinds/_black_box.ts";
export { buildObjective, SELECTABLE } from "./kinds/_objectives.ts";
export { outOfReach, unreachableRows } from "./kinds/_out_of_reach.ts";
export { maximizeStrata } from "./parts/_strata.ts";
export { selectSpec } from "./select_problem.ts";
export type { Shard } from "./shards/_read_shard.ts";
export { selectFromShards, type ShardedAnswer } from "./shards/_select.ts";
export { runShardJob, type ShardJob } from "./shards/_shard_jobs.ts";
export { type Built, type CheckedBox, fileOf, isBlackBox, MODULE_PATH, type Siting } from "./spec.ts";

/** The JSON Schema of problem files. */
export async function jsonSchema(): Promise<object> {
  return (await import("./schema/_schema.ts")).toJsonSchema();
}
