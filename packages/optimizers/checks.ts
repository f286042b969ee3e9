import { DimensionError, InputError } from "@submax/core";
import { checkChoice, checkFeatures, checkLength, checkList, checkNumber, describe } from "@submax/core/internal";
import type { Problem } from "./problem.ts";

function checkLabels(labels: readonly string[], dimension: number): void {
  checkLength("labels", checkList("labels", labels).length, dimension);
  for (const [i, label] of labels.entries()) {
    if (typeof label !== "string") throw new InputError(`labels[${i}] must be text, found ${describe(label)}`);
  }
}

function checkGap(gap: number): void {
  if (typeof gap === "number" && gap >= 0 && gap < 1) return;
  throw new InputError(`gap must be a share from 0 to below 1, such as 0.01 for 1%; found ${describe(gap)}`);
}

function checkSwitch(name: string, value: unknown): void {
  if (value === undefined || typeof value === "boolean") return;
  throw new InputError(`${name} must be true or false, found ${describe(value)}`);
}

export function checkProblem({ objective, constraint, labels, gap, minimize, frontier, learn }: Problem): void {
  if (typeof objective?.value !== "function" || !["set", "continuous"].includes(objective.domain)) {
    throw new InputError(
      `objective must come from setFunction, continuousFunction or the like; found ${describe(objective)}`,
    );
  }
  // A search may have found nothing to rank.
  const mayBeEmpty = objective.domain === "set" && objective.interactive;
  checkNumber("The objective's dimension", objective.dimension, mayBeEmpty ? "count" : "positive count");
  checkFeatures(objective);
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
  checkChoice("onFailure", objective.onFailure ?? "stop", ["stop", "skip"]);
  if (labels !== undefined) checkLabels(labels, objective.dimension);
  if (gap !== undefined) checkGap(gap);
  checkSwitch("minimize", minimize);
  checkSwitch("frontier", frontier);
  checkSwitch("learn", learn);
}

export function checkEpsilon(epsilon: number): number {
  if (epsilon >= 1e-4 && epsilon < 1) return epsilon;
  throw new InputError(`epsilon must be at least 0.0001 and below 1, found ${describe(epsilon)}`);
}
