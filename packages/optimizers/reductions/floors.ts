import { type ContinuousFunction, InputError } from "@submax/core";
import { checkList, range, toVector } from "@submax/core/internal";
import type { Instance, Reduction } from "../engine/solver.ts";
import { listCoordinates, wordingFor } from "../engine/wording.ts";
import { domainOf } from "../points/geometry/domain.ts";
import { checkLimits, limitsOf } from "../points/geometry/limits.ts";
import { marginsOf } from "../points/geometry/margins.ts";
import { comparedWithStart, feasibleStart } from "../points/start.ts";
import type { ContinuousResult } from "../result.ts";
import { Floors } from "./floor_coordinates.ts";
import { type Restated, restating } from "./reduction.ts";

function restatePoints(given: Instance<ContinuousFunction>): Restated {
  const limits = limitsOf(given.objective, given.constraint);
  const floors = new Floors(given.objective, limits.lower);
  const wording = wordingFor(given.labels);
  checkLimits(limits, wording, given.objective.upperIsDefault);
  const objective = floors.objective(given.objective);
  const constraint = floors.polytope(given.constraint, wording);

  const warnings: string[] = [];
  let start: Float64Array | undefined;
  if (given.start !== undefined) {
    const wanted = toVector("start", checkList("start", given.start), objective.dimension, "finite");
    start = feasibleStart(domainOf(objective, constraint), floors.pin(wanted));
    const x = floors.toOuter(start);
    const changed = range(x.length).filter((i) => x[i] !== wanted[i]);
    const named = listCoordinates(wording, changed, (i) => `${wanted[i]} to ${+x[i].toPrecision(7)}`);
    if (changed.length) warnings.push(`start is not feasible, so it was moved to the nearest point that is: ${named}`);
  }

  const plain = constraint === given.constraint && !start;
  return {
    problem: plain ? given : { ...given, objective, constraint, start },
    restatement: plain ? undefined : floors,
    restore({ result, slopes }, { history }): ContinuousResult {
      const { x: above } = result as ContinuousResult;
      const x = plain ? above : floors.toOuter(above);
      const atStart = start && comparedWithStart(result, floors.toOuter(start), history.trials(), objective.noisy);
      return {
        ...result,
        x,
        ...atStart && { start: { ...atStart, moved: warnings.length > 0 } },
        margins: marginsOf(limits, x, slopes),
        warnings: [...warnings, ...result.warnings],
      };
    },
  };
}

/** Leaves a problem in a box from 0, with a start that is feasible. Its result says which limits bind. */
export const aboveFloors: Reduction = restating((problem) => {
  const { objective, start } = problem;
  if (objective.domain === "continuous") return restatePoints(problem as Instance<ContinuousFunction>);
  if (start !== undefined) throw new InputError("start is only for continuous functions; sets have include");
  if ("lower" in objective && objective.lower !== undefined) {
    throw new InputError("lower is only for continuous functions; sets have include");
  }
});
