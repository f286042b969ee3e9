import type { ContinuousFunction, Polytope, Search } from "@submax/core";
import { addScaled, clamp, sum, support } from "@submax/core/internal";
import { Certificate } from "../_certificate.ts";
import { domainOf, vertexOf } from "../_domain.ts";
import type { Run } from "../_run.ts";
import { madePositive } from "../paper/_frank_wolfe.ts";
import type { SetContext, Solution } from "../sets/_context.ts";
import { pacedGreedy } from "../sets/_lazy_greedy.ts";
import { localSearch } from "../sets/_local_search.ts";
import { OpaqueSource } from "../sets/_opaque_source.ts";
import { type Point, Polisher } from "./_polish.ts";
import { Probe } from "./_probe.ts";
import { UnitSteps } from "./_unit_steps.ts";

/** The share of the coordinates that an ascent keeps asking about between full gradients. */
const DOUBTFUL = 0.2;
/** Restarts end after the queries of this many gradients without a gain. Counting queries treats all widths alike. */
const PATIENCE = 12;

function fullVertex(probe: Probe, slopes: Float64Array): Float64Array {
  return vertexOf(probe.domain.polytope, madePositive(slopes, slopes.slice()));
}

function* valued(probe: Probe, x: Float64Array): Search<Float64Array, Point> {
  return { x, value: (yield* probe.values([x]))[0] };
}

/** Frank–Wolfe from the origin in equal steps, which reaches 1 − 1/e of the optimum as the steps grow in number. */
function* continuousGreedy(probe: Probe, atOrigin: Float64Array, steps: number): Search<Float64Array, Point> {
  const x = new Float64Array(atOrigin.length), slopes = atOrigin.slice();
  for (let step = 0; step < steps; step++) {
    if (step > 0 && probe.run.left > probe.free.length + 1) yield* probe.gradient(x, slopes);
    addScaled(x, 1 / steps, fullVertex(probe, slopes));
  }
  return yield* valued(probe, x);
}

/** Lazy greedy and local search over whole units. The slopes at the origin bound the first gains. */
function* searchUnits(probe: Probe, units: UnitSteps, atOrigin: Float64Array): Search<Float64Array> {
  const { run, reach } = probe, source = new OpaqueSource(reach.length);
  source.singles.set(atOrigin.map((slope, i) => slope * reach[i]));
  let best: Solution = { set: [], value: -Infinity };
  const context: SetContext = {
    family: units.family,
    source,
    random: run.random,
    width: run.width,
    left: () => run.left,
    solved: () => false,
    offer(set, value): void {
      if (value <= best.value) return;
      best = { set: [...set], value };
      run.offer(units.point(set), value);
    },
  };
  yield* units.lift(pacedGreedy(context, source.cursor(), { thrift: 1 }));
  yield* units.lift(localSearch(context, best, { kicks: true, maxWork: source.work + 1e8 }));
}

/** Jumps to vertices of perturbed slopes and climbs again, since the function need not be concave. */
function* restart(probe: Probe, polisher: Polisher, negligible: number): Search<Float64Array> {
  const { run } = probe, { slopes } = polisher;
  let atBest = slopes.slice();
  const patience = PATIENCE * Math.max(80, probe.free.length);
  for (let gainedAt = run.budget.used; run.budget.used < gainedAt + patience;) {
    const x = run.answer(), { value } = run.best;
    slopes.set(atBest);
    const open = polisher.doubtful(x, DOUBTFUL);
    if (run.left < open.length + 3) return;
    const mean = sum(open.map((i) => atBest[i])) / open.length;
    const spread = Math.sqrt(sum(open.map((i) => (atBest[i] - mean) ** 2)) / open.length) || 0;
    const tilted = atBest.slice();
    for (const i of open) tilted[i] += spread * run.random.normal();
    const start = yield* valued(probe, fullVertex(probe, tilted));
    const moved = [
      ...new Set([...open, ...probe.free.filter((i) => Math.abs(start.x[i] - x[i]) > 1e-7 * probe.reach[i])]),
    ];
    if (run.left < moved.length + 2) return;
    yield* probe.gradient(start.x, slopes, moved);
    polisher.length = Infinity;
    yield* polisher.ascend(start, moved, 12);
    if (run.best.value <= value + 10 * negligible) continue;
    if (run.left > 4 * probe.free.length) yield* polisher.polish({ x: run.answer(), value: run.best.value }, DOUBTFUL);
    [atBest, gainedAt] = [slopes.slice(), run.budget.used];
  }
}

