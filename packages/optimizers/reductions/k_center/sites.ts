import type { IndexSet, SetConstraint, SetFunction, Tracker } from "@submax/core";
import { trackerOf } from "@submax/core/internal";
import type { Instance } from "../../engine/solver.ts";

/** A computation that yields the work that it has done, so that it can be stopped. */
export type Steps<T> = Generator<number, T>;

/** A k-center problem, as its searches see it. */
export class Sites {
  readonly reach: NonNullable<SetFunction["reach"]>;
  readonly count: number;
  readonly constraint: SetConstraint;
  readonly included: IndexSet;
  readonly excluded: Uint8Array;

  constructor({ objective, constraint, include = [], exclude = [] }: Instance) {
    const f = objective as SetFunction;
    this.reach = f.reach!;
    this.count = f.dimension;
    this.constraint = constraint as SetConstraint;
    this.included = [...new Set(include)];
    this.excluded = new Uint8Array(f.dimension);
    for (const site of exclude) this.excluded[site] = 1;
  }

  valueAt(distance: number): number {
    return Math.max(0, this.reach.far - distance);
  }

  tracker(set: IndexSet): Tracker {
    const tracker = trackerOf(this.constraint);
    for (const site of set) tracker.add(site);
    return tracker;
  }

  /** The sites that are neither excluded nor in the set. */
  outside(set: IndexSet): Uint8Array {
    const open = this.excluded.map((excluded) => 1 - excluded);
    for (const site of set) open[site] = 0;
    return open;
  }

  /** The nearest site that is not excluded, or −1. */
  nearestTo(customer: number): number {
    const { square, at } = this.reach;
    if (square && !this.excluded[customer]) return customer;
    let nearest = -1;
    let least = Infinity;
    for (let site = 0; site < this.count; site++) {
      const distance = this.excluded[site] ? Infinity : at(site, customer);
      if (distance < least) [nearest, least] = [site, distance];
    }
    return nearest;
  }
}
