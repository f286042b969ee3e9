import { InputError, type Search } from "@submax/core";
import { support } from "@submax/core/internal";
import { evenSplit } from "../geometry/even_split.ts";
import { isInside } from "../geometry/feasibility.ts";
import { reachOf } from "../probe.ts";
import type { PointRun } from "../run.ts";
import { centreFor } from "../start.ts";
import { canModel, Model } from "./model.ts";

/** Until there is an answer for every other coordinate, points are scattered this many units around the best. */
const DESIGN = { perCoordinate: 0.5, least: 3, scatter: 0.3 };
/** A fit of more coordinates takes too long to wait for. */
const MOST_DIMENSIONS = 400;
/** A draw that peaks at a known point is followed by one that is this much bolder. Past `most`, they are scattered. */
const BOLDNESS = { factor: 1.5, most: 40, tries: 40 };

/**
 * Up to `count` new feasible points to run next, from the run's history alone. `rounded` gives the nearest point that
 * may be run, if there is one.
 */
export function* proposePoints(
  run: PointRun,
  count: number,
  rounded: (x: Float64Array) => Float64Array | undefined,
): Search<never, Float64Array[]> {
  const { domain, objective: { noisy = false }, incumbent, random, start, context: { history } } = run;
  const reach = reachOf(domain);
  const free = support(reach).length;
  if (!canModel(domain) || free > MOST_DIMENSIONS) {
    throw new InputError(
      `ask takes up to ${MOST_DIMENSIONS} coordinates, under a constraint with a few dozen rows at most`,
    );
  }
  const centre = centreFor(evenSplit(domain, reach), start);
  if (!free) return history.pastCount ? [] : [centre];
  const model = new Model(run.workspace(), domain, reach, centre, noisy);
  const past = history.past<Float64Array>();
  // The model keeps the last ones that it is given.
  model.learnEarlier(past.toSorted((a, b) => a.value - b.value).map(({ query, value }) => ({ x: query, value })));
  yield* model.fit();
  const best = past.some(({ query }) => isInside(domain, query)) ? incumbent.answer() : centre;
  const taken = history.unanswered<Float64Array>().pending;
  const first = taken.length;
  function take(wanted: Float64Array): boolean {
    const x = rounded(wanted);
    const isNew = x && !model.knows(x, taken) && history.valueAt(x) === undefined;
    return !!isNew && taken.push(x) > 0;
  }
  const designing = model.size < Math.max(DESIGN.least, DESIGN.perCoordinate * free);
  for (const x of designing ? [start ?? centre, centre] : []) take(x);
  // What is under way has most likely taken the top of the mean.
  let spread = first || noisy ? 1 : 0;
  for (let misses = 0; taken.length < first + count && misses < BOLDNESS.tries;) {
    const x = designing || spread > BOLDNESS.most
      ? model.moved(best, () => DESIGN.scatter * random.normal())
      : yield* model.propose(best, spread);
    const isNew = take(x);
    misses = isNew ? 0 : misses + 1;
    spread = (isNew ? spread : BOLDNESS.factor * spread) || 1;
  }
  return taken.slice(first, first + count);
}
