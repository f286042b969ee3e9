import type { Search } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../../engine/points/workspace.ts";
import { canModel, Model } from "../model/model.ts";

/** A fit takes the cube of the number of answers, so it sees no more than this. */
const MOST_ANSWERS = 500;
/** It has converged well before this many queries for each coordinate. */
const MOST_PER_COORDINATE = 14;
/** Past `usual` coordinates it is used only on a budget that it can hold whole, and past `most` never. */
const DIMENSION = { quick: 30, usual: 64, most: 160 };
/** With more gradients than this to spend, ascent gets as far, and in less time where queries are cheap. */
const SCARCE_GRADIENTS = 40;
/** The first queries take this share off one coordinate each: far enough to show its bend, and always affordable. */
const FIRST_CUTBACK = 0.5;
/** A coordinate that starts under this many units is raised by as many instead. Random first moves are this long too. */
const FIRST_RISE = 0.15;
/** One query for each coordinate comes first only if it leaves this many more for each to act on. */
const LEAST_AFTER_AXES = 0.3;
/** This share of proposals, and the last of the budget, go where the model expects most, with no exploring. */
const EXPLOITING = { share: 0.2, lastShare: 0.05, leastLast: 2 };
/** Where draws agree on a known point, they get this much bolder each time, up to `most`. */
const BOLDNESS = { factor: 2, most: 64 };
/** It ends after a query for each coordinate, and `least` more, gain less than `share` of the span of the values. */
const STALL = { least: 12, share: 1e-6 };
/** With this many gradients to spend, the last is taken at the answer: it gives a bound, and costs little value. */
const GRADIENTS_FOR_A_BOUND = 6;

/** The model's first answers: one move from the centre for each coordinate or, if that is too dear, a few random ones. */
function firstPoints({ effort, random }: PointWorkspace, model: Model, centre: Float64Array): Float64Array[] {
  const dimension = model.free.length;
  if (effort.queriesLeft < (1 + LEAST_AFTER_AXES) * dimension) {
    return range(Math.floor(effort.queriesLeft / 2)).map(() => model.moved(centre, () => FIRST_RISE * random.normal()));
  }
  const step = (at: number): number => at < FIRST_RISE / 2 ? FIRST_RISE : -FIRST_CUTBACK * at;
  return range(dimension).map((axis) => model.moved(centre, (k, at) => k === axis ? step(at) : 0));
}

/** Up to `count` new points. Each is the top of its own draw, so a batch spreads over what is in doubt. */
function* nextPoints(
  { incumbent, random }: PointWorkspace,
  model: Model,
  count: number,
  exploit: boolean,
): Search<never, Float64Array[]> {
  const points: Float64Array[] = [];
  let spread = exploit || random.uniform() < EXPLOITING.share * count ? 0 : 1;
  while (points.length < count && spread <= BOLDNESS.most) {
    const x = yield* model.propose(incumbent.answer(), spread);
    const known = model.knows(x, points);
    if (!known) points.push(x);
    spread = known ? BOLDNESS.factor * spread || 1 : spread || 1;
  }
  return points;
}

/** Lets a model of all the answers choose each query. Where queries are few, it gets far more from them than ascent. */
export const modelSearch: Method<PointWorkspace> = {
  name: "model search",
  queries: ({ probe }) => ({ least: 0, most: Math.min(MOST_ANSWERS, MOST_PER_COORDINATE * probe.sweep + STALL.least) }),
  applies({ probe, effort, objective, findings }) {
    const dimension = probe.free.length;
    if (!findings.centre || !dimension || !canModel(probe.domain) || effort.queriesLeft < 2) return false;
    if (dimension > DIMENSION.usual) return dimension <= DIMENSION.most && effort.queriesLeft <= MOST_ANSWERS;
    // A user's function may be dear even on a large budget, and the run may be stopped early.
    return effort.queriesLeft <= SCARCE_GRADIENTS * probe.sweep || (!objective.shape && dimension <= DIMENSION.quick);
  },
  *search(workspace) {
    const { probe, effort, incumbent, width, findings } = workspace;
    const centre = findings.centre!;
    const model = new Model(workspace, probe.domain, probe.reach, centre.x, false);
    const lastQueries = Math.max(EXPLOITING.leastLast, EXPLOITING.lastShare * effort.queriesLeft);
    const keptBack = effort.queriesLeft >= GRADIENTS_FOR_A_BOUND * probe.sweep ? probe.sweep : 0;
    const queriesLeft = (): number => effort.queriesLeft - keptBack;
    let lowest = centre.value;
    function* ask(points: Float64Array[]): Search<Float64Array> {
      const values = yield* probe.values(points);
      for (const [k, point] of points.entries()) model.learn(point, values[k]);
      lowest = Math.min(lowest, ...values);
    }
    model.learn(centre.x, centre.value);
    model.learnEarlier(findings.earlier ?? []);
    if (model.size < probe.sweep) {
      yield* ask(firstPoints(workspace, model, centre.x).filter((x, k, all) => !model.knows(x, all.slice(0, k))));
    }

    let gainedAt = model.size;
    while (queriesLeft() >= 1 && model.size - gainedAt < Math.max(3 * width, probe.sweep + STALL.least)) {
      const { value } = incumbent;
      yield* model.fit();
      const count = Math.min(width, queriesLeft());
      const points = yield* nextPoints(workspace, model, count, queriesLeft() <= lastQueries);
      if (!points.length) break;
      yield* ask(points);
      if (incumbent.value - value > STALL.share * (value - lowest)) gainedAt = model.size;
    }
    if (keptBack) yield* probe.gradient(incumbent.answer(), new Float64Array(centre.x.length));
  },
};
