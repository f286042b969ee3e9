import type { IndexSet, Query, Search } from "@submax/core";
import { allows, describe } from "@submax/core/internal";
import type { PointTask, SetTask, TaskOver } from "../custom_algorithm.ts";
import { openLattice } from "../lattice/first_point.ts";
import { randomVertex } from "../points/geometry/domain.ts";
import { isInside } from "../points/geometry/feasibility.ts";
import type { PointRun } from "../points/run.ts";
import { Family } from "../sets/family/family.ts";
import type { SetRun } from "../sets/run.ts";

/** A random point is a random mix of up to this many random vertices. */
const MOST_VERTICES = 16;
/** Rounding may leave a point this share of a side outside its box. */
const ROUNDING = 1e-9;
/** Under minimums a random order may miss the feasible sets. After so many misses, the last one found serves. */
const MOST_DRAWS = 20;

/** What a user's algorithm may ask and answer in one domain. */
export interface AnswerSpace<Q extends Query> extends Pick<TaskOver<Q>, "isFeasible" | "randomFeasible"> {
  readonly facts: Pick<SetTask, "domain" | "constraint"> | Omit<PointTask, Exclude<keyof TaskOver<Q>, "domain">>;
  /** A copy in the form that the objective takes, or else what is wrong with it. */
  read(numbers: readonly number[]): Q | string;
}

/** It also gives the run a random answer to start from. */
export function* setSpace({ objective: { dimension }, constraint, random, incumbent, meter }: SetRun): Search<
  never,
  AnswerSpace<IndexSet>
> {
  const family = new Family(constraint, dimension);
  let drawn = yield* family.randomMember(random, meter.signal);
  incumbent.replace(drawn, NaN);
  return {
    facts: { domain: "set", constraint },
    isFeasible: (set) => allows(constraint, set),
    randomFeasible(): IndexSet {
      for (let draws = 0; draws < MOST_DRAWS; draws++) {
        const set = family.randomMaximal(random);
        if (!family.closed && !family.contains(set)) continue;
        drawn = set;
        break;
      }
      return [...drawn];
    },
    read(set): IndexSet | string {
      const stray = set.findIndex((element) => !Number.isInteger(element) || element < 0 || element >= dimension);
      if (stray >= 0) return `${describe(set[stray])} is no element from 0 to ${dimension - 1}`;
      return new Set(set).size === set.length ? set : "it repeats an element";
    },
  };
}

function randomPoint({ domain, random }: PointRun): Float64Array {
  const x = new Float64Array(domain.upper.length);
  let total = 0;
  for (let vertices = 1 + random.integer(Math.min(MOST_VERTICES, 2 * x.length)); vertices > 0; vertices--) {
    const weight = -Math.log(1 - random.uniform()) + Number.EPSILON;
    total += weight;
    for (const [i, amount] of randomVertex(domain, random).entries()) x[i] += weight / total * (amount - x[i]);
  }
  return domain.confine(x);
}

/** It also gives the run its start, or a random answer to start from. */
export function* pointSpace(run: PointRun): Search<never, AnswerSpace<Float64Array>> {
  const { domain, objective, incumbent, start } = run;
  const { upper, polytope } = domain;
  const origin = start ?? randomPoint(run);
  incumbent.guard((x) => isInside(domain, x), origin);
  const { lattice, first } = objective.step === undefined ? {} : yield* openLattice(run, origin);
  return {
    facts: { domain: "continuous", constraint: polytope, upper: upper.slice(), step: lattice?.steps.slice(), start },
    isFeasible: (x) => lattice?.contains(x) ?? isInside(domain, x),
    randomFeasible(): Float64Array {
      const x = randomPoint(run);
      return lattice ? lattice.pointOf(lattice.rounded(x, true) ?? first!) : x;
    },
    read(x): Float64Array | string {
      if (x.length !== upper.length) return `it has ${x.length} coordinates, not ${upper.length}`;
      const inBox = (i: number): boolean => x[i] >= -ROUNDING * upper[i] && x[i] <= (1 + ROUNDING) * upper[i];
      const stray = x.findIndex((amount, i) => typeof amount !== "number" || !inBox(i));
      if (stray >= 0) return `coordinate ${stray} is outside [0, ${upper[stray]}]`;
      if (lattice && !lattice.isMultiple(Float64Array.from(x))) return "it is not a multiple of step";
      return upper.map((side, i) => Math.min(side, Math.max(0, x[i])));
    },
  };
}
