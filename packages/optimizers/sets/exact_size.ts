import type { IndexSet, Matroid, Query, SetConstraint } from "@submax/core";
import { allows, range, takeInOrder, trackerOf } from "@submax/core/internal";
import type { Problem } from "../problem.ts";
import type { Run } from "../engine/run.ts";

type Solver = (run: Run<Query>, constraint: Problem["constraint"]) => Promise<unknown>;

/** For an exact size or group quotas, and nothing more: the matroid that holds every feasible set, and whose full sets are feasible. */
export function matroidBehind(constraint: SetConstraint): Matroid | undefined {
  const parts = "parts" in constraint && constraint.parts || [];
  return parts.length === 2 && parts[1].exact && "isIndependent" in parts[0] ? parts[0] : undefined;
}

function padded(matroid: Matroid, set: IndexSet, dimension: number, gains?: Float64Array): number[] {
  const tracker = trackerOf(matroid);
  for (const element of set) tracker.add(element);
  const members = new Set(set);
  const others = range(dimension).filter((element) => !members.has(element));
  const worth = (element: number): number => Number.isFinite(gains?.[element]) ? gains![element] : 0;
  return [...set, ...takeInOrder(tracker, others.sort((a, b) => worth(b) - worth(a)))];
}

/**
 * Whether to solve for "at most" first, which has far stronger searches and bounds than a minimum. Its answer may need
 * filling up and a new value, or for a function that can fall a second search, and no limit may rule those out.
 */
function suitsRelaxing({ objective, maxQueries = Infinity, maxSeconds = Infinity }: Problem): boolean {
  return objective.domain === "set" && !!objective.incremental && !objective.noisy && maxQueries === Infinity &&
    (objective.shape?.monotone === true || maxSeconds === Infinity);
}

/** Solves for an exact size by way of "at most", whose bounds hold for it too. Any other problem stays as it is. */
export function viaAtMost(problem: Problem, solver: Solver): { problem: Problem; solver: Solver } {
  const { objective: { dimension, shape }, onProgress } = problem;
  const exact = problem.constraint as SetConstraint;
  const matroid = suitsRelaxing(problem) && matroidBehind(exact);
  if (!matroid) return { problem, solver };

  /** Holds the incumbent to the exact size from now on, and says whether it had that size. */
  function restrict({ incumbent, knownGains }: Run<Query>): boolean {
    const set = incumbent.answer() as IndexSet;
    const full = allows(exact, set) ? set : padded(matroid as Matroid, set, dimension, knownGains);
    incumbent.guard((answer) => allows(exact, answer as IndexSet), full);
    if (full.length > set.length) incumbent.replace(full, NaN);
    return full.length === set.length;
  }

  return {
    problem: {
      ...problem,
      onProgress: onProgress && ((progress) => {
        const set = progress.answer() as IndexSet;
        if (allows(exact, set)) return onProgress(progress);
        onProgress({ ...progress, value: NaN, answer: () => padded(matroid, set, dimension) });
      }),
    },
    async solver(run): Promise<void> {
      run.incumbent.guard((set) => allows(matroid, set as IndexSet), []);
      try {
        await solver(run, matroid);
      } catch (error) {
        restrict(run);
        throw error;
      }
      if (!restrict(run) && !shape?.monotone && !run.interrupted) await solver(run, exact);
    },
  };
}
