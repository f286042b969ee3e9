import { type ContinuousFunction, InputError, Random, type SetFunction } from "@submax/core";
import { checkLength, checkNumber, derive, range, sampleSet, sum } from "@submax/core/internal";

const MAX_EXACT_DIMENSION = 20;

function checkTakesAnySet({ feasibleOnly }: SetFunction): void {
  if (feasibleOnly) {
    throw new InputError("A multilinear extension asks about any set, so it cannot honour feasibleOnly");
  }
}

/** A function of points with these members, and with what stays true of `f` when it is averaged. */
function extensionOf(
  f: SetFunction,
  own: Pick<ContinuousFunction, "value" | "noisy" | "gradient">,
): ContinuousFunction {
  // A table of single noisy answers need not have the shape of their means.
  const shape = f.noisy && !own.noisy ? "drop" : { monotone: f.shape?.monotone, submodular: f.shape?.submodular };
  const averaged = derive(f, {
    value: (set) => f.value(set),
    measure: "drop",
    borrows: true,
    worstOf: "drop",
    asking: "drop",
    claims: { shape, monotone: "keep", ceiling: "drop" },
    hints: "drop",
    exact: "drop",
    figures: "drop",
    sample: "drop",
  });
  return { ...averaged as Omit<SetFunction, "measure">, ...own, domain: "continuous" };
}

type Values = (number | PromiseLike<number>)[];

/** Stays synchronous when the set function is. */
function whenKnown(values: Values, use: (values: number[]) => number): number | Promise<number> {
  return values.every((value) => typeof value === "number") ? use(values) : Promise.all(values).then(use);
}

/** Asks about `count` sets, with no more pending at once than `f` allows. */
function evaluate(f: SetFunction, count: number, setAt: (k: number) => number[]): Values {
  const values: Values = [], concurrency = f.concurrency ?? 1;
  for (let k = 0; k < count; k++) {
    const set = setAt(k), earlier = values[k - concurrency];
    values.push(typeof earlier === "object" && earlier ? earlier.then(() => f.value(set)) : f.value(set));
  }
  return values;
}

/**
 * An unbiased, noisy estimate of the multilinear extension F(x) = E f(S), where S holds i with probability xᵢ.
 *
 * @example
 * ```ts
 * import { multilinearExtension, setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const F = multilinearExtension(setFunction(2, (set) => set.length), { samples: 2000 });
 * assert.ok(Math.abs(await F.value(Float64Array.of(0.5, 1)) - 1.5) < 0.05);
 * ```
 *
 * @param f Any set function.
 * @param options The number of sets drawn for each value (1 by default), and the seed.
 */
export function multilinearExtension(
  f: SetFunction,
  options: { readonly samples?: number; readonly seed?: number } = {},
): ContinuousFunction {
  checkTakesAnySet(f);
  const samples = checkNumber("samples", options.samples ?? 1, "positive count"),
    random = new Random(options.seed ?? 0);
  return extensionOf(f, {
    noisy: true,
    value(x: Float64Array): number | Promise<number> {
      checkLength("x", x.length, f.dimension);
      return whenKnown(evaluate(f, samples, () => sampleSet(x, random)), (values) => sum(values) / samples);
    },
  });
}

/**
 * The exact multilinear extension of a function of at most 20 elements. It asks about all 2ᵈ sets, once.
 *
 * @example
 * ```ts
 * import { exactMultilinearExtension, setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const F = exactMultilinearExtension(setFunction(2, (set) => Math.min(1, set.length)));
 * assert.equal(F.value(Float64Array.of(0.5, 0.5)), 0.75);
 * ```
 *
 * @param f An exact set function.
 */
export function exactMultilinearExtension(f: SetFunction): ContinuousFunction {
  checkTakesAnySet(f);
  const d = f.dimension;
  if (d > MAX_EXACT_DIMENSION) {
    throw new InputError(`The exact extension takes at most ${MAX_EXACT_DIMENSION} elements, found ${d}: sample it`);
  }
  const scratch = new Float64Array(2 ** d), elements = range(d);
  let table: Values | undefined;
  const withTable = (use: (values: number[]) => number): number | Promise<number> =>
    whenKnown(table ??= evaluate(f, 2 ** d, (mask) => elements.filter((i) => mask >> i & 1)), (known) => {
      table = known;
      return use(known);
    });
  // Averages the elements out one at a time; along `differentiate` it takes the difference instead.
  const fold = (values: number[], x: Float64Array, differentiate: number): number => {
    scratch.set(values);
    for (let i = d - 1; i >= 0; i--) {
      const [without, including] = i === differentiate ? [-1, 1] : [1 - x[i], x[i]];
      for (let k = 0, half = 1 << i; k < half; k++) scratch[k] = without * scratch[k] + including * scratch[k + half];
    }
    return scratch[0];
  };
  return extensionOf(f, {
    value(x: Float64Array): number | Promise<number> {
      checkLength("x", x.length, d);
      return withTable((values) => fold(values, x, -1));
    },
    gradient(x: Float64Array, out: Float64Array): void {
      for (let i = 0; i < d; i++) {
        const slope = withTable((values) => fold(values, x, i));
        if (typeof slope !== "number") throw new InputError("The exact gradient needs a synchronous set function");
        out[i] = slope;
      }
    },
  });
}
