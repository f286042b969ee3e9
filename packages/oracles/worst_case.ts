import {
  type Assessment,
  type ContinuousFunction,
  DimensionError,
  type IndexSet,
  InputError,
  type Objective,
  type Oracle,
  type Query,
  type SetFunction,
} from "@submax/core";
import {
  type Answer,
  answering,
  answerOf,
  checkList,
  errorIn,
  flawIn,
  isPromise,
  toVector,
  valueIn,
} from "@submax/core/internal";
import { mixture } from "./mixture.ts";

/** Options for {@linkcode worstCase}. */
export interface WorstCaseOptions<F extends Objective> {
  /** The function in each season or scenario. All are set functions, or all are continuous. */
  readonly parts: readonly { readonly objective: F }[];
  /** True where the parts are costs, so that the worst is the greatest. The problem must then `minimize` too. */
  readonly minimize?: boolean;
}

function checkParts(parts: readonly Objective[]): void {
  if (!parts.length) throw new InputError("parts must hold at least one function");
  for (const [p, part] of parts.entries()) {
    if (typeof part?.value !== "function") throw new InputError(`parts[${p}].objective must be an objective`);
    const { domain, dimension } = parts[0];
    if (part.domain !== domain) {
      throw new InputError(`parts[${p}] has the domain ${part.domain}, but parts[0] has ${domain}`);
    }
    if (part.dimension !== dimension) {
      throw new DimensionError(`parts[${p}] has dimension ${part.dimension}, but parts[0] has ${dimension}`);
    }
  }
}

/** The points that every part may be asked about. */
function sharedBox(parts: readonly ContinuousFunction[]): Partial<ContinuousFunction> {
  const { dimension } = parts[0];
  const lowers = parts.map(({ lower = 0 }) => toVector("lower", lower, dimension, "non-negative"));
  const uppers = parts.map(({ upper = 1 }) => toVector("upper", upper, dimension, "non-negative"));
  const steps = parts.flatMap(({ step }) => step === undefined ? [] : [toVector("step", step, dimension, "positive")]);
  if (steps.some((step) => step.join() !== steps[0].join())) throw new InputError("The parts differ in their step");
  return {
    lower: lowers[0].map((_, i) => Math.max(...lowers.map((lower) => lower[i]))),
    upper: uppers[0].map((_, i) => Math.min(...uppers.map((upper) => upper[i]))),
    step: steps[0],
    upperIsDefault: parts.some((part) => part.upperIsDefault),
    concave: parts.every((part) => part.concave ?? part.shape?.concave),
  };
}

function ofSets(parts: readonly SetFunction[], worst: (...values: number[]) => number): Partial<SetFunction> {
  function assess(set: IndexSet): Assessment {
    const each = parts.map((part) =>
      part.assess?.(set, null) ?? { value: part.value(set) as number, standardError: 0 }
    );
    const value = worst(...each.map((part) => part.value));
    return { value, standardError: each.find((part) => part.value === value)!.standardError, upperBound: null };
  }
  const sampled = parts.some((part) => part.assess);
  if (sampled && !parts.every((part) => part.incremental)) {
    throw new InputError("A sampled part, such as cascade influence, goes only with other built-in parts");
  }
  return {
    features: parts.find((part) => part.features)?.features,
    reserve: (size) => parts.forEach((part) => part.reserve?.(size)),
    ...sampled && { assess },
  };
}

/** After a failure it still waits for the other parts, so that none is left running. */
async function whenAll(answers: readonly (Answer | PromiseLike<Answer>)[]): Promise<Answer[]> {
  await Promise.allSettled(answers);
  return await Promise.all(answers);
}

/**
 * The least of several functions, for an answer that must do well in every season or scenario. One query values all
 * parts. A minimum has no diminishing returns, so `maximize` searches and bounds it through the parts.
 *
 * @example
 * ```ts
 * import { setCover, worstCase } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const summer = setCover({ sets: [[0, 1, 2], [3]] });
 * const winter = setCover({ sets: [[0], [1, 2]] });
 * assert.equal(worstCase({ parts: [{ objective: summer }, { objective: winter }] }).value([0]), 1);
 * ```
 *
 * @param options The functions.
 */
export function worstCase<F extends Objective>(
  options: WorstCaseOptions<F>,
): F extends SetFunction ? SetFunction : ContinuousFunction {
  const parts: Objective[] = Array.from(checkList("parts", options.parts), (part) => part?.objective);
  checkParts(parts);
  const { minimize } = options;
  const worst = minimize ? Math.max : Math.min;

  function joined(answers: readonly Answer[]): Answer {
    const flawed = answers.findIndex((answer) => flawIn(answer));
    if (flawed >= 0) return answers[flawed];
    const values = answers.map(valueIn);
    const errors = answers.flatMap((answer) => errorIn(answer) ?? []);
    return { value: worst(...values), parts: values, ...errors.length && { stderr: Math.max(...errors) } };
  }
  function ask(query: Query): Answer | PromiseLike<Answer> {
    const answers: (Answer | PromiseLike<Answer>)[] = [];
    try {
      for (const part of parts) answers.push(answerOf(part as Oracle<Query>, part.borrows ? query : query.slice()));
    } catch (error) {
      if (!answers.some(isPromise)) throw error;
      answers.push(Promise.reject(error));
    }
    return answers.some(isPromise) ? whenAll(answers).then(joined) : joined(answers as Answer[]);
  }
  function mixed(weights: readonly number[]): SetFunction {
    return mixture({ parts: parts.map((part, p) => ({ objective: part as SetFunction, weight: weights[p] })) });
  }

  const [{ domain, dimension }] = parts;
  const builtIn = parts.every((part) => "incremental" in part && part.shape);
  return {
    domain,
    dimension,
    ...answering(ask),
    borrows: true,
    noisy: parts.some((part) => part.noisy),
    feasibleOnly: parts.some((part) => part.feasibleOnly),
    onFailure: parts.some((part) => part.onFailure === "skip") ? "skip" : undefined,
    concurrency: Math.min(...parts.map((part) => part.concurrency ?? 1)),
    monotone: parts.every((part) => (part.monotone ?? part.shape?.monotone) !== false),
    shape: { submodular: false, ...parts.every((part) => part.shape?.monotone) && { monotone: true } },
    warnings: [...new Set(parts.flatMap((part) => part.warnings ?? []))],
    worstOf: { parts, minimize, ...builtIn && { mixed } },
    ...domain === "set" ? ofSets(parts as SetFunction[], worst) : sharedBox(parts as ContinuousFunction[]),
  } as F extends SetFunction ? SetFunction : ContinuousFunction;
}
