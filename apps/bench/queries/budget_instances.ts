import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { dOptimal, probabilisticCoverage, quadratic } from "@submax/oracles";
import { randomHessian } from "../../nqp/experiments.ts";
import { topicMatrix } from "../instances.ts";

/** The response of an audience to the spending that reaches it. */
const CURVES = {
  saturating: (t: number): number => -Math.expm1(-t),
  sigmoid: (t: number): number => t ** 2.5 / (1 + t ** 2.5),
  power: (t: number): number => t ** 0.7,
};

/** A problem on the unit box, as plain data that budget_function.py reads too. */
export interface BudgetInstance {
  /** With a curve, f(x) = Σⱼ weightsⱼ·curve(matrixⱼ·x) − price·Σ x. The others are built-in objectives of `matrix`. */
  readonly form: keyof typeof CURVES | "quadratic" | "coverage" | "design";
  readonly matrix: number[][];
  readonly weights: number[];
  readonly price: number;
  readonly A: number[][];
  readonly b: number[];
}

export function functionOf({ form, matrix, weights, price }: BudgetInstance): (x: Float64Array) => number {
  if (form === "quadratic") return quadratic({ H: matrix }).value;
  if (form === "coverage") return probabilisticCoverage({ probabilities: matrix }).extension.value;
  if (form === "design") return dOptimal({ features: matrix }).value;
  return (x) => {
    const responses = matrix.map((row, j) => weights[j] * CURVES[form](sum(row.map((share, i) => share * x[i]))));
    return sum(responses) - price * sum(x);
  };
}

function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform();
}

function underOneBudget(form: BudgetInstance["form"], matrix: number[][], d: number, random: Random): BudgetInstance {
  const weights = matrix.map(() => between(random, 0.3, 2));
  return { form, matrix, weights, price: 0, A: [range(d).map(() => 1)], b: [d / 5] };
}

/** Each channel has an audience of its own. */
function separate(d: number, random: Random): number[][] {
  return range(d).map((j) => range(d).map((i) => i === j ? between(random, 2, 9) : 0));
}

/** Each of a dozen audiences is reached by about a third of the channels. */
function overlapping(d: number, random: Random): number[][] {
  return range(12).map(() => range(d).map(() => random.uniform() < 1 / 3 ? between(random, 0, 20 / d) : 0));
}

export const BUDGET_KINDS: Record<string, (d: number, random: Random) => BudgetInstance> = {
  "Concave channels": (d, random) => underOneBudget("saturating", separate(d, random), d, random),
  "S-shaped channels": (d, random) => underOneBudget("sigmoid", separate(d, random), d, random),
  "Shared audiences": (d, random) => underOneBudget("saturating", overlapping(d, random), d, random),
  "Pools, three resources": (d, random) => ({
    ...underOneBudget("power", overlapping(d, random), d, random),
    A: range(3).map(() => range(d).map(() => between(random, 0.2, 1))),
    b: range(3).map(() => d / 8),
  }),
  "Profit": (d, random) => ({ ...underOneBudget("saturating", separate(d, random), d, random), price: 2, b: [d / 2] }),
  "D-optimal design": (d, random) =>
    underOneBudget("design", range(d).map(() => range(5).map(() => random.normal())), d, random),
  "Quadratic": (d, random) => underOneBudget("quadratic", randomHessian(d, random.integer(1000)), d, random),
  "Topic coverage": (d, random) => underOneBudget("coverage", topicMatrix(d, 10, random.integer(1000)), d, random),
};
