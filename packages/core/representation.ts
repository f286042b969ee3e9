/** Which member of a set stands for each target. The targets are the rows that an objective represents. */
export interface Representation {
  /** Each target's nearest member, or −1 where it has none or one of the `existing` rows is nearer. */
  readonly representative: Int32Array;
  /** For an objective with rows that were chosen before: the one that stands for each target, or −1. */
  readonly existing?: Int32Array;
  /** The distance to it, without the target's weight, or NaN where there is none. Absent for a kernel. */
  readonly distance?: Float64Array;
  /** For a kernel: the similarity to it. */
  readonly similarity?: Float64Array;
  /** How much each target counts, where that is not always 1. */
  readonly weights?: Float64Array;
  /** True when target i is element i. */
  readonly square: boolean;
}
