import type { Coverage, Immediate, SetFunction } from "@submax/core";
import { checkMemory, checkNumber, DEFAULT_MEMORY } from "@submax/core/internal";
import { coverFunction } from "./_cover.ts";
import type { MedoidsOptions } from "./distance_options.ts";
import { distancesOf, type Served } from "./similarity/_distances_of.ts";
import { radiusSearch } from "./spread/_radius_search.ts";

/** Options for {@linkcode radiusCover}. */
export interface RadiusCoverOptions extends MedoidsOptions {
  /** A site covers the rows that are no farther than this, in the units of the metric. */
  readonly radius: number;
}

/** A pair is kept by site and by customer, and the searches copy both. */
const BYTES_PER_PAIR = 16;
/** This many sites, from all over the table, show how many pairs there are before any is stored. */
const SAMPLED_SITES = 200;

function coverageOf(distances: Served, { radius, maxMemory = DEFAULT_MEMORY }: RadiusCoverOptions): Coverage {
  const { sites, current, unplaced } = distances;
  const weights = distances.weights.slice();
  for (const j of unplaced) weights[j] = 0;
  let offset = 0;
  for (const [j, distance] of current?.entries() ?? []) {
    if (distance > radius) continue;
    offset += weights[j];
    weights[j] = 0;
  }
  const search = radiusSearch(distances);
  const listOf = (site: number): number[] => search.within(site, radius).filter((j) => weights[j] > 0);
  const reserve = (pairs: number): void =>
    checkMemory(`Listing the rows within ${radius}`, BYTES_PER_PAIR * pairs, maxMemory, "use fewer candidates");

  const stride = Math.ceil(sites / SAMPLED_SITES);
  let expected = 0;
  for (let site = 0; site < sites; site += stride) expected += Math.min(stride, sites - site) * listOf(site).length;
  reserve(expected);
  const starts = new Int32Array(sites + 1);
  let items = new Int32Array(expected);
  for (let site = 0; site < sites; site++) {
    const list = listOf(site);
    const end = starts[site] + list.length;
    if (end > items.length) {
      reserve(end);
      const full = items;
      items = new Int32Array(end + (end >> 2));
      items.set(full);
    }
    items.set(list, starts[site]);
    starts[site + 1] = end;
  }
  return { starts, items: items.subarray(0, starts[sites]), weights, offset };
}

/**
 * The weight of the rows within a radius of a chosen or an existing site. Under a limit that is the maximal covering
 * problem, and with the target `"all"` it is the fewest sites that cover every row in reach. A row with no place counts
 * for nothing.
 *
 * @example
 * ```ts
 * import { radiusCover } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(radiusCover({ features: [[0], [3], [5], [20]], radius: 3 }).value([1]), 3);
 * ```
 *
 * @param options The features or the distances, and the radius.
 */
export function radiusCover(options: RadiusCoverOptions): Immediate<SetFunction> {
  checkNumber("radius", options.radius, "non-negative");
  const distances = distancesOf(options);
  const { represent, warnings } = distances;
  return { ...coverFunction(coverageOf(distances, options)), represent, warnings };
}
