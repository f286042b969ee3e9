import type { IndexSet, Matroid, SetConstraint } from "@submax/core";
import { allows } from "@submax/core/internal";
import type { SetRun } from "./run.ts";

/** For an exact size or group quotas, and nothing more: the matroid that holds every feasible set, and whose full sets are feasible. */
export function matroidBehind(constraint: SetConstraint): Matroid | undefined {
  const parts = "parts" in constraint && constraint.parts || [];
  return parts.length === 2 && parts[1].exact && "isIndependent" in parts[0] ? parts[0] : undefined;
}

/**
 * Whether to solve for "at most" first, which has far stronger searches and bounds than a minimum. Its answer may need
 * filling up and a new value, or for a function that can fall a second search, and no limit may rule those out.
 */
function suitsRelaxing({ objective, context }: SetRun): boolean {
  return !!objective.incremental && context.maxQueries === Infinity &&
    (objective.shape?.monotone === true || !context.timed);
}

/** Lets `search` solve for an exact size by way of "at most", whose bounds hold for it too, where that pays. */
export async function viaAtMost(run: SetRun, search: () => Promise<void>): Promise<void> {
  const { constraint: exact, objective, incumbent } = run;
  const matroid = suitsRelaxing(run) && matroidBehind(exact);
  if (!matroid) return await search();
  run.relaxTo(matroid);
  let relaxed: IndexSet;
  try {
    await search();
  } finally {
    relaxed = incumbent.answer();
    run.tighten();
  }
  if (!allows(exact, relaxed) && !objective.shape?.monotone && !run.interrupted) await search();
}
