import type { ContinuousFunction, Search } from "@submax/core";
import { clamp, range } from "@submax/core/internal";
import { Incumbent } from "../../engine/incumbent.ts";
import type { Lattice } from "../lattice.ts";
import type { Method } from "../../engine/method.ts";
import { Model } from "../../points/model/model.ts";
import { suitsRegression } from "../../points/noisy/model_regression.ts";
import { mayFall, type NoisyPointWorkspace } from "../../points/noisy/point_workspace.ts";
import { inFullRounds, samplingInto } from "../../points/noisy/sampling.ts";
import { stochasticAscent } from "../../points/noisy/stochastic_ascent.ts";

/** The proposals in all, whose number sets the cost of a fit. A larger budget samples each more often. */
const PROPOSALS = { perCoordinate: 5, least: 100, most: 250 };
/** The first points are scattered this many of the model's units around the even split. */
const FIRST = { scatter: 0.3, least: 4, mostShare: 1 / 3 };
/** Only the final answer counts, so draws are bolder than true ones. */
const SPREAD = 1.5;
/** The answer is brought up to date after this many rounds of proposals. */
const ROUNDS_PER_ANSWER = 8;
/** Rounding leaves the model's best lattice point within a few exchanges of single units. */
const MOST_EXCHANGES = 8;

/** The workspace of a noisy continuous problem with a step. */
export interface NoisyLatticeWorkspace extends NoisyPointWorkspace {
  readonly lattice: Lattice;
}

/** The feasible lattice point near x, or the answer so far where none is found. */
function roundedPoint(workspace: NoisyLatticeWorkspace, x: Float64Array, spendAll: boolean): Float64Array {
  const { lattice, incumbent } = workspace;
  const units = lattice.rounded(x, spendAll);
  return units ? lattice.pointOf(units) : incumbent.answer();
}

/** The lattice point that the model expects most of, which need not be the one nearest to its top. */
function* likeliest(workspace: NoisyLatticeWorkspace, model: Model): Search<never, Float64Array> {
  const { lattice, incumbent } = workspace;
  const { free } = lattice;
  const spendAll = !mayFall(workspace);
  const expected = model.expectation();
  let best = roundedPoint(workspace, yield* model.propose(incumbent.answer(), 0), spendAll);
  let value = expected(best);
  for (let exchange = 0; exchange < MOST_EXCHANGES; exchange++) {
    const before = best;
    const from = lattice.unitsOf(best);
    for (const [i, j] of free.flatMap((i) => free.map((j) => [i, j]))) {
      const moved = i === j ? from.with(i, from[i] - 1) : from.with(i, from[i] + 1);
      const units = lattice.mended(moved, [j]);
      if (!units) continue;
      const x = lattice.pointOf(spendAll ? lattice.filled(units, free.filter((k) => k !== j)) : units);
      const there = expected(x);
      if (there > value) [best, value] = [x, there];
    }
    if (best === before) break;
  }
  return best;
}

/** Fits a model to all samples, asks at the lattice points where its draws peak, and answers with its best one. */
export const roundedRegression: Method<NoisyLatticeWorkspace> = {
  name: "model search",
  applies: (workspace) => workspace.lattice.free.length > 0 && suitsRegression(workspace),
  *search(workspace) {
    const { lattice, domain, centre, effort, incumbent, random, width } = workspace;
    const dimension = lattice.free.length;
    const model = new Model(workspace, domain, lattice.pointOf(lattice.tops), centre, true);
    model.learnEarlier(workspace.earlier);
    const proposals = clamp(PROPOSALS.perCoordinate * dimension, PROPOSALS.least, PROPOSALS.most);
    const repeats = Math.ceil(effort.queriesLeft / proposals);
    const pointsLeft = (): number => Math.floor(effort.queriesLeft / repeats) || 0;
    const sampleAt = samplingInto(model, repeats);
    const ask = (near: readonly Float64Array[], spendAll: boolean): Search<Float64Array> =>
      sampleAt(near.map((x) => roundedPoint(workspace, x, spendAll)));
    const scattered = Math.floor(Math.min(FIRST.mostShare * pointsLeft(), Math.max(FIRST.least, dimension)));
    if (scattered < 1) return;
    const scatter = (): Float64Array => model.moved(centre, () => FIRST.scatter * random.normal());
    yield* ask([centre, ...range(inFullRounds(scattered + 1, width / repeats, pointsLeft()) - 1).map(scatter)], false);
    for (let round = 1; pointsLeft() >= 1; round++) {
      const near: Float64Array[] = [];
      const count = Math.min(pointsLeft(), Math.ceil(width / repeats));
      while (near.length < count) {
        const top = yield* model.propose(incumbent.answer(), SPREAD);
        // Up to half a step either way, so that a coarse lattice shows more than one point.
        near.push(top.map((amount, i) => amount + (random.uniform() - 1 / 2) * lattice.steps[i]));
      }
      yield* ask(near, !mayFall(workspace));
      if (round % ROUNDS_PER_ANSWER) continue;
      incumbent.lead(roundedPoint(workspace, yield* model.propose(incumbent.answer(), 0), !mayFall(workspace)));
    }
    incumbent.lead(yield* likeliest(workspace, model));
  },
};

/** Stochastic ascent with each query rounded at random, which keeps its mean on the way between lattice points. */
export const roundedAscent: Method<NoisyLatticeWorkspace> = {
  name: stochasticAscent.name,
  applies: (workspace) => workspace.lattice.free.length > 0 && !suitsRegression(workspace),
  *search(workspace) {
    const { lattice, incumbent, random, objective } = workspace;
    const leader: Incumbent<Float64Array> = new Incumbent(() =>
      incumbent.lead(roundedPoint(workspace, leader.answer(), !mayFall(workspace)))
    );
    leader.guard(() => true, incumbent.answer());
    function atRandom(x: Float64Array): Float64Array {
      const units = x.map((amount, i) =>
        clamp(Math.floor(amount / lattice.steps[i] + random.uniform()), 0, lattice.tops[i])
      );
      if (!(objective as ContinuousFunction).feasibleOnly) return lattice.pointOf(units);
      const feasible = lattice.mended(units, random.shuffle([...lattice.free]));
      return feasible ? lattice.pointOf(feasible) : incumbent.answer();
    }
    const ascent = stochasticAscent.search({ ...workspace, incumbent: leader });
    for (let step = ascent.next(); !step.done;) {
      const request = step.value;
      step = ascent.next(yield request instanceof Promise ? request : (request as Float64Array[]).map(atRandom));
    }
  },
};
