import type { Method } from "../../engine/method.ts";
import type { SetWorkspace } from "../workspace.ts";

type SetMethod = Method<SetWorkspace>;

/** Marks a method that asks about sets past the limits, or whose bound rests on them. `feasibleOnly` rules it out. */
export function pastLimits(method: SetMethod): SetMethod {
  return { ...method, applies: (workspace) => workspace.askable === "all" && method.applies(workspace) };
}

/** Marks a method that builds sets an element at a time, which `feasibleOnly` rules out under a minimum. */
export function fromSubsets(method: SetMethod): SetMethod {
  return { ...method, applies: (workspace) => workspace.askable !== "feasible" && method.applies(workspace) };
}
