import {
  type IndexSet,
  InfeasibleError,
  type LinearRow,
  type Matroid,
  type Polytope,
  type Random,
  type Search,
  type SetConstraint,
  type Tracker,
} from "@submax/core";
import {
  allows,
  hullOf,
  indicator,
  isPacking,
  maxAbs,
  range,
  support,
  takeInOrder,
  trackerOf,
} from "@submax/core/internal";
import { type ProgramFactory, rowsPolytope, solveOnce } from "@submax/linear/internal";
import { requiredSolver } from "../_solver.ts";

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
  /** The elements that may be in a feasible set. */
  readonly candidates: number[];
  readonly costs?: Float64Array;
  /** What each member of a set adds to the work of testing a further element. Only a tracker avoids it. */
  readonly workPerMember: number;

  constructor(constraint: SetConstraint, dimension: number) {
    this.constraint = constraint;
    this.dimension = dimension;
    this.matroid = "isIndependent" in constraint ? constraint : undefined;
    this.parts = ("parts" in constraint && constraint.parts) || [constraint];
    this.rows = this.parts.flatMap((part) => part.rows?.(dimension) ?? []);
    this.workPerMember = 50 * this.parts.filter((part) => !part.tracker).length;
    this.closed = isPacking(this.rows);
    if (this.closed && !this.contains([])) throw new InfeasibleError("The constraint rejects even the empty set");
    const trackers = this.parts.filter((part) => this.closed || isPacking(part.rows?.(dimension) ?? [])).map(trackerOf);
    this.candidates = range(dimension).filter((i) => trackers.every((tracker) => tracker.canAdd(i)));
    this.costs = this.matroid ? undefined : costsOf(this.rows, dimension);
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

  *randomMember(random: Random): Search<never, number[]> {
    if (this.closed) return this.randomMaximal(random);
    const factory = yield* requiredSolver("for rows that ask for a minimum");
    const set = this.heaviest(factory, new Float64Array(this.dimension).map(() => random.uniform()), 100_000);
    if (set) return set;
    throw new InfeasibleError("No set was found that satisfies all the rows and the other constraints together");
  }

  /** A feasible set of large total weight, by integer programming. Parts without rows are met by cutting off misses. */
  heaviest(factory: ProgramFactory, weights: Float64Array, nodes: number = 200): number[] | undefined {
    const scale = maxAbs(weights) || 1, rows = [...this.rows], upper = indicator(this.candidates, this.dimension);
    const rowless = this.parts.filter((part) => !part.rows);
    for (let attempt = 0; attempt < 200; attempt++) {
      const { feasible, x } = solveOnce(factory, {
        cost: weights.map((weight) => weight / scale),
        upper,
        rows,
        integers: this.dimension,
        options: { mip_max_nodes: nodes, mip_rel_gap: 0.05, mip_feasibility_tolerance: 1e-9 },
      });
      if (!feasible) return undefined;
      let set = support(x, 0.5);
      if (this.contains(set)) return set;
      const broken = rowless.find((part) => !allows(part, set));
      if (!broken) return undefined;
      for (const element of [...set]) {
        const rest = set.filter((other) => other !== element);
        if (!allows(broken, rest)) set = rest;
      }
      rows.push({ indices: set, weights: set.map(() => 1), limit: set.length - 1 });
    }
  }

  /** Whether `relaxations` gains from HiGHS. */
  get wantsSolver(): boolean {
    return !this.matroid && !this.constraint.polytope && this.rows.length > 0;
  }

  /** Polytopes that each hold every feasible set, the tightest first. Those from HiGHS are to be disposed. */
  relaxations(factory?: ProgramFactory): (Polytope & { dispose?(): void })[] {
    const { dimension } = this, upper = indicator(this.candidates, dimension);
    const own = this.parts.flatMap((part) =>
      "isIndependent" in part ? hullOf(part, dimension) : part.polytope?.(dimension) ?? []
    );
    if (factory && this.wantsSolver) return [rowsPolytope(factory, this.rows, upper), ...own];
    return own.length ? own : [{
      dimension,
      maximizeLinear: (direction, out) => upper.forEach((on, i) => out[i] = direction[i] > 0 ? on : 0),
    }];
  }
}
