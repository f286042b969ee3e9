import type { Random } from "./random.ts";

/** What near elements are worth to each of some targets, above a floor that the present members are likely to keep. */
export interface NearbyGraph {
  /** Target j has the entries from `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** The element of each entry, at most once for a target. */
  readonly elements: Int32Array;
  /** How much more than the floor each is worth, in units of the graph's own. */
  readonly gains: Float32Array;
  /** What the set lacks of the value of all elements together, in the same units. */
  readonly shortfall: number;
}

/** A set's value, or an unbiased estimate of it. */
export interface Appraisal {
  /** The value. */
  readonly value: number;
  /** With an exact value: what each element adds to those before it. */
  readonly gains?: readonly number[];
  /** With an estimate: its error, and what the set lacks of the value of all elements together. */
  readonly estimate?: { readonly standardError: number; readonly shortfall: number };
}

/**
 * Facility location on a large table, seen through lists of near rows. They may miss some, so they steer a search and
 * no bound rests on them. Each generator yields the steps that it takes, as it goes.
 */
export interface Nearby {
  /** For each member `count` elements, or −1, the nearest first to where k-means takes it. Later stages take longer. */
  central(
    set: readonly number[],
    count: number,
    stage: "rough" | "settled" | "fine",
    random: Random,
  ): Generator<number, Int32Array>;
  /** The graph of the members, the candidates, and some elements that the set serves badly. */
  graph(set: readonly number[], candidates: readonly number[], random: Random): Generator<number, NearbyGraph>;
  /** The value: exact if that takes no more than `work`, or than a quick estimate. More work gives a better one. */
  appraise(set: readonly number[], work: number): Generator<number, Appraisal>;
}
