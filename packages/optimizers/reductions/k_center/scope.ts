import type { IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { stragglers } from "./farthest_first.ts";
import type { Sites, Steps } from "./sites.ts";

/** How many customers and sites a thinned cover has: so many for each chosen site, and at least so many in all. */
const THINNED = {
  spread: { each: 8, least: 200 },
  sampled: { each: 40, least: 2500 },
  sites: { each: 12, least: 2500 },
};
/** This many sites show how many customers a site reaches. */
const SAMPLED_SITES = 20;

/** The part of a problem that its covers look at. */
export interface Scope {
  /** Absent for all. Those that a cover misses join them. */
  readonly customers?: Set<number>;
  /** Absent for all. */
  readonly sites?: IndexSet;
  /** The weight that may be left out. */
  readonly spare: number;
  /** Whether a radius that cannot be had here cannot be had at all. Leaving customers out keeps that true. */
  readonly proves: boolean;
}

/** About what share of the pairs of a site and a customer are within a radius. */
export function densityOf({ reach, count }: Sites, radius: number, random: Random): number {
  const found = range(SAMPLED_SITES).map(() => reach.search().within(random.integer(count), radius).length);
  return sum(found) / SAMPLED_SITES / reach.weights.length;
}

/** Customers from all over the table, the outermost included. */
function spreadOut(sites: Sites, count: number): Steps<number[]> {
  return stragglers(sites, [], -Infinity, count);
}

/** A small stand-in for a large problem, which gives answers and no proofs. `set` is the best answer. */
export function* thinned(sites: Sites, set: IndexSet, random: Random): Steps<Scope> {
  const { weights, spare, square } = sites.reach;
  const sizeOf = ({ each, least }: { each: number; least: number }): number => Math.max(least, each * set.length);
  const drawn = (count: number, size: number): number[] => random.shuffle(range(count)).slice(0, size);
  const some = drawn(sites.count, sizeOf(THINNED.sites));
  if (spare) {
    const sample = drawn(weights.length, sizeOf(THINNED.sampled));
    const share = sum(sample.map((j) => weights[j])) / sum(weights);
    return { customers: new Set(sample), sites: [...set, ...some], spare: share * spare, proves: false };
  }
  // Random sites are where the customers are dense, and the worst distance is decided where they are not.
  const spread = yield* spreadOut(sites, sizeOf(square ? THINNED.sites : THINNED.spread));
  const own = square ? spread : spread.map((customer) => sites.nearestTo(customer)).filter((site) => site >= 0);
  const customers = new Set(spread.slice(0, sizeOf(THINNED.spread)));
  return { customers, sites: [...set, ...own, ...some.slice(0, some.length / 2)], spare, proves: false };
}
