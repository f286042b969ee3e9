import type { RadiusSearch } from "@submax/core";
import type { Distances } from "../similarity/_distances.ts";
import { customersWithin, treeOf } from "./_point_tree.ts";

/** The steps of a descent to the leaves around a site, roughly. */
const TREE_COST = 1000;
/** How many times faster the screen is than plain distances, roughly. */
const SCREEN_GAIN = 20;

/** The same distances, to these customers alone. */
export function toward(distances: Distances, customers: readonly number[]): Distances {
  const { sites, cost, far, at } = distances;
  return distances.toward?.(customers) ??
    { sites, customers: customers.length, cost, far, square: false, at: (i, j) => at(i, customers[j]) };
}

/** An exact search: by a k-d tree in few dimensions, behind the SIMD screen in many, and otherwise by comparing all. */
export function radiusSearch(distances: Distances): RadiusSearch {
  const { customers, cost, far, at } = distances;
  if (treeOf(distances)) {
    return {
      cost: TREE_COST,
      within: (site, radius) => customersWithin(distances, site, radius)!,
    };
  }
  const screen = distances.screen?.(new Float64Array(customers).fill(1));
  const floors = new Uint16Array(customers);
  return {
    cost: customers * cost / (screen ? SCREEN_GAIN : 1),
    within(site, radius): number[] {
      const found: number[] = [];
      // The screen shows what may exceed a floor, so one unit less keeps those at the very radius.
      const floor = screen ? screen().unitsBelow(far - radius) - 1 : -1;
      if (floor < 0) {
        for (let j = 0; j < customers; j++) if (at(site, j) <= radius) found.push(j);
      } else {
        for (const j of screen!().above(site, floors.fill(floor))) if (at(site, j) <= radius) found.push(j);
      }
      return found;
    },
  };
}
