import { type ContinuousFunction, InputError, type Polytope } from "@submax/core";
import { checkLength, checkList, describe, range, toVector } from "@submax/core/internal";
import type { Problem, Progress } from "../problem.ts";
import type { ContinuousResult, Result } from "../result.ts";
import { domainOf } from "../points/geometry/domain.ts";
import { Floors } from "./floor_coordinates.ts";
import { checkLimits, limitsOf } from "../points/geometry/limits.ts";
import { marginsOf } from "../points/geometry/margins.ts";
import { holdAt, type Slopes } from "../points/slopes.ts";
import { feasibleStart, StartValues } from "../points/start.ts";
import { listCoordinates, wordingFor } from "../engine/wording.ts";

/** A problem as the engine takes it: in a box from 0, and with a start that is feasible. */
export interface Restated {
  readonly problem: Problem;
  /** Puts a result in the user's terms. */
  restore(result: Result, known?: Slopes): Result;
}

function checkLabels({ labels, objective }: Problem): void {
  if (labels === undefined) return;
  checkLength("labels", checkList("labels", labels).length, objective.dimension);
  for (const [i, label] of labels.entries()) {
    if (typeof label !== "string") throw new InputError(`labels[${i}] must be text, found ${describe(label)}`);
  }
}

/** Checks floors, start and labels, and takes them out of the engine's way. */
export function restated(algorithm: string, given: Problem): Restated {
  const { objective, labels, onProgress } = given;
  checkLabels(given);
  if (objective.domain === "set") {
    if (given.start !== undefined) throw new InputError("start is only for continuous functions; sets have include");
    if ("lower" in objective && objective.lower !== undefined) {
      throw new InputError("lower is only for continuous functions; sets have include");
    }
    return { problem: given, restore: (result) => result };
  }
  if (given.start !== undefined && algorithm !== "auto") {
    throw new InputError(`${algorithm} cannot begin at a start; auto can`);
  }
  const limits = limitsOf(objective, given.constraint as Polytope);
  const floors = new Floors(objective, limits.lower);
  const wording = wordingFor(labels, (x) => floors.toUser(x));
  checkLimits(limits, wording, objective.upperIsDefault);
  const constraint = floors.polytope(given.constraint as Polytope, wording);

  const warnings: string[] = [];
  let start: Float64Array | undefined;
  let atStart: StartValues | undefined;
  if (given.start !== undefined) {
    const wanted = toVector("start", checkList("start", given.start), objective.dimension, "finite");
    const pinned = floors.pin(wanted);
    start = feasibleStart(domainOf(floors.objective(objective), constraint), pinned);
    const x = floors.toUser(start);
    const changed = range(x.length).filter((i) => x[i] !== wanted[i]);
    if (changed.length) {
      const named = listCoordinates(wording, changed, (i) => `${wanted[i]} to ${+x[i].toPrecision(7)}`);
      warnings.push(`start is not feasible, so it was moved to the nearest point that is: ${named}`);
    }
    atStart = new StartValues(x, changed.length > 0);
  }

  const plain = constraint === given.constraint && !start && !labels;
  const toUser = (x: Float64Array): Float64Array => plain ? x : floors.toUser(x);
  const shifted = { ...floors.objective(objective, atStart?.see.bind(atStart)), wording } as ContinuousFunction;
  const report = (progress: Progress): void =>
    onProgress!({ ...progress, answer: () => toUser(progress.answer() as Float64Array) });
  return {
    problem: plain ? given : { ...given, objective: shifted, constraint, start, onProgress: onProgress && report },
    restore(result, known): ContinuousResult {
      const { x: above } = result as ContinuousResult;
      const x = toUser(above);
      return {
        ...result,
        x,
        ...(atStart && { start: atStart.compare(result, objective.noisy === true) }),
        margins: marginsOf(
          limits,
          x,
          known && holdAt(known, above) && known.slopes.some(Number.isFinite) ? known.slopes : undefined,
        ),
        warnings: [...warnings, ...result.warnings],
      };
    },
  };
}
