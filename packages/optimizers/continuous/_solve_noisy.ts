import type { ContinuousFunction, Polytope, Search } from "@submax/core";
import { addScaled, clamp, dot, maxAbs, sum, support } from "@submax/core/internal";
import { momentum } from "@submax/estimators";
import { type Domain, domainOf, randomVertex, vertexOf } from "../_domain.ts";
import type { Run } from "../_run.ts";
import { madePositive } from "../paper/_frank_wolfe.ts";
import { noisyEffort, noisySearch } from "../sets/_solve_noisy.ts";
import { reachOf } from "./_probe.ts";
import { nearest } from "./_projection.ts";
import { UnitSteps } from "./_unit_steps.ts";

const CHUNK = 64;
/** A bulge below this share of the rise costs whole units less than noise costs an ascent. */
const SLIGHT_BEND = 0.03;
/** Telling whether the function bends takes at most this share of the queries, and this many rounds. */
const BEND_SHARE = 0.08, BEND_ROUNDS = 4;

interface Setting {
  readonly run: Run<Float64Array>;
  readonly domain: Domain;
  readonly reach: Float64Array;
  readonly free: number[];
}

function* sample(count: number, pointAt: (k: number) => Float64Array): Search<Float64Array, Float64Array> {
  const values = new Float64Array(count);
  for (let from = 0; from < count; from += CHUNK) {
    const points = Array.from({ length: Math.min(CHUNK, count - from) }, (_, k) => pointAt(from + k));
    values.set((yield points).subarray(0, points.length), from);
  }
  return values;
}

/**
 * Whether the function bends along the axes by more than noise explains. If it is straight along each, half of a vertex
 * is on average worth as much as a random half of its coordinates. Bends add up over a vertex, and noise does not.
 */
function* bends({ run, domain, reach }: Setting): Search<Float64Array, boolean> {
  const { random } = run, bulges: number[] = [], zero = new Float64Array(reach.length);
  const trials = clamp(Math.floor(run.left / 200), 8, 200);
  const rounds = Math.min(BEND_ROUNDS, Math.floor(BEND_SHARE * run.left / (4 * trials)));
  // An ascent suits any function, if not always well.
  if (rounds < 1) return true;
  let rise = 0;
  for (let round = 1;; round++) {
    let points: Float64Array[] = [];
    const values = yield* sample(4 * trials, (k) => {
      if (k % 4 === 0) {
        const vertex = randomVertex(domain, random);
        const part = vertex.map((value) => value * random.integer(2));
        points = [vertex.map((value) => value / 2), part, vertex.map((value, i) => value - part[i]), zero];
      }
      return points[k % 4];
    });
    for (let k = 0; k < values.length; k += 4) {
      const parts = values[k + 1] + values[k + 2];
      bulges.push(2 * values[k] - parts);
      rise += parts - 2 * values[k + 3];
    }
    // Sums over the trials, with the standard error of the first.
    const bulge = sum(bulges), error = Math.sqrt(sum(bulges.map((one) => (one - bulge / bulges.length) ** 2)));
    const excess = bulge - SLIGHT_BEND * Math.abs(rise);
    if (Math.abs(excess) >= 3 * error) return excess > 0;
    if (round >= rounds) return excess > 0 && bulge > 2.5 * error;
  }
}

/** Differences over a wide span around x, since noise is divided by the span. */
function* slopesAt(
  { reach }: Setting,
  x: Float64Array,
  span: number,
  coordinates: number[],
  out: Float64Array,
): Search<Float64Array> {
  const low = (i: number): number => clamp(x[i] - span * reach[i] / 2, 0, (1 - span) * reach[i]);
  const values = yield* sample(2 * coordinates.length, (k) => {
    const i = coordinates[k >> 1];
    return x.with(i, Math.min(reach[i], low(i) + (k % 2) * span * reach[i]));
  });
  coordinates.forEach((i, k) => out[i] = (values[2 * k + 1] - values[2 * k]) / (span * reach[i]));
}

