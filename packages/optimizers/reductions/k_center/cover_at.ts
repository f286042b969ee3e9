import type { SetFunction } from "@submax/core";
import { checkMemory, DEFAULT_MEMORY, range, sum } from "@submax/core/internal";
import type { Scope } from "./scope.ts";
import type { Sites, Steps } from "./sites.ts";

/** A pair is kept by site and by customer, and the searches copy both. */
const BYTES_PER_PAIR = 16;
/** Sums of weights that are not whole are trusted to this share. */
const ROUNDING = 1e-12;

/** Whether a radius can be had, as a cover. */
export interface CoverAt {
  readonly objective: SetFunction;
  /** No set that is worth less has the radius. */
  readonly target: number;
  /** True where even all sites together fall short of it. */
  readonly hopeless: boolean;
  /** If the radius cannot be had, nothing under this can. */
  readonly next: number;
}

/** The cover within a radius. It looks as far as `horizon` for the next distance. */
export function* coverAt(sites: Sites, radius: number, horizon: number, scope: Scope): Steps<CoverAt> {
  const { reach, excluded } = sites;
  const { current, at, cost } = reach;
  const { spare } = scope;
  const some = scope.customers && [...scope.customers];
  const listed = scope.sites && new Set(scope.sites);
  const customers = some ?? range(reach.weights.length);
  let next = horizon;
  const weights = Float64Array.from(customers, (j) => {
    const before = current?.[j] ?? Infinity;
    if (before <= radius || !reach.weights[j]) return 0;
    next = Math.min(next, before);
    return spare ? reach.weights[j] : 1;
  });
  const search = reach.search(some);
  const starts = new Int32Array(sites.count + 1);
  let items = new Int32Array(sites.count);
  let size = 0;
  for (let site = 0; site < sites.count; site++) {
    starts[site + 1] = size;
    if (excluded[site] || listed?.has(site) === false) continue;
    const near = search.within(site, horizon);
    if (size + near.length > items.length) {
      checkMemory(`Listing the rows within ${radius}`, BYTES_PER_PAIR * size, DEFAULT_MEMORY, "use fewer candidates");
      const full = items;
      items = new Int32Array(2 * (size + near.length));
      items.set(full);
    }
    for (const place of near) {
      if (!weights[place]) continue;
      const distance = horizon > radius ? at(site, customers[place]) : radius;
      if (distance <= radius) items[size++] = place;
      else next = Math.min(next, distance);
    }
    starts[site + 1] = size;
    yield search.cost + 3 * cost * near.length;
  }
  const total = sum(weights);
  const exact = Number.isSafeInteger(total) && weights.every(Number.isInteger);
  const target = exact ? Math.ceil(total - spare) : total - spare - ROUNDING * total;
  const objective = reach.cover({ starts, items: items.slice(0, size), weights, offset: 0 });
  return { objective, target, next, hopeless: objective.value(range(sites.count)) as number < target };
}
