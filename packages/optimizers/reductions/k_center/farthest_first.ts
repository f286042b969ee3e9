import type { IndexSet, Random, Tracker } from "@submax/core";
import { range, takeInOrder } from "@submax/core/internal";
import type { Sites, Steps } from "./sites.ts";

/** The work that may go into customers whom no further site can help, as a multiple of one look at every site. */
const MOST_FRUITLESS = 200;

/** A set that has been filled up. */
export interface Filled {
  readonly set: number[];
  /** Its worst distance, where that came for free. */
  readonly distance?: number;
  /** True when each site that was added is the customer that was then the farthest, and no further site fits. */
  readonly classic: boolean;
}

/** The nearest site that can be added and is nearer than `distance`. It closes those that it finds cannot be added. */
function helperOf(sites: Sites, customer: number, distance: number, open: Uint8Array, tracker: Tracker): number {
  let nearest = -1;
  let least = distance;
  for (let site = 0; site < sites.count; site++) {
    const own = open[site] ? sites.reach.at(site, customer) : Infinity;
    if (own >= least) continue;
    if (tracker.canAdd(site)) [nearest, least] = [site, own];
    else open[site] = 0;
  }
  return nearest;
}

/**
 * Adds a site for the farthest customer, while the constraint allows (Gonzalez, 1985). It passes over the customers in
 * `ignored`. `set` grows in place, so that a caller who stops early has the sites so far.
 */
export function* farthestFirst(sites: Sites, set: number[], ignored: IndexSet = []): Steps<Filled> {
  const { square, spare, cost } = sites.reach;
  const walk = sites.reach.traversal();
  const tracker = sites.tracker(set);
  const open = sites.outside(set);
  for (const site of set) walk.add(site);
  for (const customer of ignored) walk.ruleOut(customer);
  let counted = 0;
  let fruitless = 0;
  let classic = true;
  for (let found = walk.farthest(); found && fruitless < MOST_FRUITLESS; found = walk.farthest()) {
    const { row, distance } = found;
    const own = square && open[row] === 1 && tracker.canAdd(row);
    if (!own && !open.some((isOpen, site) => isOpen && tracker.canAdd(site))) {
      const exact = !spare && !fruitless && !ignored.length;
      return { set, distance: exact ? distance : undefined, classic: classic && exact };
    }
    const site = own ? row : helperOf(sites, row, distance, open, tracker);
    classic &&= own;
    if (site < 0) fruitless++;
    else {
      set.push(site);
      open[site] = 0;
      tracker.add(site);
      walk.add(site);
    }
    if (site < 0 || own) walk.ruleOut(row);
    yield walk.work - counted + (own ? 0 : sites.count * cost);
    counted = walk.work;
  }
  return { set, classic: false };
}

/** Fills a set with sites in random order. */
export function filledAtRandom(sites: Sites, set: IndexSet, random: Random): number[] {
  const open = sites.outside(set);
  const order = random.shuffle(range(sites.count).filter((site) => open[site]));
  return [...set, ...takeInOrder(sites.tracker(set), order)];
}

/** The customers beyond a radius from a set. Each is the farthest once those before it have a site, so they are spread. */
export function* stragglers(sites: Sites, set: IndexSet, radius: number, most: number): Steps<number[]> {
  const { spare, square, cost } = sites.reach;
  const walk = sites.reach.traversal();
  for (const site of set) walk.add(site);
  const rows: number[] = [];
  for (let found = walk.farthest(); found && found.distance > radius && rows.length < most; found = walk.farthest()) {
    rows.push(found.row);
    walk.ruleOut(found.row);
    // Outliers count by their weight, so each of a crowd is listed.
    if (spare) continue;
    const site = sites.nearestTo(found.row);
    if (site >= 0) walk.add(site);
    if (!square) yield sites.count * cost;
  }
  yield walk.work;
  return rows;
}
