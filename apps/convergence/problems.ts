import type { Immediate, IndexSet, SetFunction } from "@submax/core";
import { derive, SAME_FUNCTION } from "@submax/core/internal";
import { residualEstimator } from "@submax/estimators";
import { type PaperOptions, type PaperParameters, paperParameters } from "@submax/optimizers";
import { activeSet } from "../active-set/experiments.ts";
import { influence } from "../influence/experiments.ts";
import { nqp } from "../nqp/experiments.ts";
import { topicSummarization } from "../topic-summarization/experiments.ts";
import type { Experiment } from "../experiment/experiment.ts";

/** One line of a plot: an algorithm and its settings, run afresh for each budget. */
export interface Series {
  name: string;
  /** ZGA in place of BCG or DBG. */
  ascent?: boolean;
  /** The largest budget that is worth its time. */
  upTo?: number;
  /** Whether to measure the error of its averaged gradient. */
  traced?: boolean;
  /** Undefined when the series has no settings that fit the budget. */
  options(budget: number): PaperOptions | undefined;
}

export interface Study {
  experiment: Experiment;
  series: Series[];
}

export const AS_PRINTED = "batch 1";
export const REMARK = "remark";
export const COUPLED = "coupled";
export const OTHER_DELTA = "δ = ";
export const ZGA = "zga";

/** Where the side series stop on objectives that are slow to evaluate. */
const SHORT = 100_000;
const EPSILON = { largest: 100, step: 0.999 };

type Setting = Parameters<typeof paperParameters>[0]["setting"];

/** The settings of the paper's remark for the least ε whose run, with the value of its answer, fits the budget. */
export function remarkWithin(setting: Setting, dimension: number, budget: number): PaperParameters | undefined {
  let fitting: PaperParameters | undefined;
  for (let epsilon = EPSILON.largest;; epsilon *= EPSILON.step) {
    const parameters = paperParameters({ setting, dimension, epsilon });
    if (parameters.queries >= budget) return fitting;
    fitting = parameters;
  }
}

function remark({ objective, noise, sizes, capacities }: Experiment): Series {
  const setting = objective.domain === "set" ? "discrete" : noise ? "noisy" : "exact";
  const largestDelta = Math.min(0.5, ...sizes.map((size, group) => capacities[group] / size));
  // The value of a noisy answer is a mean of fresh samples, and those come out of the budget too.
  const closingShare = noise ? 0.01 : 0;
  return {
    name: REMARK,
    traced: true,
    options(budget: number): PaperOptions | undefined {
      const found = remarkWithin(setting, objective.dimension, budget * (1 - closingShare));
      if (!found || found.delta >= largestDelta) return undefined;
      return { iterations: found.iterations, batchSize: found.batchSize, delta: found.delta, samples: found.samples };
    },
  };
}

function study(experiment: Experiment, deltas: number[], variants: Series[], upTo?: number): Study {
  return {
    experiment,
    series: [
      { name: AS_PRINTED, traced: true, options: () => ({}) },
      remark(experiment),
      ...deltas.map((delta) => ({ name: `${OTHER_DELTA}${delta}`, upTo, options: () => ({ delta }) })),
      ...variants,
    ],
  };
}

/** Looks up the sets that it has seen, which is faster than a determinant. For sets of at most 31 elements. */
function remembering(experiment: Experiment): Experiment {
  const f = experiment.objective as Immediate<SetFunction>;
  const known = new Map<number, number>();
  const value = (set: IndexSet): number => {
    const key = set.reduce((bits, element) => bits | (1 << element), 0);
    if (!known.has(key)) known.set(key, f.value(set));
    return known.get(key)!;
  };
  return { ...experiment, objective: derive(f, { ...SAME_FUNCTION, value, measure: "drop" }) };
}

/** The paper's four experiments, and NQP with noise for its second theorem. */
export function studies(): Study[] {
  const experiments = [...nqp(), ...topicSummarization(), ...activeSet(), ...influence()];
  const named = (name: string): Experiment => experiments.find((experiment) => experiment.name === name)!;
  const fill: Series = { name: "fill", upTo: SHORT, options: () => ({ fill: true }) };
  const residual: Series = { name: "residual", upTo: SHORT, options: () => ({ estimator: residualEstimator }) };
  const coupled: Series = { name: COUPLED, traced: true, options: () => ({ coupled: true }) };
  const zga: Series = { name: ZGA, ascent: true, options: () => ({}) };
  return [
    study(named("nqp"), [0.05, 0.2], [fill, residual, zga], SHORT),
    study(named("topic-summarization"), [0.05, 0.2], [fill, residual, zga], SHORT),
    study(remembering(named("active-set")), [0.02, 0.15], [fill, coupled, zga]),
    study(named("influence"), [0.02, 0.12], [fill, coupled, zga]),
    study(named("nqp-noisy"), [0.01, 0.1], [fill], SHORT),
  ];
}
