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
import { checkList, checkNumber, sum } from "@submax/core/internal";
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
  if (terms.length === 1) return terms[0].shape ?? {};
  return {
    ...(terms.every((term) => term.shape?.monotone) && { monotone: true }),
    ...(terms.every((term) => term.shape?.submodular) && { submodular: true }),
    ...(terms.some((term) => term.shape?.submodular === false) && { submodular: false }),
  };
}

/**
 * A weighted sum of set functions on the same elements. With a sampled part, such as cascade influence, the value
 * comes from fresh samples and there is no bound.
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
  const parts = options.parts.map(({ objective }) => objective), dimension = parts[0]?.dimension;
  const weights = options.parts.map(({ weight = 1 }, p) => checkNumber(`parts[${p}].weight`, weight, "non-negative"));
  parts.forEach((part, p) => {
    if (part?.domain !== "set" || part.noisy) throw new InputError(`parts[${p}] must be an exact set function`);
    if (part.dimension === dimension) return;
    throw new DimensionError(`parts[${p}] has ${part.dimension} elements, but parts[0] has ${dimension}`);
  });
  const weighted = (values: number[]): number => sum(values.map((value, p) => weights[p] * value));
  const valueOf = (part: SetFunction, set: IndexSet): number => {
    const value = part.value(part.borrows ? set : [...set]);
    if (typeof value === "number") return value;
    throw new InputError("Each part of a mixture must return a number at once");
  };
  const assess = (set: IndexSet): Assessment => {
    const each = parts.map((part) => part.assess?.(set, null) ?? { value: valueOf(part, set), standardError: 0 });
    // Parts may share their random numbers, so the errors are added rather than their squares.
    const standardError = weighted(each.map((part) => part.standardError));
    return { value: weighted(each.map((part) => part.value)), standardError, upperBound: null };
  };
  return {
    domain: "set",
    dimension,
    borrows: true,
    feasibleOnly: parts.some((part) => part.feasibleOnly),
    monotone: parts.every((part, p) => part.monotone !== false || weights[p] === 0),
    warnings: parts.flatMap((part) => part.warnings ?? []),
    shape: mixShapes(parts.filter((_, p) => weights[p] > 0)),
    ceiling: parts.every((part) => part.ceiling !== undefined)
      ? weighted(parts.map((part) => part.ceiling!))
      : undefined,
    value: (set: IndexSet) => weighted(parts.map((part) => valueOf(part, set))),
    reserve: (size) => parts.forEach((part) => part.reserve?.(size)),
    assess: parts.some((part) => part.assess) ? assess : undefined,
    relaxations: parts.some((part) => part.relaxations || part.coverage) && !parts.some((part) => part.assess)
      ? (sizes) => mixedRelaxations(parts, weights, sizes)
      : undefined,
    incremental: parts.every((part) => part.incremental)
      ? () => mixGains(parts.map((part) => part.incremental!()), weights)
      : undefined,
  };
}
