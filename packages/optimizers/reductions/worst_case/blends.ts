// Functions of the parts that are easier to maximize than their minimum.
import type { ContinuousFunction, GainState, Objective, Oracle, Query, SetFunction, Shape } from "@submax/core";
import {
  addScaled,
  type Answer,
  answering,
  answerOf,
  derive,
  errorIn,
  flawIn,
  NO_SHORTCUTS,
  partsIn,
  SAME_FUNCTION,
  sum,
  whenAnswered,
} from "@submax/core/internal";

/** A way to make one number of the parts' values. It never falls as one of them rises. */
export interface Blend {
  of(values: readonly number[]): number;
  /** How much it rises with each. */
  slopes?(values: readonly number[]): readonly number[];
  /** For a weighted mean, which is never under the minimum and has every shape that its terms have. */
  readonly weights?: readonly number[];
}

export function weighted(weights: readonly number[]): Blend {
  return { of: (values) => sum(values.map((value, p) => weights[p] * value)), slopes: () => weights, weights };
}

/** It reaches `level` just where every part does, and is submodular where the parts are that and monotone. */
export function truncated(level: number): Blend {
  return { of: (values) => level - sum(values.map((value) => Math.max(0, level - value))) / values.length };
}

/** A minimum whose corners are rounded over about `width`. Its slopes add up to 1. */
export function softened(weights: readonly number[], width: number): Required<Omit<Blend, "weights">> {
  const terms = (values: readonly number[]): number[] => {
    const least = Math.min(...values);
    return values.map((value, p) => weights[p] * Math.exp((least - value) / width));
  };
  return {
    of: (values) => Math.min(...values) - width * Math.log(sum(terms(values))),
    slopes(values): number[] {
      const each = terms(values);
      return each.map((term) => term / sum(each));
    },
  };
}

/** Whether the parts give gains or gradients of their own, far faster than their values could. */
export function isCheap({ worstOf, noisy, feasibleOnly }: Objective): boolean {
  return !noisy && !feasibleOnly &&
    worstOf!.parts.every((part) => part.domain === "set" ? part.incremental : part.gradient && part.shape);
}

function blendedGains(parts: readonly SetFunction[], blend: Blend): GainState {
  const states = parts.map((part) => part.incremental!());
  let values = parts.map((part) => part.value([]) as number);
  const shifted = (element: number, sign: number): number[] =>
    values.map((value, p) => value + sign * states[p].gain(element));
  function remove(element: number): void {
    for (const state of states) state.remove!(element);
    values = shifted(element, -1);
  }
  return {
    cost: sum(states.map(({ cost = 1 }) => cost + 1)),
    changeCost: sum(states.map(({ cost = 1, changeCost = cost }) => cost + changeCost)),
    gain: (element) => blend.of(shifted(element, 1)) - blend.of(values),
    add(element): void {
      values = shifted(element, 1);
      for (const state of states) state.add(element);
    },
    remove: states.every((state) => state.remove) ? remove : undefined,
  };
}

function blendedGradient(parts: readonly ContinuousFunction[], blend: Blend): ContinuousFunction["gradient"] {
  const own = new Float64Array(parts[0].dimension);
  return (x, out) => {
    const slopes = blend.slopes!(blend.weights ? [] : parts.map((part) => part.value(x.slice()) as number));
    out.fill(0);
    for (const [p, part] of parts.entries()) {
      if (!slopes[p]) continue;
      part.gradient!(x, own);
      addScaled(out, slopes[p], own);
    }
  };
}

/** What is known of a blend's shape. It is absent for black boxes, whose runs then test what they assume. */
function shapeOf(parts: readonly Objective[], { weights, slopes }: Blend): Shape | undefined {
  if (!parts.some((part) => part.shape)) return undefined;
  const all = (property: keyof Shape): boolean => parts.every((part) => part.shape?.[property]);
  const keepsReturns = weights || (!slopes && all("monotone"));
  return {
    ...all("monotone") && { monotone: true },
    ...all("concave") && { concave: true },
    ...keepsReturns && all("submodular") && { submodular: true },
    ...parts.some((part) => part.shape?.submodular === false) && { submodular: false },
  };
}

/** The worst case, with its parts out of sight. */
export function asOneFunction(f: Objective): Objective {
  const value = (query: Query): number | PromiseLike<number> => (f as Oracle<Query>).value(query);
  return derive(f, { ...SAME_FUNCTION, value, measure: "keep", worstOf: "drop" });
}

/** The blend as an objective on the domain of `f`, which is the worst case. Each of its queries is one of `f`. */
export function blended(f: Objective, blend: Blend): Objective {
  const { parts, mixed } = f.worstOf!;
  const cheap = isCheap(f);
  if (cheap && mixed && blend.weights) return mixed(blend.weights);
  const counted = parts.filter((_, p) => blend.weights?.[p] !== 0);
  const of = (answer: Answer): Answer =>
    flawIn(answer) ? answer : { value: blend.of(partsIn(answer)!), stderr: errorIn(answer) };
  const gains = cheap && f.domain === "set" ? () => blendedGains(parts as SetFunction[], blend) : undefined;
  return derive(f, {
    ...SAME_FUNCTION,
    ...answering((query: Query) => whenAnswered(answerOf(f as Oracle<Query>, query), of)),
    claims: {
      shape: shapeOf(counted, blend),
      monotone: counted.every((part) => (part.monotone ?? part.shape?.monotone) !== false),
      concave: "keep",
      ceiling: "drop",
    },
    exact: {
      ...NO_SHORTCUTS,
      incremental: gains,
    },
    sample: "drop",
    gradient: cheap && f.domain === "continuous" ? blendedGradient(parts as ContinuousFunction[], blend) : undefined,
    earlierAnswers: "drop",
    worstOf: "drop",
  });
}
