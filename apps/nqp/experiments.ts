import { Random } from "@submax/core";
import { quadratic } from "@submax/oracles";
import type { Experiment } from "../experiment/experiment.ts";

/** Entries −|N(0, 1)|, mirrored so that the matrix is symmetric and b = −H·1 makes F monotone. */
export function randomHessian(dimension: number, seed: number): number[][] {
  const random = new Random(seed), H = Array.from({ length: dimension }, () => new Array<number>(dimension));
  for (let i = 0; i < dimension; i++) {
    for (let j = i; j < dimension; j++) H[i][j] = H[j][i] = -Math.abs(random.normal());
  }
  return H;
}

export function nqp(): Experiment[] {
  const shared = { objective: quadratic({ H: randomHessian(100, 2020) }), sizes: [30, 30, 40] };
  const description = "A non-concave quadratic of 100 variables in three groups";
  return [
    {
      ...shared,
      name: "nqp",
      inPaper: true,
      capacities: [30, 20, 20],
      description: `${description}; budgets 30, 20, 20.`,
    },
    {
      ...shared,
      name: "nqp-tight",
      inPaper: false,
      capacities: [3, 2, 2],
      description: `${description}; budgets 3, 2, 2.`,
    },
    {
      ...shared,
      name: "nqp-noisy",
      inPaper: false,
      capacities: [30, 20, 20],
      noise: 1,
      description: `${description}; budgets 30, 20, 20; noise of deviation 1 on values and gradients.`,
    },
  ];
}
