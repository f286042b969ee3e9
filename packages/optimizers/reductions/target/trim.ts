import type { ContinuousFunction, IndexSet, Polytope, Query, Search, SetConstraint } from "@submax/core";
import { allows, sum, toVector } from "@submax/core/internal";
import { Steps } from "../../lattice/steps.ts";
import { limitsOf, slackAt } from "../../points/geometry/limits.ts";
import { type Estimate, sampled } from "../../engine/measure.ts";
import type { Instance } from "../../engine/solver.ts";

/** A noisy answer reaches the target when its mean is this many standard errors above it. */
const STANDARD_ERRORS = 2;
/** The search along a line ends within this share of the way, or after so many tries. */
const LINE = { exact: { share: 1e-6, tries: 40 }, noisy: { share: 0.01, tries: 10 } };

/** An answer, with its value or a mean of fresh samples. */
export interface Measured extends Estimate {
  readonly answer: Query;
}

export function* measured(answer: Query, samples: number): Search<Query, Measured> {
  return { answer, ...yield* sampled(answer, samples) };
}

/** By how much an answer is above the target, noise allowed for. */
export function surplusOf({ value, standardError = 0 }: Measured, target: number): number {
  return value - STANDARD_ERRORS * standardError - target;
}

/** The feasible answers on the way from the least one, at 0, to a given one, at 1. */
interface Line {
  at(share: number): Query | undefined;
  /** Shares closer than this give the same answer, or nearly. */
  readonly resolution: number;
}

function prefixesOf({ constraint, include = [] }: Instance, set: IndexSet): Line {
  const forced = new Set(Array.from(include));
  const others = set.filter((element) => !forced.has(element));
  return {
    resolution: 1 / (2 * others.length),
    at(share): Query | undefined {
      const prefix = [...forced, ...others.slice(0, Math.round(share * others.length))];
      return allows(constraint as SetConstraint, prefix) ? prefix : undefined;
    },
  };
}

export function rayOf(problem: Instance, x: Float64Array): Line {
  const objective = problem.objective as ContinuousFunction;
  const { lower: always, rows } = limitsOf(objective, problem.constraint as Polytope);
  const ifActive = toVector("lowerIfActive", problem.lowerIfActive ?? 0, x.length, "non-negative");
  const lower = always.map((floor, i) => x[i] > 0 ? Math.max(floor, ifActive[i]) : floor);
  const steps = objective.step === undefined ? undefined : new Steps(objective);
  const floors = steps?.above(lower) ?? lower;
  const units = steps ? sum(x.map((amount, i) => (amount - floors[i]) / steps.sizes[i])) : Infinity;
  return {
    resolution: 1 / (2 * units),
    at(share): Query | undefined {
      const between = x.map((amount, i) => Math.min(amount, floors[i] + share * (amount - floors[i])));
      const point = steps?.nearest(between) ?? between;
      return rows.every((row) => slackAt(row, point) >= 0) ? point : undefined;
    },
  };
}

/**
 * Scales a point down, or drops a set's last elements, as far as the target allows, by regula falsi (Illinois) on exact
 * values of points and by halving otherwise. `keep` is shown each answer that reaches the target.
 */
export function* trim(
  problem: Instance,
  target: number,
  from: Measured,
  samples: number,
  keep: (found: Measured) => void,
): Search<Query> {
  const { noisy } = problem.objective;
  const { answer } = from;
  const line = answer instanceof Float64Array ? rayOf(problem, answer) : prefixesOf(problem, answer);
  const { share: precision, tries } = noisy ? LINE.noisy : LINE.exact;
  const low = { share: 0, surplus: NaN };
  const high = { share: 1, surplus: surplusOf(from, target) };
  const known = new Map([[answer.join(), from]]);
  let moved: typeof low | undefined;
  let share = 0;
  for (let tried = 0; tried < tries; tried++) {
    const width = Math.max(line.resolution, precision * high.share);
    if (high.share - low.share <= width) return;
    const next = line.at(share);
    const found = next && (known.get(next.join()) ?? (yield* measured(next, samples)));
    if (found) known.set(found.answer.join(), found);
    const surplus = found ? surplusOf(found, target) : NaN;
    if (surplus >= 0) keep(found!);
    const end = surplus >= 0 ? high : low;
    if (end === moved) (end === high ? low : high).surplus /= 2;
    moved = Object.assign(end, { share, surplus });
    const secant = high.share - high.surplus * (high.share - low.share) / (high.surplus - low.surplus);
    // A flat stretch at the target would hold the secant at its end.
    const flat = surplus === 0;
    const halves = noisy || !(answer instanceof Float64Array) || Number.isNaN(secant) || flat;
    share = halves
      ? (low.share + high.share) / 2
      : Math.max(low.share + width / 2, Math.min(secant, high.share - width / 2));
  }
}
