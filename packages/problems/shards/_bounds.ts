// What runs on shards, and on their candidates, prove about the whole table.
import { sum } from "@submax/core/internal";
import type { SetResult } from "@submax/optimizers";
import type { PartSpec } from "../spec.ts";

/** A row's loss is its distance to the answer, or 1 less its similarity. No answer's total is below `least`. */
export interface LossFloor {
  readonly least: number;
  /** The chance that this is wrong, where it comes from samples. */
  readonly risk: number;
}

/** What a shard's run on one class has proven. */
export interface ShardProof {
  readonly floor: LossFloor;
  /** Whether it could take as many rows as the answer has, or all its own. */
  readonly tookEnough: boolean;
  /** The weighted distance from its rows to their candidates. */
  readonly moved: number;
}

const NO_FLOOR: LossFloor = { least: 0, risk: 0 };
/** The share of a sum that rounding may have added. */
const ROUNDING = 1e-9;

/** Whether the value is a sum over all rows. Otherwise it depends on the chosen ones alone. */
export function representsRows({ type }: PartSpec): boolean {
  return type === "medoids" || type === "facility-location";
}

/** From a run on rows of this total weight. */
export function lossFloor(result: SetResult, weight: number): LossFloor {
  const { upperBound, distance, distanceBound = 0, confidence = 1, assumes = [] } = result;
  if (upperBound === null || assumes.length) return NO_FLOOR;
  const least = distance === undefined ? weight * (1 - ROUNDING) - upperBound : distanceBound;
  return least > 0 ? { least, risk: 1 - confidence } : NO_FLOOR;
}

/**
 * How many times the loss may grow when a chosen row gives way to the nearest of the rows that it stands for. The
 * triangle inequality gives 2 for a distance, and 4 for its square or a concave function of that, as under cosine and
 * rbf. With missing cells there is no such inequality.
 */
export function stretchOf({ type, metric, similarity }: PartSpec, missing: boolean): number {
  if (missing) return Infinity;
  return (type === "medoids" ? metric !== "cosine" : similarity === "euclidean") ? 2 : 4;
}

/**
 * The better of two floors for the whole table. The best answer, stretched onto a shard's own rows, is an answer for
 * that shard. Stretched onto the candidates it is one for the merge, whose rows are only `moved` from the real ones;
 * that takes a true distance.
 */
export function wholeFloor(
  spec: PartSpec,
  stretch: number,
  shards: readonly ShardProof[],
  merge: LossFloor,
): LossFloor {
  const floors = shards.filter(({ tookEnough }) => tookEnough).map(({ floor }) => floor);
  const byShards = sum(floors.map(({ least }) => least)) / stretch;
  const moved = sum(shards.map((shard) => shard.moved));
  const byMerge = spec.type === "medoids" && stretch === 2 ? merge.least / stretch - moved * (1 + ROUNDING) : 0;
  const least = Math.max(byShards, byMerge) * (1 - ROUNDING);
  // Taking the greater of two takes the risks of both.
  const risk = sum(floors.map((floor) => floor.risk)) + (byMerge > 0 ? merge.risk : 0);
  return least > 0 ? { least, risk } : NO_FLOOR;
}

/** Where returns diminish and more is never worse, no k rows add more to the answer than their k gains. */
export function boundByGains(value: number, gains: readonly number[], k: number): number {
  return (value + sum(gains.toSorted((a, b) => b - a).slice(0, k).filter((gain) => gain > 0))) * (1 + ROUNDING);
}
