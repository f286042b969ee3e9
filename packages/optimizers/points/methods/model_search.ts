import type { Search } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import type { Point } from "../probe.ts";
import { holdAt, trusted } from "../slopes.ts";
import type { PointWorkspace } from "../workspace.ts";
import { canModel, Model } from "../model/model.ts";

/** A fit takes the cube of the number of answers, so it sees no more than this. */
const MOST_ANSWERS = 500;
/** It has converged well before this many queries for each coordinate. */
const MOST_PER_COORDINATE = 14;
/** Past `usual` coordinates it is used only on a budget that it can hold whole, and past `most` never. */
const DIMENSION = { quick: 30, usual: 64, most: 160 };
/**
 * With more gradients than this to spend, ascent gets as far, and in less time where queries are cheap. A wide run
 * turns to it sooner, since all its evaluators wait while the model chooses a batch.
 */
const SCARCE_GRADIENTS = { narrow: 40, wide: 16 };
/** The first queries take this share off one coordinate each: far enough to show its bend, and always affordable. */
const FIRST_CUTBACK = 0.5;
/** A coordinate that starts under this many units is raised by as many instead. Random first moves are this long too. */
const FIRST_RISE = 0.15;
/** A coordinate that the answer leaves under `FIRST_RISE` is later tried with this many units more. */
const LEAP = 1;
/** One query for each coordinate comes first only if it leaves this many more for each to act on. */
const LEAST_AFTER_AXES = 0.3;
/** This share of proposals, and the last of the budget, go where the model expects most, with no exploring. */
const EXPLOITING = { share: 0.2, lastShare: 0.05, leastLast: 2 };
/** Where draws agree on a known point, they get this much bolder each time, up to `most`. */
const BOLDNESS = { factor: 2, most: 64 };
/**
 * The model has stalled when so many queries for each coordinate, and `least` more, gain under `share` of the span of
 * the values. It is first given less patience, since ascent is surer near a top.
 */
const STALL = {
  first: { perCoordinate: 0.5, least: 6, share: 1e-3 },
  last: { perCoordinate: 1, least: 12, share: 1e-6 },
};
/** However wide a batch is, the model gets this many before it counts as stalled. */
const LEAST_ROUNDS = 3;
/** Ascent needs this many gradients' worth of queries. It gets them anyway from a budget of `keptFrom`, for its bound. */
const ASCENT = { gradients: 1.7, keptFrom: 6 };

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

/** A model, and the queries that it chooses. */
class ModelSearch {
  readonly #workspace: PointWorkspace;
  readonly #model: Model;
  readonly #lastQueries: number;
  #lowest = Infinity;

  constructor(workspace: PointWorkspace) {
    const { probe, effort, centre } = workspace;
    this.#workspace = workspace;
    this.#model = new Model(workspace, probe.domain, probe.reach, centre, false);
    this.#lastQueries = Math.max(EXPLOITING.leastLast, EXPLOITING.lastShare * effort.queriesLeft);
  }

  /** How far the best value lies above the worst. */
  get span(): number {
    return this.#workspace.incumbent.value - this.#lowest;
  }

  learn({ x, value }: Point): void {
    if (!this.#model.knows(x)) this.#model.learn(x, value);
    this.#lowest = Math.min(this.#lowest, value);
  }

  *#ask(points: Float64Array[]): Search<Float64Array> {
    const values = yield* this.#workspace.probe.values(points);
    for (const [k, x] of points.entries()) this.learn({ x, value: values[k] });
  }

