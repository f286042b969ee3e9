import {
  type Assessment,
  DimensionError,
  type GainState,
  type Immediate,
  type IndexSet,
  InputError,
  type SetFunction,
  type Shape,
} from "@submax/core";
import {
  type Answer,
  answerOf,
  checkList,
  checkNumber,
  derive,
  errorIn,
  NO_SHORTCUTS,
  SAME_FUNCTION,
  sum,
  support,
  valueIn,
} from "@submax/core/internal";
import { scaled } from "./_scaled.ts";
import { mixedRelaxations } from "./relaxations/_mixed.ts";

/** One term of a {@linkcode mixture}. */
export interface MixturePart {
  /** An exact set function that answers at once. */
  readonly objective: SetFunction;
  /** A factor of at least 0. The default is 1. */
  readonly weight?: number;
}

function mixGains(states: GainState[], weights: number[]): GainState {
  const total = (of: (state: GainState) => number | undefined): number => sum(states.map((state) => of(state) ?? 0));
  const bounds = (elements: IndexSet, out: Float64Array): void => {
    const part = new Float64Array(elements.length);
    out.fill(0);
    states.forEach((state, p) => {
      if (state.screen) state.screen.bounds(elements, part);
      else elements.forEach((element, k) => part[k] = state.gain(element));
      part.forEach((bound, k) => out[k] += weights[p] * bound);
    });
  };
  return {
    cost: total((state) => state.cost),
    get changeCost(): number {
      return total((state) => state.changeCost ?? state.cost);
    },
    gain: (element) => states.reduce((gain, state, p) => gain + weights[p] * state.gain(element), 0),
    add: (element) => states.forEach((state) => state.add(element)),
    remove: states.every((state) => state.remove) ? (i) => states.forEach((state) => state.remove!(i)) : undefined,
    screen: states.some((state) => state.screen)
      ? { cost: total((state) => state.screen?.cost ?? state.cost), bounds }
      : undefined,
  };
}

/** A sum has what all its terms have. The others may make up for growing gains in one, but no bound may count on it. */
function mixShapes(terms: readonly SetFunction[]): Shape {
  return {
    ...(terms.every((term) => term.shape?.monotone) && { monotone: true }),
    ...(terms.every((term) => term.shape?.submodular) && { submodular: true }),
    ...(terms.some((term) => term.shape?.submodular === false) && { submodular: false }),
  };
}

/** The part with its answers checked. A mixture is judged by its value, so it has no distance. */
function immediate(part: SetFunction): Immediate<SetFunction> {
  return derive(part, {
    ...SAME_FUNCTION,
    value(set): number {
      const answer = answerOf(part, part.borrows ? set : [...set]) as Answer;
      const value = valueIn(answer);
      if (typeof value === "number" && !errorIn(answer)) return value;
      throw new InputError("Each part of a mixture must return a number at once, with no stderr");
    },
    measure: "drop",
    borrows: true,
    worstOf: "drop",
    asking: { noisy: "keep", feasibleOnly: "keep", concurrency: "drop", onFailure: "keep" },
    figures: { distance: "drop", represent: "keep", withoutCopies: "drop" },
  });
}

/** The parts' features side by side. Parts often share theirs, which then count once. */
function joinedFeatures(parts: readonly SetFunction[]): SetFunction["features"] {
  const tables = [...new Set(parts.map((part) => part.features))].filter((table) => table !== undefined);
  return tables[0]?.map((_, i) => tables.flatMap((table) => Array.from(table[i])));
}

function weightedSum(parts: readonly Immediate<SetFunction>[], weights: number[]): Immediate<SetFunction> {
  const weighted = (values: number[]): number => sum(values.map((value, p) => weights[p] * value));
  const value = (set: IndexSet): number => weighted(parts.map((part) => part.value(set)));
  const assess = (set: IndexSet): Assessment => {
    const each = parts.map((part) => part.assess?.(set, null) ?? { value: part.value(set), standardError: 0 });
    // Parts may share their random numbers, so the errors are added rather than their squares.
    const standardError = weighted(each.map((part) => part.standardError));
    return { value: weighted(each.map((part) => part.value)), standardError, upperBound: null };
  };
  const counted = parts.filter((_, p) => weights[p] > 0);
  const sampled = parts.some((part) => part.assess);
  const relaxable = !sampled && parts.some((part) => part.relaxations || part.coverage);
  const capped = parts.every((part) => part.ceiling !== undefined);
  const incremental = (): GainState => mixGains(parts.map((part) => part.incremental!()), weights);
  return derive({ domain: "set", dimension: parts[0].dimension, value }, {
    value,
    measure: "drop",
    borrows: true,
    worstOf: "drop",
    asking: {
      noisy: "drop",
      feasibleOnly: parts.some((part) => part.feasibleOnly),
      concurrency: "drop",
      onFailure: parts.some((part) => part.onFailure === "skip") ? "skip" : "drop",
    },
    claims: {
      shape: mixShapes(counted),
      monotone: counted.every((part) => (part.monotone ?? part.shape?.monotone) !== false),
      ceiling: capped ? weighted(parts.map((part) => part.ceiling!)) : "drop",
    },
    hints: {
      interactive: "drop",
      reserve: (size) => parts.forEach((part) => part.reserve?.(size)),
      features: joinedFeatures(counted),
    },
    exact: {
      ...NO_SHORTCUTS,
      incremental: parts.every((part) => part.incremental) ? incremental : "drop",
      relaxations: relaxable ? (sizes) => mixedRelaxations(parts, weights, sizes) : "drop",
    },
    figures: "drop",
    sample: { assess: sampled ? assess : "drop", sampling: "drop" },
  });
}

/**
 * A weighted sum of set functions on the same elements. Where only one has a positive weight, it keeps its moves and
 * its bounds. Otherwise, with a sampled part such as cascade influence, the value comes from fresh samples and there is
 * no bound.
 *
 * It passes on the warnings of its parts.
 *
 * @example
 * ```ts
 * import { featureBased, mixture, setCover } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const parts = [{ objective: setCover({ sets: [[0]] }), weight: 10 }, { objective: featureBased({ features: [[9]] }) }];
 * assert.equal(mixture({ parts }).value([0]), 13);
 * ```
 *
 * @param options The functions and their weights.
 */
export function mixture(options: { readonly parts: readonly MixturePart[] }): Immediate<SetFunction> {
  if (!checkList("parts", options.parts).length) throw new InputError("parts must hold at least one function");
  const parts = options.parts.map(({ objective }) => objective);
  const dimension = parts[0]?.dimension;
  const weights = options.parts.map(({ weight = 1 }, p) => checkNumber(`parts[${p}].weight`, weight, "non-negative"));
  parts.forEach((part, p) => {
    if (part?.domain !== "set" || part.noisy) throw new InputError(`parts[${p}] must be an exact set function`);
    if (part.dimension === dimension) return;
    throw new DimensionError(`parts[${p}] has ${part.dimension} elements, but parts[0] has ${dimension}`);
  });
  const warnings = parts.flatMap((part) => part.warnings ?? []);
  const [first, ...others] = support(weights);
  if (first === undefined || others.length) return { ...weightedSum(parts.map(immediate), weights), warnings };
  const only = immediate(parts[first]);
  return { ...weights[first] === 1 ? only : scaled(only, weights[first]), warnings };
}
