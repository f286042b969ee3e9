import {
  type IndexSet,
  InfeasibleError,
  type LinearRow,
  type Matroid,
  type Polytope,
  type Random,
  type Search,
  type SetConstraint,
  SubmaxError,
  type Tracker,
} from "@submax/core";
import { allows, hullOf, indicator, isPacking, range, rowSystem, takeInOrder, trackerOf } from "@submax/core/internal";
import { type ProgramFactory, rowsPolytope } from "@submax/linear/internal";
import type { Assumption } from "../../result.ts";
import { heaviestSet } from "./heaviest_set.ts";
import { cheapestMinimums, minimumsOf, overspends } from "./minimums.ts";

/** What each member of a set adds to the work of a user's test, which has no tracker. */
const WORK_PER_TESTED_MEMBER = 50;
/** A first feasible set is worth a long search, since without one there is no answer. */
const NODES_FOR_A_FIRST_SET = 100_000;
const NO_SET = "No set satisfies all the rows and the other constraints together";

/** Each element's share of the weighted rows' limits. Undefined when the rows only count elements. */
function costsOf(rows: readonly LinearRow[], dimension: number): Float64Array | undefined {
  const weighted = rows.filter(({ weights, limit }) =>
    limit > 0 && Array.prototype.some.call(weights, (weight: number) => weight !== 1)
  );
  if (!weighted.length) return undefined;
  const costs = new Float64Array(dimension);
  for (const { indices, weights, limit } of weighted) {
    for (let k = 0; k < indices.length; k++) costs[indices[k]] += Math.max(0, weights[k]) / limit;
  }
  return costs;
}

/** What a bound takes on trust about one part of a constraint. */
function assumptionsOf(part: SetConstraint): Assumption[] {
  if (part.trusted) return [];
  if ("isIndependent" in part) return ["matroid"];
  return part.rows ? [] : ["down-closed"];
}

/** Any constraint on sets, with what the searches need to know about it. */
export class Family {
  readonly constraint: SetConstraint;
  readonly dimension: number;
  readonly parts: readonly SetConstraint[];
  readonly matroid?: Matroid;
  /** The rows of the parts that have any. They describe the family exactly when `constraint.rows` is there. */
  readonly rows: readonly LinearRow[];
  /** Whether every subset of a feasible set is feasible. */
  readonly closed: boolean;
  /** The parts and rows that ask for no minimum, so that they reject every superset of a set that they reject. */
  readonly limits: readonly SetConstraint[];
  /** The elements that may be in a feasible set. */
  readonly candidates: number[];
  /** What it takes for `candidates` and `relaxations` to leave out no feasible set. */
  readonly restsOn: readonly Assumption[];
  readonly costs?: Float64Array;
  /** What each member of a set adds to the work of testing a further element. */
  readonly workPerMember: number;

  constructor(constraint: SetConstraint, dimension: number) {
    this.constraint = constraint;
    this.dimension = dimension;
    this.matroid = "isIndependent" in constraint ? constraint : undefined;
    this.parts = ("parts" in constraint && constraint.parts) || [constraint];
    const rowsOfParts = this.parts.map((part) => part.rows?.(dimension) ?? []);
    this.rows = rowsOfParts.flat();
    const closedParts = this.parts.filter((_, k) => isPacking(rowsOfParts[k]));
    this.closed = closedParts.length === this.parts.length;
    if (this.closed && !this.contains([])) throw new InfeasibleError("The constraint rejects even the empty set");
    const upperLimits = this.closed ? [] : [rowSystem(this.rows.filter((row) => isPacking([row])), dimension)];
    this.limits = [...closedParts, ...upperLimits];
    const trackers = this.limits.map(trackerOf);
    this.candidates = range(dimension).filter((i) => trackers.every((tracker) => tracker.canAdd(i)));
    this.restsOn = [...new Set(this.parts.flatMap(assumptionsOf))];
    this.costs = this.matroid ? undefined : costsOf(this.rows, dimension);
    this.workPerMember = WORK_PER_TESTED_MEMBER * this.parts.filter((part) => !part.tracker).length;
  }

  contains(set: IndexSet): boolean {
    return allows(this.constraint, set);
  }

  tracker(set: IndexSet = []): Tracker {
    const tracker = trackerOf(this.constraint);
    for (const element of set) tracker.add(element);
    return tracker;
  }

  /** A maximal set in random order, whose size is the rank of a matroid and a guess at it otherwise. */
  randomMaximal(random: Random): number[] {
    return takeInOrder(this.tracker(), random.shuffle(this.candidates.slice()));
  }

  /** A feasible set, or an error that says whether there is none or none was found. `signal` gives up the search. */
  *randomMember(random: Random, signal?: AbortSignal): Search<never, number[]> {
    if (this.closed) return this.randomMaximal(random);
    const full = this.parts.some((part) => part.exact) && this.randomMaximal(random);
    if (full && this.contains(full)) return full;
    const minimums = this.parts.map((part) => minimumsOf(part, this.dimension));
    const cheapest = full && cheapestMinimums(minimums.flat(), this.tracker(), this.costs, random);
    if (cheapest && this.contains(cheapest)) return cheapest;
    if (minimums.some((groups) => overspends(groups, this.rows, this.dimension))) throw new InfeasibleError(NO_SET);
    const weights = new Float64Array(this.dimension).map(() => random.uniform());
    const { set, proven } = yield* heaviestSet(this, weights, { nodes: NODES_FOR_A_FIRST_SET, signal });
    if (set) return set;
    if (proven) throw new InfeasibleError(NO_SET);
    throw new SubmaxError("No set was found that satisfies all the constraints together, though there may be one");
  }

  /** Whether `relaxations` gains from HiGHS. */
  get wantsSolver(): boolean {
    return !this.matroid && !this.constraint.polytope && this.rows.length > 0;
  }

  /** Polytopes that each hold every feasible set, the tightest first. Those from HiGHS are to be disposed. */
  relaxations(factory?: ProgramFactory): (Polytope & { dispose?(): void })[] {
    const { dimension } = this;
    const upper = indicator(this.candidates, dimension);
    const own = this.parts.flatMap((part) =>
      "isIndependent" in part ? hullOf(part, dimension) : part.polytope?.(dimension) ?? []
    );
    if (factory && this.wantsSolver) return [rowsPolytope(factory, this.rows, upper), ...own];
    return own.length ? own : [{
      dimension,
      maximizeLinear(direction: Float64Array, out: Float64Array): void {
        for (let i = 0; i < dimension; i++) out[i] = direction[i] > 0 ? upper[i] : 0;
      },
    }];
  }
}
