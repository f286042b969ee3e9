import type { Random } from "@submax/core";
import { sum } from "@submax/core/internal";

/** Some of the targets, which stand for all. */
export interface TargetSample {
  readonly rows: Int32Array;
  /** How many targets each stands for: exactly 1 for those that were sure to be drawn. */
  readonly factors: Float64Array;
}

/** About `count` of the targets, each with a chance in proportion to its weight. */
export function sampleTargets(weights: Float64Array, count: number, random: Random): TargetSample {
  const certain = count < weights.length ? sum(weights) / count : 0;
  const rows: number[] = [];
  let uncertainWeight = 0;
  let drawn = 0;
  for (let j = 0; j < weights.length; j++) {
    if (weights[j] < certain) uncertainWeight += weights[j];
    if (!(weights[j] > certain * random.uniform())) continue;
    rows.push(j);
    if (weights[j] < certain) drawn++;
  }
  return {
    rows: Int32Array.from(rows),
    factors: Float64Array.from(rows, (j) => weights[j] < certain ? uncertainWeight / drawn / weights[j] : 1),
  };
}

/** The total over all targets, from a number for each of the sample. */
export function totalOf({ factors }: TargetSample, values: Float64Array): { total: number; standardError: number } {
  const shares = values.map((value, k) => value * factors[k]);
  const uncertain = shares.filter((_, k) => factors[k] !== 1);
  const mean = sum(uncertain) / uncertain.length;
  return { total: sum(shares), standardError: Math.sqrt(sum(uncertain.map((share) => (share - mean) ** 2))) };
}
