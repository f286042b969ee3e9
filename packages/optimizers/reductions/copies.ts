import type { SetConstraint } from "@submax/core";
import { allows } from "@submax/core/internal";
import type { Reduction } from "../engine/solver.ts";
import type { Result, SetResult } from "../result.ts";
import { restating } from "./reduction.ts";

/** A search fills spare room even with what gains nothing. Copies are taken out again, where the constraint allows. */
export const withoutSpareCopies: Reduction = restating((problem) => {
  const { objective, constraint, include = [] } = problem;
  if (objective.domain !== "set" || !objective.withoutCopies) return undefined;
  return {
    problem,
    restore({ result }): Result {
      const { selected, gains, ...rest } = result as SetResult;
      const kept = new Set([...include, ...objective.withoutCopies!([...new Set([...include, ...selected])])]);
      const fewer = selected.filter((i) => kept.has(i));
      if (fewer.length === selected.length || !allows(constraint as SetConstraint, fewer)) return result;
      const stillTrue = gains?.every((gain, k) => !gain || kept.has(selected[k]));
      return { selected: fewer, ...stillTrue && { gains: gains!.filter((_, k) => kept.has(selected[k])) }, ...rest };
    },
  };
});
