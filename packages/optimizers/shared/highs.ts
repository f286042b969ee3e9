import { type Search, SubmaxError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { loadSolver, type ProgramFactory } from "@submax/linear/internal";
import { wait } from "../engine/method.ts";

/** HiGHS, where the run can do without it: it may be missing from a bundle, or lack the permission to read itself. */
export function optionalSolver(warn: (message: string) => void): Search<never, ProgramFactory | undefined> {
  return wait(
    loadSolver().catch((error) => {
      warn(`HiGHS could not be loaded, so the bound may be looser: ${messageOf(error)}`);
      return undefined;
    }),
  );
}

export function requiredSolver(purpose: string): Search<never, ProgramFactory> {
  return wait(
    loadSolver().catch((cause) => {
      throw new SubmaxError(`HiGHS is needed ${purpose}, but could not be loaded: ${messageOf(cause)}`, { cause });
    }),
  );
}
