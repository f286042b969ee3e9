import {
  type ContinuousFunction,
  type IndexSet,
  type Matroid,
  OracleError,
  type Query,
  Random,
  type Search,
  type ShrunkSet,
} from "@submax/core";
import { checkNumber, hullOf, messageOf, sampleSet, support } from "@submax/core/internal";
import { coordinateEstimator, marginalGradient } from "@submax/estimators";
import { pipageRound, swapRound } from "@submax/rounding";
import { type Domain, domainOf, vertexOf } from "../points/geometry/domain.ts";
import { isInside } from "../points/geometry/feasibility.ts";
import type { Run } from "../engine/run.ts";
import type { PointRun } from "../points/run.ts";
import type { PaperOptions } from "./options.ts";

/** A source of gradient estimates, in terms of the objective's own queries. */
export interface Gradient<Q extends Query> {
  readonly queriesPerSample: number;
  readonly steady?: boolean;
  estimate(x: Float64Array, batchSize: number, out: Float64Array): Search<Q>;
}

/** A problem seen as a continuous one: itself, or its multilinear relaxation. */
export interface Relaxation<Q extends Query> extends Domain {
  /** The gradient that first-order algorithms use. */
  firstOrder(): Gradient<Q>;
  /** Answers an estimator's queries about points. */
  lift(estimator: Gradient<Float64Array>): Gradient<Q>;
  /** Notes a vertex of the step set, for rounding. */
  record(vertex: Float64Array): void;
  /** The answer for a feasible point that is the origin of `shrunk` plus the mean of the recorded vertices. */
  round(x: Float64Array, shrunk?: ShrunkSet): Q;
}

function exactGradient(run: Run<Query>, objective: ContinuousFunction, domain: Domain): Gradient<Float64Array> {
  const sample = new Float64Array(objective.dimension), point = sample.slice();
  return {
    queriesPerSample: 1,
    *estimate(x: Float64Array, batchSize: number, out: Float64Array): Search<Float64Array> {
      yield [];
      out.fill(0);
      for (let k = 0; k < batchSize; k++) {
        run.context.spend(1);
        point.set(x);
        try {
          objective.gradient!(domain.confine(point), sample);
        } catch (cause) {
          throw new OracleError(`The gradient failed at ${run.ledger.wording.point(x)}: ${messageOf(cause)}`, {
            cause,
          });
        }
        for (let i = 0; i < out.length; i++) {
          if (!Number.isFinite(sample[i])) {
            throw new OracleError(`Gradient entry ${i} is ${sample[i]} at ${run.ledger.wording.point(x)}`);
          }
          out[i] += sample[i] / batchSize;
        }
      }
    },
  };
}

export function continuousRelaxation(run: PointRun): Relaxation<Float64Array> {
  const { objective, domain } = run;
  const side = domain.upper.reduce((least, length) => length > 0 ? Math.min(least, length) : least, Number.MAX_VALUE);
  const anyVertex = domain.confine(vertexOf(domain.polytope, new Float64Array(objective.dimension)));
  run.incumbent.guard((x) => isInside(domain, x), anyVertex);
  return {
    ...domain,
    firstOrder: () =>
      objective.gradient ? exactGradient(run, objective, domain) : coordinateEstimator({
        dimension: objective.dimension,
        upper: domain.upper,
        random: run.random,
        delta: side * (objective.noisy ? 0.25 : 1e-4),
      }),
    lift: (estimator) => estimator,
    record(): void {},
    round: (x) => domain.confine(x.slice()),
  };
}

/** Replaces each point that a search asks about by the mean over `samples` sets drawn from it. */
function sampled(estimator: Gradient<Float64Array>, random: Random, options: PaperOptions): Gradient<IndexSet> {
  const samples = checkNumber("samples", options.samples ?? 1, "positive count");
  const draw = (points: readonly Float64Array[], batch: IndexSet[]): void => {
    for (let k = 0; k < points.length; k++) {
      if (options.coupled && estimator.queriesPerSample % 2 === 0) {
        const plus: number[] = [], minus: number[] = [], x = points[k], y = points[++k];
        for (let i = 0; i < x.length; i++) {
          const threshold = random.uniform();
          if (threshold < x[i]) plus.push(i);
          if (threshold < y[i]) minus.push(i);
        }
        batch.push(plus, minus);
      } else batch.push(sampleSet(points[k], random));
    }
  };
  let means = new Float64Array(0);
  return {
    ...estimator,
    queriesPerSample: estimator.queriesPerSample * samples,
    *estimate(x: Float64Array, batchSize: number, out: Float64Array): Search<IndexSet> {
      const search = estimator.estimate(x, batchSize, out);
      for (let step = search.next(); !step.done; step = search.next(means)) {
        const points = step.value;
        if (points instanceof Promise) {
          yield points;
          continue;
        }
        means = means.length < points.length ? new Float64Array(points.length) : means.fill(0);
        for (let left = samples; left > 0;) {
          const batch: IndexSet[] = [];
          do draw(points, batch); while (--left > 0 && batch.length < 1024);
          const values = yield batch;
          for (let k = 0; k < batch.length; k++) means[k % points.length] += values[k] / samples;
        }
      }
    },
  };
}

export function matroidDomain(matroid: Matroid, dimension: number): Domain {
  const stepping = matroid.partition?.(dimension) ? matroid : withoutPolytope(matroid);
  return domainOf({ dimension }, hullOf(stepping, dimension));
}

export function matroidRelaxation(
  run: Run<Query>,
  matroid: Matroid,
  options: PaperOptions,
): Relaxation<IndexSet> {
  const { dimension } = run.objective, { random } = run, partition = matroid.partition?.(dimension);
  const vertices = new Map<string, { set: IndexSet; count: number }>();
  let recorded = 0;
  return {
    ...matroidDomain(matroid, dimension),
    firstOrder: () => ({
      queriesPerSample: dimension + 1,
      estimate: (x, batchSize, out) => marginalGradient({ x, out, random, batchSize }),
    }),
    lift: (estimator) => sampled(estimator, random, options),
    record(vertex: Float64Array): void {
      if (partition) return;
      const set = support(vertex), key = set.join();
      vertices.set(key, { set, count: (vertices.get(key)?.count ?? 0) + 1 });
      recorded++;
    },
    round(x: Float64Array, shrunk?: ShrunkSet): IndexSet {
      // A stream of its own, so that looking at the answer midway does not change the run.
      const random = new Random(run.context.seed, 1);
      if (partition) return pipageRound({ x, partition, random });
      const { scale = 1, supports = [] } = shrunk?.contraction ?? {};
      const mix = [
        ...supports.map((set) => ({ set, weight: (1 - scale) / supports.length })),
        ...Array.from(vertices.values(), ({ set, count }) => ({ set, weight: scale * count / recorded })),
      ];
      return swapRound({ mix, matroid, random });
    },
  };
}

/** Swap rounding needs every step to be an independent set, which greedy's oracle ensures. */
function withoutPolytope(matroid: Matroid): Matroid {
  return { isIndependent: (set) => matroid.isIndependent(set), tracker: matroid.tracker?.bind(matroid) };
}
