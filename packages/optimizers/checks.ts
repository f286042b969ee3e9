import { DimensionError, InputError } from "@submax/core";
import { checkNumber, describe } from "@submax/core/internal";
import type { Problem } from "./problem.ts";

export function checkProblem({ objective, constraint }: Problem): void {
  if (typeof objective?.value !== "function" || !["set", "continuous"].includes(objective.domain)) {
    throw new InputError(
      `objective must come from setFunction, continuousFunction or the like; found ${describe(objective)}`,
    );
  }
  checkNumber("The objective's dimension", objective.dimension, "positive count");
  const has = (method: string): boolean =>
    typeof constraint === "object" && constraint !== null && method in constraint;
  if (objective.domain === "set" && !has("isIndependent") && !has("isFeasible")) {
    throw new InputError("A set function needs a constraint on sets, such as partitionMatroid or knapsack");
  }
  if (objective.domain === "continuous" && !has("maximizeLinear")) {
    throw new InputError("A continuous function needs a polytope, such as partitionPolytope or budgetPolytope");
  }
  if ((constraint.dimension ?? objective.dimension) !== objective.dimension) {
    throw new DimensionError(
      `The objective has dimension ${objective.dimension}, the constraint ${constraint.dimension}`,
    );
  }
}

export function checkEpsilon(epsilon: number): number {
  if (epsilon >= 1e-4 && epsilon < 1) return epsilon;
  throw new InputError(`epsilon must be at least 0.0001 and below 1, found ${describe(epsilon)}`);
}
