import { dOptimal } from "@submax/oracles";
import type { Experiment } from "../experiment/experiment.ts";

const TEMPERATURES = [-1, 0, 1];
const LEVELS = [-1, -0.5, 0, 0.5, 1];

/** The terms of a quadratic response surface in two factors, with a linear effect of temperature. */
function regressors(temperature: number, a: number, b: number): number[] {
  return [1, temperature, a, b, a * b, a * a, b * b];
}

export function dOptimalDesign(): Experiment[] {
  const features = TEMPERATURES.flatMap((t) => LEVELS.flatMap((a) => LEVELS.map((b) => regressors(t, a, b))));
  return [{
    name: "d-optimal",
    inPaper: false,
    description:
      "D-optimal design of a response surface: effort on a 5 × 5 grid at three temperatures; budgets 2, 4, 2.",
    objective: dOptimal({ features }),
    sizes: TEMPERATURES.map(() => LEVELS.length ** 2),
    capacities: [2, 4, 2],
  }];
}
