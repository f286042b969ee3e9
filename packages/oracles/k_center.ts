import {
  type GainState,
  type Immediate,
  type IndexSet,
  InputError,
  type Reach,
  type SetFunction,
  type Traversal,
} from "@submax/core";
import { describe, range, sum } from "@submax/core/internal";
import { coverFunction } from "./_cover.ts";
import type { MedoidsOptions } from "./distance_options.ts";
import { distancesOf } from "./similarity/_distances_of.ts";
import { farthestFirst } from "./spread/_farthest_first.ts";
import { radiusSearch, toward } from "./spread/_radius_search.ts";

/** Options for {@linkcode kCenter}. */
export interface KCenterOptions extends MedoidsOptions {
  /** The share of the rows, or of their weight, that may be left farther away, such as 0.05. The default is 0. */
  readonly outliers?: number;
}

/** So that 29% of 100 rows is 29 rows, though the product falls just short. */
const ROUNDING = 1 + 1e-12;

function checkOutliers(share: number): number {
  if (typeof share === "number" && share >= 0 && share * ROUNDING < 1) return share;
  throw new InputError(`outliers must be a share from 0 to below 1, such as 0.05 for 5%; found ${describe(share)}`);
}

/** The weight that may be left out: none where no row is light enough, and whole where the weights are. */
function spareWeight(weights: Float64Array, share: number): number {
  const spare = share * sum(weights) * ROUNDING;
  if (!weights.some((weight) => weight > 0 && weight <= spare)) return 0;
  return weights.every(Number.isInteger) ? Math.floor(spare) : spare;
}

/** The least distance that leaves no more than the spare weight beyond it. */
function worstOf(nearest: Float64Array, weights: Float64Array, spare: number): number {
  if (!spare) return nearest.reduce((worst, distance, j) => weights[j] > 0 && distance > worst ? distance : worst, 0);
  let dropped = 0;
  for (const j of range(nearest.length).sort((a, b) => nearest[b] - nearest[a])) {
    dropped += weights[j];
    if (dropped > spare) return nearest[j];
  }
  return 0;
}

function gainsOf({ weights, spare, current, far, at, cost }: Reach): GainState {
  let nearest = current ?? weights.map(() => Infinity);
  let worst = far;
  const nearestWith = (site: number): Float64Array => nearest.map((distance, j) => Math.min(distance, at(site, j)));
  return {
    cost: cost * weights.length,
    gain: (site) => worst - worstOf(nearestWith(site), weights, spare),
    add(site): void {
      nearest = nearestWith(site);
      worst = worstOf(nearest, weights, spare);
    },
  };
}

/**
 * k-center, or the p-center problem: the least worst distance from a row to its nearest chosen one. The value is a
 * constant less that distance, and results give the `distance` itself and a `distanceBound`. A row of weight 0 needs no
 * site; other weights matter only to `outliers`.
 *
 * @example
 * ```ts
 * import { kCenter } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const features = [[0], [3], [5], [20]];
 * assert.equal(kCenter({ features }).distance?.([1]), 17);
 * assert.equal(kCenter({ features, outliers: 0.25 }).distance?.([1]), 3);
 * ```
 *
 * @param options The features or the distances.
 */
export function kCenter(options: KCenterOptions): Immediate<SetFunction> {
  const share = checkOutliers(options.outliers ?? 0);
  const distances = distancesOf(options);
  const { sites, current, cost, square, at } = distances;
  const weights = distances.weights.slice();
  for (const j of distances.unplaced) weights[j] = 0;
  const spare = spareWeight(weights, share);

  function traversal(): Traversal {
    const started = farthestFirst(distances, current);
    for (let j = 0; j < weights.length; j++) if (!weights[j]) started.ruleOut(j);
    return started;
  }

  function distance(set: IndexSet): number {
    if (!set.length && !current) return Infinity;
    const walk = traversal();
    for (const site of set) walk.add(site);
    let dropped = 0;
    for (let found = walk.farthest(); found; found = walk.farthest()) {
      dropped += weights[found.row];
      if (dropped > spare) return found.distance;
      walk.ruleOut(found.row);
    }
    return 0;
  }

  const far = current ? distance([]) : distances.far;
  let amongAll: ReturnType<Reach["search"]> | undefined;
  function search(customers?: IndexSet): ReturnType<Reach["search"]> {
    if (customers) return radiusSearch(toward(distances, customers));
    amongAll ??= radiusSearch(distances);
    return amongAll;
  }
  const reach = {
    far,
    weights,
    spare,
    current,
    square,
    triangle: !!distances.triangle,
    rootTriangle: distances.rootTriangle,
    cost,
    at,
    worst: distance,
    traversal,
    search,
  };
  return {
    domain: "set",
    dimension: sites,
    borrows: true,
    shape: { monotone: true, submodular: false },
    ceiling: far,
    reach: { ...reach, cover: coverFunction },
    incremental: () => gainsOf(reach),
    represent: distances.represent,
    warnings: distances.warnings,
    distance,
    value: (set) => Math.max(0, far - distance(set)),
  };
}
