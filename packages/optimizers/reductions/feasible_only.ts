import { derive, SAME_FUNCTION } from "@submax/core/internal";
import type { Reduction } from "../engine/solver.ts";
import { restating } from "./reduction.ts";

/** Gains, swaps and relaxations bypass the driver and its guard, so a `feasibleOnly` set function goes without them. */
export const byValuesAlone: Reduction = restating((problem) => {
  const f = problem.objective;
  if (f.domain !== "set" || !f.feasibleOnly) return undefined;
  const hints = { interactive: "drop", reserve: "drop", features: "keep" } as const;
  const objective = derive(f, {
    ...SAME_FUNCTION,
    value: (set) => f.value(set),
    measure: "keep",
    exact: "drop",
    hints,
  });
  return { problem: { ...problem, objective } };
});
