import { type GainState, type Immediate, type IndexSet, InputError, type Matrix, type SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { assignmentOf } from "./_assignment.ts";
import { clipped } from "./conditioned/_clipped.ts";
import { compared, conditionsOf, greatestOf } from "./conditioned/_conditions.ts";
import { withRelevance } from "./conditioned/_with_relevance.ts";
import { noHits } from "./conditioned/_no_hits.ts";
import { representBeside } from "./conditioned/_represent_beside.ts";
import type { ConditioningOptions } from "./conditioning.ts";
import { fromGains } from "./_from_gains.ts";
import { NearbyRows } from "./nearby/_nearby.ts";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";
import { facilitySwaps } from "./_swap_lists.ts";
import type { SimilarityOptions } from "./similarity.ts";
import { represent } from "./similarity/_represent.ts";
import { kernelWarnings } from "./similarity/_kernel_warnings.ts";
import type { Row } from "./similarity/_rows.ts";
import { type Similarity, toSimilarity } from "./similarity/_similarity.ts";
import { toWeights, weighted } from "./similarity/_weighted.ts";

/** Options for {@linkcode facilityLocation}. */
export interface FacilityLocationOptions extends SimilarityOptions, ConditioningOptions {
  /** The rows to represent, when they are not the `features` themselves. */
  readonly represent?: Matrix | SimilarityOptions["features"];
  /** True when the columns of `kernel` are a separate set to represent, so that it need not be square. */
  readonly rectangular?: boolean;
  /** How much each row to represent counts. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
}

/** A sketch has this many targets for each element to be chosen, and never fewer than the least. */
const TARGETS_PER_PICK = 80, LEAST_TARGETS = 8192;

/**
 * `ownTarget` lists the elements that are in a sample of the targets. Their gains leave that target out, or being in the
 * sample would look like merit.
 */
function gainsOf(similarity: Similarity, ownTarget?: ReadonlyMap<number, number>): GainState {
  const { columns } = similarity, screen = similarity.screen?.(), members = new Set<number>();
  const best = new Float64Array(columns), owner = new Int32Array(columns).fill(-1), floor = new Uint16Array(columns);
  const scratch = new Float64Array(screen ? columns : 0);
  const assign = (j: number, value: number, element: number): void => {
    best[j] = value;
    owner[j] = element;
    if (screen) floor[j] = screen.unitsBelow(value === similarity.caps?.[j] ? Infinity : value);
  };
  /** The screen leaves only the targets that the element may improve, and those are computed in double precision. */
  const rowOf = (element: number): Row => {
    if (!screen) return similarity.row(element);
    const indices = screen.above(element, floor);
    for (let k = 0; k < indices.length; k++) scratch[k] = similarity.at(element, indices[k]);
    return { indices, values: scratch };
  };
  const ownGain = (element: number): number => {
    const j = ownTarget?.get(element);
    return j === undefined ? 0 : Math.max(0, similarity.at(element, j) - best[j]);
  };
  const bounds = (elements: IndexSet, out: Float64Array): void => {
    screen!.excess(elements, floor, out);
    if (ownTarget) elements.forEach((element, k) => out[k] -= ownGain(element));
  };
  const cost = screen ? screen.cost + similarity.cost / 20 : similarity.cost;
  return {
    cost,
    changeCost: cost + similarity.cost / 2,
    screen: screen && { cost: screen.cost, bounds },
    gain(element): number {
      const { indices, values } = rowOf(element);
      let gain = 0;
      for (let k = 0; k < indices.length; k++) {
        // max(0, over) without a branch, which would be mispredicted half the time.
        const over = values[k] - best[indices[k]];
        gain += over + Math.abs(over);
      }
      return gain / 2 - ownGain(element);
    },
    add(element): void {
      const { indices, values } = rowOf(element);
      for (let k = 0; k < indices.length; k++) if (values[k] > best[indices[k]]) assign(indices[k], values[k], element);
      members.add(element);
    },
    remove(element): void {
      members.delete(element);
      for (let j = 0; j < columns; j++) {
        if (owner[j] !== element) continue;
        assign(j, 0, -1);
        for (const member of members) {
          const value = similarity.at(member, j);
          if (value > best[j]) assign(j, value, member);
        }
      }
    },
  };
}

/** The value of all elements together, or a bound on it. */
function ceilingOf(similarity: Similarity): number {
  if (similarity.computed) return similarity.columns;
  const best = new Float64Array(similarity.columns);
  for (let i = 0; i < similarity.rows; i++) {
    const { indices, values } = similarity.row(i);
    for (let k = 0; k < indices.length; k++) if (values[k] > best[indices[k]]) best[indices[k]] = values[k];
  }
  return sum(best);
}

/**
 * f(S) = Σⱼ max(0, maxᵢ∈S sim(i, j)): how well the chosen rows stand for all rows. A negative similarity counts as 0.
 * With `query` or `relevance`, no row counts for more than its relevance. With `existing`, only what is new counts.
 *
 * @example
 * ```ts
 * import { facilityLocation } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal(facilityLocation({ features: [[1, 0], [2, 0], [0, 1], [-1, 0]] }).value([0]), 2);
 * ```
 *
 * @param options The features or the kernel.
 */
export function facilityLocation(options: FacilityLocationOptions): Immediate<SetFunction> {
  const nothing = noHits(options);
  if (nothing) return nothing;
  const similarity = toSimilarity(options, options);
  const weights = options.weights === undefined ? undefined : toWeights(options.weights, similarity.columns);
  const apart = options.represent || options.rectangular;
  if (apart && (options.relevance || options.kernel && options.diversity !== undefined)) {
    throw new InputError("With other rows to represent, relevance must come from features and a query");
  }
  const { existing, query, tradeOff } = conditionsOf(similarity, options);
  const counted = weights ? weighted(similarity, weights) : similarity;
  const warnings = kernelWarnings(similarity);
  if (!existing && !query && !tradeOff) return { ...facilityFunction(counted), warnings };

  const weigh = (values: Float64Array): Float64Array => values.map((value, j) => value * (weights?.[j] ?? 1));
  const served = existing
    ? greatestOf(compared(similarity, existing, "targets"))
    : new Float64Array(similarity.columns);
  const relevance = query ? greatestOf(compared(similarity, query, "targets")) : tradeOff?.relevance;
  const wanted = relevance && weigh(relevance);
  const covered = facilityFunction(clipped(counted, weigh(served), wanted));
  // As a share of all relevance, what is covered compares with one row's relevance in a table of any size.
  const objective = tradeOff ? withRelevance(covered, similarity, tradeOff, sum(wanted!) || 1) : covered;
  return { ...objective, interactive: !!wanted, represent: representBeside(similarity, existing, weights), warnings };
}

/** Facility location on any similarity. */
export function facilityFunction(similarity: Similarity): Immediate<SetFunction> {
  const { rows, columns, toward } = similarity;
  return fromGains(rows, () => gainsOf(similarity), {
    shape: MONOTONE_SUBMODULAR,
    assignment: () => assignmentOf(similarity, similarity.most ?? 1),
    represent: (set: IndexSet, quick?: boolean) => represent(similarity, set, quick),
    ceiling: similarity.ceiling ?? ceilingOf(similarity),
    ...facilitySwaps(similarity),
    nearby: similarity.space && ((held) => new NearbyRows(similarity, held)),
    sketch(size, random): SetFunction | undefined {
      const count = Math.max(LEAST_TARGETS, TARGETS_PER_PICK * size);
      if (!toward || count > columns / 3) return undefined;
      const sample = random.shuffle(range(columns)).slice(0, count), sampled = toward(sample);
      const ownTarget = similarity.square ? new Map(sample.map((element, j) => [element, j])) : undefined;
      return fromGains(rows, () => gainsOf(sampled, ownTarget), { shape: MONOTONE_SUBMODULAR });
    },
  });
}
