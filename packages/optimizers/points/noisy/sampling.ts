import type { Search } from "@submax/core";
import { dot, sum } from "@submax/core/internal";
import { errorsBeside } from "../../engine/standard_errors.ts";
import type { Model } from "../model/model.ts";
import { sample } from "./point_workspace.ts";

/** A stated error is itself an estimate, so an answer counts as at most this many typical ones. */
const MOST_WEIGHT = 10;

/** A search that samples each point `repeats` times and refits the model. Answers weigh by the errors that they state. */
export function samplingInto(model: Model, repeats: number): (points: readonly Float64Array[]) => Search<Float64Array> {
  let typical: number | undefined;
  const weightOf = (error = NaN): number => 1 / Math.max(1 / MOST_WEIGHT, (error / (typical ?? NaN)) ** 2) || 1;
  return function* (points) {
    const values = yield* sample(points.length * repeats, (k) => points[Math.floor(k / repeats)]);
    const errors = errorsBeside(values);
    const stated = Array.from(values, (_, k) => errors?.[k] ?? 0).filter((error) => error > 0).sort((a, b) => a - b);
    typical ??= stated.at(stated.length >> 1);
    const weights = values.map((_, k) => weightOf(errors?.[k]));
    for (const [k, x] of points.entries()) {
      const own = weights.subarray(k * repeats, (k + 1) * repeats);
      model.learn(x, dot(own, values.subarray(k * repeats, (k + 1) * repeats)) / sum(own), sum(own));
    }
    yield* model.fit();
  };
}

/** A count of points, raised to fill its last round as far as `most` allows. */
export function inFullRounds(count: number, perRound: number, most: number): number {
  const round = Math.ceil(perRound);
  return Math.min(most, round * Math.ceil(Math.floor(count) / round));
}
