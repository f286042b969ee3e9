import type { LinearRow, Matroid, SetConstraint, Tracker } from "./constraint.ts";
import type { IndexSet } from "./objective.ts";
import type { Random } from "./random.ts";
import { matroidTracker, passes, takeInOrder, testingTracker } from "./_matroid.ts";
import { forgivenRow } from "./_rows.ts";
import { describe } from "./_validate.ts";
import { ascending, range } from "./_vector.ts";

export function allows(constraint: SetConstraint, set: IndexSet): boolean {
  return passes(
    (copy) => "isIndependent" in constraint ? constraint.isIndependent(copy) : constraint.isFeasible(copy),
    set,
  );
}

export function trackerOf(constraint: SetConstraint): Tracker {
  if ("isIndependent" in constraint) return matroidTracker(constraint);
  return constraint.tracker?.() ?? testingTracker((set) => constraint.isFeasible(set));
}

/** The sets that satisfy linear rows. A row forgives rounding, so that 0.1 + 0.2 fits a budget of 0.3. */
export function rowSystem(rows: readonly LinearRow[], dimension: number): {
  dimension: number;
  rows(): readonly LinearRow[];
  tracker(): Tracker;
  isFeasible(set: IndexSet): boolean;
} {
  const starts = new Int32Array(dimension + 1);
  for (const { indices } of rows) for (let k = 0; k < indices.length; k++) starts[indices[k] + 1]++;
  for (let i = 0; i < dimension; i++) starts[i + 1] += starts[i];
  const rowAt = new Int32Array(starts[dimension]), weightAt = new Float64Array(rowAt.length), ends = starts.slice();
  const limits = new Float64Array(rows.length);
  for (const [r, row] of rows.entries()) {
    const { indices, weights, limit } = forgivenRow(row);
    limits[r] = limit;
    for (let k = 0; k < indices.length; k++) {
      const at = ends[indices[k]]++;
      rowAt[at] = r;
      weightAt[at] = weights[k];
    }
  }
  const slackOf = (set: Iterable<number>): Float64Array => {
    const slack = limits.slice();
    for (const i of set) for (let k = starts[i]; k < starts[i + 1]; k++) slack[rowAt[k]] -= weightAt[k];
    return slack;
  };
  return {
    dimension,
    rows: () => rows,
    isFeasible: (set) => slackOf(set).every((slack) => slack >= 0),
    tracker(): Tracker {
      const held = new Set<number>();
      let slack = slackOf(held);
      return {
        canAdd(i: number): boolean {
          for (let k = starts[i]; k < starts[i + 1]; k++) {
            if (weightAt[k] > 0 && weightAt[k] > slack[rowAt[k]]) return false;
          }
          return true;
        },
        add(i: number): void {
          held.add(i);
          for (let k = starts[i]; k < starts[i + 1]; k++) slack[rowAt[k]] -= weightAt[k];
        },
        remove(i: number): void {
          held.delete(i);
          // Summed afresh, so that rounding errors do not pile up.
          slack = slackOf(held);
        },
      };
    },
  };
}

/** Looks for a breach of the matroid axioms on random subsets, and describes the first one found. */
export function matroidBreach(matroid: Matroid, dimension: number, trials: number, random: Random): string | undefined {
  const independent = (set: IndexSet): boolean => allows(matroid, set),
    show = (set: IndexSet): string => describe(ascending(set));
  const maximalIn = (pool: number[]): number[] => takeInOrder(testingTracker(independent), random.shuffle(pool));
  if (!independent([])) return "the empty set is not independent";
  const all = range(dimension);
  for (let trial = 0; trial < trials; trial++) {
    const pool = random.shuffle(all).slice(0, trial % 2 ? 2 + random.integer(dimension) : dimension);
    const [small, large] = [maximalIn(pool), maximalIn(pool)].sort((a, b) => a.length - b.length);
    for (let probe = 0; probe < 4 && large.length; probe++) {
      const subset = large.toSpliced(random.integer(large.length), 1);
      if (!independent(subset)) return `${show(large)} is independent but its subset ${show(subset)} is not`;
    }
    if (small.length === large.length) continue;
    const late = large.find((i) => !small.includes(i) && independent([...small, i]));
    return late === undefined
      ? `no element of the independent set ${show(large)} can extend the smaller independent set ${show(small)}`
      : `${show([...small, late])} is independent but one of its subsets is not`;
  }
}
