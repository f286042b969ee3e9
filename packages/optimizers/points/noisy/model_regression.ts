import { clamp, range } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import { canModel, Model } from "../model/model.ts";
import type { NoisyPointWorkspace } from "./point_workspace.ts";
import { inFullRounds, samplingInto } from "./sampling.ts";

/** Past this many coordinates a fit takes too long, and ascent takes over. */
const MOST_DIMENSIONS = 64;
/** The distinct points, whose number sets the cost of a fit. A larger budget samples each more often. */
const POINTS = { perCoordinate: 5, least: 150, most: 300 };
/** The first points are scattered this many units around the even split, and there is one for every two coordinates. */
const FIRST = { scatter: 0.3, perCoordinate: 0.5, least: 4, mostShare: 1 / 3 };
/** Only the final answer counts, so draws are bolder than true ones: slopes show best between points far apart. */
const SPREAD = 1.5;
/** The answer is brought up to date after this many new points. */
const POINTS_PER_ANSWER = 5;
/** Climbs to the final answer, each from the last. */
const FINAL_CLIMBS = 3;
/** The model takes its fitted variances as known, so true slopes lie about this much further off than its draws do. */
const WIDER_ERRORS = 1.6;

/** Whether regression on all samples suits the problem. It then replaces ascent. */
export function suitsRegression({ free, domain }: Pick<NoisyPointWorkspace, "free" | "domain">): boolean {
  return free.length > 0 && free.length <= MOST_DIMENSIONS && canModel(domain);
}

/** Fits a model to all samples, asks where its draws peak, and answers with the peak of its mean. */
export const modelRegression: Method<NoisyPointWorkspace> = {
  name: "model search",
  applies: (workspace) => suitsRegression(workspace) && !workspace.units,
  *search(workspace) {
    const { domain, reach, centre, free, effort, incumbent, random, width } = workspace;
    const model = new Model(workspace, domain, reach, centre, true);
    model.learnEarlier(workspace.earlier);
    const repeats = Math.ceil(
      effort.queriesLeft / clamp(POINTS.perCoordinate * free.length, POINTS.least, POINTS.most),
    );
    const pointsLeft = (): number => Math.floor(effort.queriesLeft / repeats) || 0;
    const ask = samplingInto(model, repeats);
    incumbent.lead(workspace.start ?? centre);
    const scattered = Math.min(
      FIRST.mostShare * pointsLeft(),
      Math.max(FIRST.least, FIRST.perCoordinate * free.length),
    );
    if (scattered < 1) return;
    yield* ask([
      centre,
      ...range(inFullRounds(scattered + 1, width / repeats, pointsLeft()) - 1).map(() =>
        model.moved(centre, () => FIRST.scatter * random.normal())
      ),
    ]);

    let answeredAt = model.size;
    while (pointsLeft() >= 1) {
      const points: Float64Array[] = [];
      const count = Math.min(pointsLeft(), Math.ceil(width / repeats));
      while (points.length < count) points.push(yield* model.propose(incumbent.answer(), SPREAD));
      yield* ask(points);
      if (model.size < answeredAt + POINTS_PER_ANSWER) continue;
      answeredAt = model.size;
      incumbent.lead(yield* model.propose(incumbent.answer(), 0));
    }
    for (let climb = 0; climb < FINAL_CLIMBS; climb++) incumbent.lead(yield* model.propose(incumbent.answer(), 0));
    const { x, slopes, errors } = model.slopesAt(incumbent.answer());
    incumbent.slopes = { x, slopes, errors: errors.map((error) => WIDER_ERRORS * error) };
  },
};
