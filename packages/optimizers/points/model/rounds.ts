import type { Search } from "@submax/core";
import type { Trial } from "../../engine/answers.ts";
import { evenSplit } from "../geometry/even_split.ts";
import { reachOf } from "../probe.ts";
import type { PointRun } from "../run.ts";
import { trusted } from "../slopes.ts";
import { centreFor } from "../start.ts";
import { canModel, Model } from "./model.ts";
import { fingerprint } from "../../engine/fingerprint.ts";
import { isInside } from "../geometry/feasibility.ts";

/** Until there is an answer for every other coordinate, points are scattered this many units around the best. */
const DESIGN = { perCoordinate: 0.5, least: 3, scatter: 0.3 };
/** A fit of more coordinates takes too long to wait for. */
export const MOST_DIMENSIONS = 400;
/** A draw that peaks at a known point is followed by one that is this much bolder. Past `most`, they are scattered. */
const BOLDNESS = { factor: 1.5, most: 40, tries: 40 };

/** The nearest point that may be run, if there is one. */
export type Rounding = (x: Float64Array) => Float64Array | undefined;

export function suitsRounds({ domain }: PointRun): boolean {
  return canModel(domain) && domain.upper.length <= MOST_DIMENSIONS;
}

/** Proposes whole rounds of feasible points, from a model of all the answers that it is told. */
export class Rounds {
  readonly #run: PointRun;
  readonly #rounded: Rounding;
  readonly #centre: Float64Array;
  readonly #model: Model;
  /** The start, and a journal's best. The run itself must have their values, whatever the model knows. */
  readonly #firsts: Float64Array[];

  constructor(run: PointRun, rounded: Rounding) {
    const { domain, objective: { noisy = false } } = run;
    const reach = reachOf(domain);
    this.#run = run;
    this.#rounded = rounded;
    this.#centre = centreFor(evenSplit(domain, reach), run.start);
    this.#model = new Model(run.workspace(), domain, reach, this.#centre, noisy);
    const earlier = this.#model.free.length ? run.recall(this.#centre) : [];
    this.#model.learnEarlier(earlier);
    const [best] = earlier.filter(({ x }) => isInside(domain, x)).sort((a, b) => b.value - a.value);
    this.#firsts = [run.start, run.objective.noisy ? undefined : best?.x].filter((x) => x !== undefined);
  }

  tell({ query, value }: Trial<Float64Array>): void {
    this.#model.learn(query, value);
  }

  /** Up to `count` new points near the incumbent. Draws are `spread` times as wide as the model's doubt. */
  *propose(count: number, spread: number): Search<never, Float64Array[]> {
    const { objective, incumbent, random, context: { history } } = this.#run;
    const model = this.#model;
    const taken = history.unanswered<Float64Array>().pending;
    const first = taken.length;
    const take = (wanted: Float64Array): boolean => {
      const x = this.#rounded(wanted);
      return !!x && !model.knows(x, taken) && history.valueAt(x) === undefined && taken.push(x) > 0;
    };
    const designing = model.size < Math.max(DESIGN.least, DESIGN.perCoordinate * model.free.length);
    for (const x of this.#firsts.splice(0, count).map(this.#rounded)) {
      if (!x || history.hasFailed(x) || history.valueAt(x) !== undefined) continue;
      const key = fingerprint(x);
      const asked = [...taken, ...history.trials<Float64Array>().map(({ query }) => query)];
      if (!asked.some((other) => fingerprint(other) === key)) taken.push(x);
    }
    if (designing) take(this.#centre);
    else yield* model.fit();
    const best = designing ? this.#centre : incumbent.answer();
    // What is under way has most likely taken the top of the mean.
    let width = first || objective.noisy ? spread : 0;
    for (let misses = 0; taken.length < first + count && misses < BOLDNESS.tries && model.free.length;) {
      const x = designing || width > BOLDNESS.most
        ? model.moved(best, () => DESIGN.scatter * random.normal())
        : yield* model.propose(best, width);
      const isNew = take(x);
      misses = isNew ? 0 : misses + 1;
      width = (isNew ? width : BOLDNESS.factor * width) || spread;
    }
    return taken.slice(first, first + count);
  }

  /** Leaves the model's slopes with the answer. */
  *noteSlopes(): Search<never> {
    const { incumbent } = this.#run;
    if (this.#model.size <= this.#model.free.length || !this.#model.free.length) return;
    yield* this.#model.fit();
    const x = incumbent.answer();
    incumbent.slopes = { x, slopes: trusted(this.#model.slopesAt(x)) };
  }
}
