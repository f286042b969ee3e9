// What the choices about distances say of the objective and of the target.
import { InputError } from "@submax/core";
import type { Inputs } from "../inputs/_inputs.ts";
import type { Metric } from "../inputs/_table_features.ts";
import { refuse } from "./_constraint.ts";
import type { SelectChoices } from "./choices.ts";

const WITH_DISTANCE = ["medoids", "k-center"];
/** What a distance is in, under the metrics that do not keep the columns' units. */
const FOREIGN_UNITS: Partial<Record<Metric, string>> = {
  mixed: "z-scores and categories that differ",
  cosine: "1 − cos, from 0 to 2",
};

/** The flag that states a distance, if any does. */
export function statedDistance({ radius, targetDistance }: SelectChoices): string | undefined {
  if (radius !== undefined) return "--radius";
  return targetDistance === undefined ? undefined : "--target-distance";
}

function impliedObjective({ radius, outliers, targetDistance }: SelectChoices): string | undefined {
  if (outliers !== undefined) return "k-center";
  if (radius !== undefined) return "radius-cover";
  return targetDistance === undefined ? undefined : "medoids";
}

/** The choices with the objective and the target that their distances imply. A `radius` stays only for its cover. */
export function withGoal(choices: SelectChoices): SelectChoices {
  const { radius, targetDistance, k, share, budget, frontier, stratify, neighbours, kernel } = choices;
  if (targetDistance !== undefined) refuse(choices, ["target", "radius", "frontier", "kernel"], "--target-distance");
  if (neighbours ?? kernel) return choices;
  const objective = choices.objective ?? impliedObjective(choices);
  if (objective === "radius-cover" && radius === undefined) throw new InputError("radius-cover needs a --radius");
  if (targetDistance !== undefined && !WITH_DISTANCE.includes(objective!)) {
    throw new InputError(
      `--target-distance does not apply to ${objective}; use medoids or k-center as the --objective`,
    );
  }
  if (radius === undefined) return { ...choices, objective };
  if (objective === "k-center") {
    refuse(choices, ["target", "frontier", "stratify"], "--radius under k-center or --outliers");
    return { ...choices, objective, radius: undefined, targetDistance: radius };
  }
  const limited = (k ?? share ?? budget) !== undefined;
  const unlimited = objective === "radius-cover" && !limited;
  if (unlimited && (frontier || stratify !== undefined)) {
    const flag = frontier ? "--frontier needs --k or --budget" : "--stratify needs --k";
    throw new InputError(`With --radius, ${flag}. A run without it tells how much covers every row`);
  }
  return { ...choices, objective, target: choices.target ?? (unlimited ? "all" : undefined) };
}

/** Says what a stated distance is measured in, where the line on the metric does not. */
export function tellUnit(flag: string, metric: Metric, chosen: boolean, inputs: Inputs): void {
  const foreign = FOREIGN_UNITS[metric];
  if (chosen && metric === "mixed") {
    inputs.warn(`${flag} is in ${foreign}, and not in the columns' units; --metric changes that`);
  } else if (foreign) inputs.note(`${flag} is in ${foreign}`);
  else if (chosen && metric === "euclidean") {
    inputs.note(`${flag} is in the columns' own units; --metric mixed puts it in z-scores`);
  }
}