/** Continuous greedy with momentum, then projected ascent whose late iterates are averaged. */
function* climb(setting: Setting, span: number, lead: (x: Float64Array) => void): Search<Float64Array> {
  const { run, domain: { polytope, confine }, reach, free } = setting,
    sweeps = Math.floor(run.left / (2 * free.length));
  const slopes = new Float64Array(reach.length), average = momentum({ dimension: reach.length });
  let x: Float64Array = slopes.slice();
  const steps = clamp(Math.floor(sweeps / 4), 1, 30);
  for (let step = 0; step < steps; step++) {
    const seen = sweeps ? free : run.random.shuffle([...free]).slice(0, run.left / 2);
    yield* slopesAt(setting, confine(x), span, seen, slopes);
    average.update(slopes);
    addScaled(x, 1 / steps, vertexOf(polytope, madePositive(average.average, slopes)));
  }
  lead(confine(x));

  const mean = x.slice(), radius = Math.sqrt(dot(x, x)), ascents = sweeps - steps;
  for (let step = 1, squares = 0, weight = 0; step <= ascents; step++) {
    yield* slopesAt(setting, x, span, free, slopes);
    // The step is scaled by the part of the gradient that the constraint lets through.
    const tiny = 0.05 * maxAbs(reach) / (maxAbs(slopes) || 1);
    const usable = nearest(polytope, x.map((value, i) => value + tiny * slopes[i]), x).map((value, i) =>
      (value - x[i]) / tiny
    );
    squares += dot(usable, usable);
    const length = squares ? Math.min(0.5 * radius / Math.sqrt(squares), 1e4 * tiny) : 0;
    x = confine(nearest(polytope, x.map((value, i) => value + length * slopes[i]), x));
    weight += step ** 2;
    for (let i = 0; i < x.length; i++) mean[i] += step ** 2 / weight * (x[i] - mean[i]);
    lead(confine(mean));
  }
}

function* search(setting: Setting, lead: (x: Float64Array) => void): Search<Float64Array> {
  const { run, domain, reach, free } = setting, { random } = run;
  if (!free.length) return;
  const curved = yield* bends(setting);
  const units = curved ? undefined : UnitSteps.of(domain, reach), start = units?.family.randomMaximal(random) ?? [];
  if (!units || start.length > free.length / 4) {
    return yield* run.stage("stochastic ascent", run.left, climb(setting, curved ? 0.25 : 1, lead));
  }
  const order = reach.map(() => 1 + random.uniform());
  const context = {
    family: units.family,
    random,
    left: () => run.left,
    lead: (set: readonly number[]) => lead(units.point(set)),
  };
  const roomy = support(units.topUp(units.point(start), order)).length > start.length;
  yield* run.stage("successive halving", (roomy ? 0.9 : 1) * run.left, units.lift(noisySearch(context, start)));
  if (!roomy) return;
  const x = run.answer(),
    sweeps = Math.floor(run.left / (2 * free.length)),
    slopes = x.map(() => 0),
    total = slopes.slice();
  for (let sweep = 0; sweep < sweeps; sweep++) {
    yield* slopesAt(setting, x, 1, free, slopes);
    addScaled(total, 1, slopes);
  }
  lead(units.topUp(x, madePositive(total, total)));
}

/** The default solver for noisy continuous functions. The value comes from samples that played no part in the choice. */
export function* solveNoisyContinuous(run: Run<Float64Array>, constraint: Polytope): Search<Float64Array> {
  const domain = domainOf(run.objective as ContinuousFunction, constraint), reach = reachOf(domain);
  const lead = (x: Float64Array): void => {
    run.best = { answer: x.slice(), value: NaN };
    run.report();
  };
  lead(randomVertex(domain, run.random));
  const total = noisyEffort(run), closing = run.closingSamples(total);
  yield* run.stage("", total - closing, search({ run, domain, reach, free: support(reach) }, lead));
  yield* run.measure(closing);
}
