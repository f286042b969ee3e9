import { InputError, type Query, type Search, type SetConstraint } from "@submax/core";
import { allows, checkNumber, describe, range } from "@submax/core/internal";
import type { RunContext } from "../../engine/context.ts";
import { Driver } from "../../engine/driver.ts";
import type { Instance } from "../../engine/solver.ts";
import { isSample } from "../series.ts";
import { measured } from "./trim.ts";

/** A set that is worth as much as all elements may fall short by this share, since its sum is rounded in another way. */
const ROUNDING = 1e-12;

export function checkTarget(target: unknown): void {
  if (typeof target !== "string") checkNumber("target", target, "finite");
  else if (target !== "all") throw new InputError(`target must be a finite number or "all", found ${describe(target)}`);
}

function objectionToAll({ objective, constraint }: Instance, allowed: number[]): string | undefined {
  if (objective.domain !== "set") return "is for set functions";
  if (objective.noisy || isSample(objective)) return "needs exact values, and these are noisy or sampled";
  if ((objective.shape?.monotone ?? objective.monotone) === false) return "needs a monotone objective";
  if (objective.feasibleOnly && !allows(constraint as SetConstraint, allowed)) {
    return "needs the value of all elements together, which feasibleOnly forbids";
  }
}

/** The number that a target of "all" stands for: the value of all elements that are not excluded. It takes a query. */
export async function valueOfAll(problem: Instance, context: RunContext): Promise<number> {
  const excluded = new Set(Array.from(problem.exclude ?? []));
  const allowed = range(problem.objective.dimension).filter((element) => !excluded.has(element));
  const objection = objectionToAll(problem, allowed);
  if (objection) throw new InputError(`A target of "all" ${objection}; give the value to reach as a number`);
  let value = NaN;
  function* search(): Search<Query> {
    value = (yield* measured(allowed, 1)).value;
  }
  await new Driver(problem.objective, context).drive(context.history.serve(search()));
  if (Number.isNaN(value)) {
    throw new InputError('A target of "all" needs the value of all elements together, and the run ended without it');
  }
  return Number.isInteger(value) ? value : value - ROUNDING * Math.abs(value);
}