function* search(probe: Probe, certificate: Certificate): Search<Float64Array> {
  const { run, reach, free } = probe, sweep = free.length + 1, zero = new Float64Array(reach.length);
  const best = (): Point => ({ x: run.answer(), value: run.best.value });
  yield* valued(probe, run.answer());
  if (run.left < 1) return;
  // A monotone function is largest at the far corner.
  certificate.tighten((yield [reach])[0]);
  if (run.left < 3 || certificate.closed) return;

  // With too few queries for every coordinate, the unseen ones are taken to be average.
  const seen = run.left > sweep ? free : run.random.shuffle([...free]).slice(0, run.left - 2), atOrigin = zero.slice();
  yield* probe.gradient(zero, atOrigin, seen);
  const known = new Set(seen), average = sum(atOrigin) / seen.length;
  for (const i of free) if (!known.has(i)) atOrigin[i] = average;
  const first = yield* valued(probe, fullVertex(probe, atOrigin));
  if (run.left < 6 || certificate.closed) return;

  const origin = (yield [zero])[0], negligible = 1e-7 * Math.abs(run.best.value - origin);
  const polisher = new Polisher(probe, negligible), units = UnitSteps.of(probe.domain, reach);
  const straight = yield* probe.isStraight(origin, atOrigin);
  // Where the first vertex falls far short of its promise, the units interact strongly and order matters.
  const promised = sum(first.x.map((value, i) => value * atOrigin[i])), size = support(first.x).length;
  const combinatorial = straight && first.value - origin < 0.85 * promised && size <= free.length / 4;
  const greedySteps = (part: number): number => Math.floor(clamp(part * run.left / sweep, 1, 40));
  if (units && (combinatorial || run.left < sweep + 1)) {
    const kept = run.left > 12 * sweep ? Math.max(4 * sweep, run.left / 5) : 0;
    yield* run.stage("unit-step search", run.left - kept - 1, searchUnits(probe, units, atOrigin));
    const filled = units.topUp(run.answer(), atOrigin);
    if (run.left >= 1) yield* valued(probe, filled);
  } else if (!straight && run.left >= 1) {
    yield* run.stage("projected step", run.left, polisher.spread(atOrigin));
    const steps = greedySteps(0.15);
    if (steps >= 3) yield* run.stage("continuous greedy", run.left, continuousGreedy(probe, atOrigin, steps));
  }
  if (run.left < sweep + 1) return;
  yield* run.stage("polish", run.left, polisher.polish(best(), DOUBTFUL));
  const atBest = polisher.slopes.slice();

  if (straight && run.left > 12 * sweep && !certificate.closed) {
    const { value } = run.best;
    const start = yield* run.stage("continuous greedy", run.left, continuousGreedy(probe, atOrigin, greedySteps(0.2)));
    yield* run.stage("polish", run.left / 3, polisher.polish(start, DOUBTFUL));
    if (units && !combinatorial) {
      yield* run.stage("unit-step search", run.left / 4, searchUnits(probe, units, atOrigin));
    }
    if (run.best.value > value) yield* polisher.polish(best(), DOUBTFUL);
    else polisher.slopes.set(atBest);
  }
  if (!certificate.closed) yield* run.stage("restarts", run.left, restart(probe, polisher, negligible));
}

/** The default solver for exact continuous functions. */
export function* solveExactContinuous(run: Run<Float64Array>, constraint: Polytope): Search<Float64Array> {
  const domain = domainOf(run.objective as ContinuousFunction, constraint);
  const certificate = new Certificate(run, [domain.polytope]), probe = new Probe(run, domain, certificate);
  run.best.answer = domain.confine(fullVertex(probe, probe.reach.map(() => run.random.uniform())));
  run.conclude = (hurried) => certificate.conclude(hurried);
  const open = run.budget.limit === Infinity && run.deadline === Infinity;
  yield* run.stage("", open ? Math.max(3000, 50 * (probe.free.length + 1)) : run.left, search(probe, certificate));
  if (run.left <= probe.free.length + 2) run.stopReason = "query-budget";
}
