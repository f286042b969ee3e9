import { InputError, type Objective } from "@submax/core";
import { standInOf } from "@submax/core/internal";
import * as evaluators from "@submax/evaluators";
import type { CheckedBox, Inputs } from "@submax/problems/internal";
import { resolve } from "node:path";
import { warn } from "./terminal.ts";

/** Nothing for a module that needs no evaluator. */
export async function openBlackBox(
  box: CheckedBox,
  inputs: Inputs & { folder: string },
): Promise<Objective | undefined> {
  const options = { ...box, onWarning: warn };
  if (options.type === "command") return evaluators.commandFunction({ ...options, cwd: inputs.folder });
  if (options.type === "http") return evaluators.httpFunction(options);
  if (options.type === "manual") return undefined;
  const { path, workers, concurrency, timeoutSeconds, retries } = options;
  if (workers && concurrency) throw new InputError("Give workers or concurrency, and not both");
  // Only a thread can be stopped in the middle of a computation.
  if (workers || timeoutSeconds) {
    const standIn = standInOf(await inputs.bytes(path));
    if (standIn) throw new InputError(`Cannot load ${path}: this is ${standIn}`);
    const module = resolve(inputs.folder, path);
    return evaluators.workerFunction({ ...options, concurrency: workers ?? concurrency, module });
  }
  if (!retries) return undefined;
  const value = await inputs.exportedFunction<(query: unknown) => number>(path);
  return evaluators.asyncFunction({ ...options, value: (query) => value(query) });
}
