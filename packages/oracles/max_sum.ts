import { type GainState, type Immediate, InputError, type SetFunction, type Spread } from "@submax/core";
import { maxAbs, sum } from "@submax/core/internal";
import type { MedoidsOptions } from "./distance_options.ts";
import { distancesOf, type Served } from "./similarity/_distances_of.ts";
import { type Pairs, pairsOf, refuseCandidates, spreadOf } from "./spread/_spread.ts";

function weighted(pairs: Pairs, weights: Float64Array): Pairs {
  if (weights.every((weight) => weight === 1)) return pairs;
  const { customers, cost, at } = pairs;
  return {
    customers,
    cost,
    at: (i, j) => weights[i] * weights[j] * at(i, j),
    diameter: pairs.diameter * maxAbs(weights) ** 2,
    negativeType: false,
  };
}

function totalsToExisting({ weights, existing }: Served): Float64Array | undefined {
  if (!existing) return undefined;
  const { sites, at } = existing;
  return weights.map((weight, row) => {
    let total = 0;
    for (let site = 0; site < sites; site++) total += at(site, row);
    return weight * total;
  });
}

function gainsOf({ own, between, cost }: Spread): GainState {
  const members: number[] = [];
  return {
    get cost(): number {
      return cost * (members.length + 1);
    },
    changeCost: 1,
    gain: (element) => members.reduce((gain, member) => gain + between(element, member), own(element)),
    add: (element) => void members.push(element),
    remove: (element) => void members.splice(members.indexOf(element), 1),
  };
}

/**
 * Max-sum diversity: the total distance over all pairs of chosen rows, and from each chosen row to each existing one. It
 * favours the edges of the data, even rows that are alike; `maxMin` keeps all rows apart.
 *
 * A pair counts by the product of its `weights`, and an existing row has weight 1. A set without a pair is worth 0, and
 * a further row never lowers the value. `distances` are as for `maxMin`, and `candidates` are refused. It is not
 * submodular, so the `algorithm` is `auto`, `random`, `random-search`, `gsemo` or your own.
 *
 * @example
 * ```ts
 * import { maxSum } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(maxSum({ features: [[0, 0], [3, 4], [9, 12]] }).value([0, 1, 2]), 30);
 * ```
 *
 * @param options The features, or square and symmetric distances. A pair counts by the product of its `weights`. It
 * refuses `candidates`.
 */
export function maxSum(options: MedoidsOptions): Immediate<SetFunction> {
  refuseCandidates("max-sum", options);
  const served = distancesOf(options);
  const { weights, far } = served;
  if (far * sum(weights) ** 2 === Infinity) {
    throw new InputError("The weighted distances are too large to add up; rescale them");
  }
  const pairs = weighted(pairsOf("max-sum", served, options), weights);
  const spread = spreadOf("max-sum", pairs, { outside: totalsToExisting(served) });
  return {
    domain: "set",
    dimension: served.sites,
    borrows: true,
    shape: { monotone: true, submodular: false },
    spread,
    represent: served.represent,
    warnings: served.warnings,
    incremental: () => gainsOf(spread),
    value: spread.worth,
  };
}