  *begin(): Search<Float64Array> {
    const { probe, centre, start, earlier } = this.#workspace;
    const model = this.#model;
    // These have been valued, and so are free.
    yield* this.#ask(start ? [centre, start] : [centre]);
    model.learnEarlier(earlier);
    if (model.size >= probe.sweep) return;
    const points = firstPoints(this.#workspace, model, centre);
    yield* this.#ask(points.filter((x, k) => !model.knows(x, points.slice(0, k))));
  }

  /** Gives each idle coordinate a large amount once. An S-curve is flat near 0, so nothing else shows where it rises. */
  *tryIdle(keptBack: number): Search<Float64Array> {
    const { incumbent, effort } = this.#workspace;
    const model = this.#model;
    const x = incumbent.answer();
    const raised = (axis: number): Float64Array => model.moved(x, (k, at) => k === axis && at < FIRST_RISE ? LEAP : 0);
    const points = range(model.free.length).map(raised).filter((point) => !model.knows(point));
    const affordable = points.slice(0, Math.max(0, effort.queriesLeft - keptBack));
    if (!affordable.length) return;
    yield* this.#ask(affordable);
    yield* this.untilStalled(STALL.first, keptBack);
  }

  /** Leaves the model's slopes with the answer, unless a gradient was taken there. */
  *noteSlopes(): Search<never> {
    const { incumbent } = this.#workspace;
    const x = incumbent.answer();
    if (!this.#model.size || (incumbent.slopes && holdAt(incumbent.slopes, x))) return;
    yield* this.#model.fit();
    incumbent.slopes = { x, slopes: trusted(this.#model.slopesAt(x)) };
  }

  *untilStalled(stall: typeof STALL.last, keptBack: number): Search<Float64Array> {
    const { probe, effort, incumbent, width } = this.#workspace;
    const model = this.#model;
    const patience = Math.max(LEAST_ROUNDS * width, stall.perCoordinate * probe.sweep + stall.least);
    let gained = { at: model.size, value: incumbent.value };
    while (effort.queriesLeft - keptBack >= 1 && model.size - gained.at < patience) {
      yield* model.fit();
      const count = Math.min(width, effort.queriesLeft - keptBack);
      const points = yield* nextPoints(this.#workspace, model, count, effort.queriesLeft <= this.#lastQueries);
      if (!points.length) return;
      yield* this.#ask(points);
      if (incumbent.value - gained.value > stall.share * this.span) gained = { at: model.size, value: incumbent.value };
    }
  }
}

/**
 * Lets a model of all the answers choose each query. Where queries are few, it gets far more from them than ascent. A
 * gradient from differences costs a query for each coordinate, and is used once.
 *
 * From an even split it halves one coordinate at a time, and then asks at the tops of drawn functions. When that stalls
 * it tries the idle coordinates, and then ascent takes over, which also gives the bound. With too few queries to keep
 * some back for that, the bound is loose.
 */
export const modelSearch: Method<PointWorkspace> = {
  name: "model search",
  queries: ({ probe }) => ({
    least: 0,
    most: Math.min(MOST_ANSWERS, MOST_PER_COORDINATE * probe.sweep + STALL.last.least),
  }),
  applies({ width, probe, effort, objective }) {
    const dimension = probe.free.length;
    if (!dimension || !canModel(probe.domain) || effort.queriesLeft < 2) return false;
    if (dimension > DIMENSION.usual) return dimension <= DIMENSION.most && effort.queriesLeft <= MOST_ANSWERS;
    // A user's function may be dear even on a large budget, and the run may be stopped early.
    return effort.queriesLeft <= SCARCE_GRADIENTS[width > 1 ? "wide" : "narrow"] * probe.sweep ||
      (!objective.shape && dimension <= DIMENSION.quick);
  },
  *search(workspace) {
    const { probe, ascent, effort, incumbent } = workspace;
    const search = new ModelSearch(workspace);
    const forAscent = Math.ceil(ASCENT.gradients * probe.sweep);
    const keptBack = effort.queriesLeft >= ASCENT.keptFrom * probe.sweep ? forAscent : 0;
    yield* search.begin();
    yield* search.untilStalled(STALL.first, keptBack);
    yield* search.tryIdle(keptBack);
    if (effort.queriesLeft >= forAscent) {
      ascent.negligible = STALL.last.share * search.span;
      search.learn(yield* ascent.converge({ x: incumbent.answer(), value: incumbent.value }));
      ascent.stepLength = Infinity;
    }
    yield* search.untilStalled(STALL.last, 0);
    yield* search.noteSlopes();
  },
};
