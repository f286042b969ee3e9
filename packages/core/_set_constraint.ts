import type { LinearRow, SetConstraint, Tracker } from "./constraint.ts";
import type { IndexSet } from "./objective.ts";
import { matroidTracker, passes, testingTracker } from "./_matroid.ts";
import { forgivenRow } from "./_rows.ts";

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
