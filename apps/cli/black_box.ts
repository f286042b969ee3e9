import { InputError, type Objective } from "@submax/core";
import * as evaluators from "@submax/evaluators";
import { continuousFunction, setFunction } from "@submax/oracles";
import { resolve } from "node:path";
import type { Inputs } from "./inputs.ts";
import type { BlackBoxSpec } from "./schema.ts";
import { warn } from "./terminal.ts";

export async function evaluatorOptions(spec: BlackBoxSpec, inputs: Inputs): Promise<evaluators.EvaluatorOptions> {
  const { domain, dimension, noisy, monotone, concurrency, timeoutSeconds, retries, backoffSeconds } = spec;
  if (spec.concave && domain === "set") throw new InputError('concave is only for "domain": "continuous"');
  if (spec.step && domain === "set") throw new InputError('step is only for "domain": "continuous"');
  if (spec.lower !== undefined && domain === "set") throw new InputError('lower is only for "domain": "continuous"');
  const upper = await inputs.amounts(spec.upper, { dimension, names: inputs.labels });
  return {
    domain,
    dimension,
    noisy,
    feasibleOnly: spec.feasibleOnly,
    monotone,
    concave: spec.concave,
    lower: await inputs.amounts(spec.lower, { dimension, names: inputs.labels }),
    upper,
    step: await inputs.amounts(spec.step, { dimension, names: inputs.labels }),
    concurrency,
    timeoutSeconds,
    retries,
    backoffSeconds,
    onWarning: warn,
  };
}

export async function buildBlackBox(spec: BlackBoxSpec, inputs: Inputs): Promise<Objective> {
  const options = await evaluatorOptions(spec, inputs);
  if (spec.type === "command") return evaluators.commandFunction({ ...options, argv: spec.argv, cwd: inputs.folder });
  if (spec.type === "http") {
    return evaluators.httpFunction({ ...options, url: spec.url, headersFromEnv: spec.headersFromEnv });
  }
  if (spec.workers && spec.concurrency) throw new InputError("Give workers or concurrency, and not both");
  // Only a thread can be stopped in the middle of a computation.
  if (spec.workers || spec.timeoutSeconds) {
    await inputs.bytes(spec.path);
    const concurrency = spec.workers ?? spec.concurrency;
    return evaluators.workerFunction({ ...options, concurrency, module: resolve(inputs.folder, spec.path) });
  }
  const value = await inputs.defaultExport<(query: unknown) => number>(spec.path);
  if (spec.retries) return evaluators.asyncFunction({ ...options, value: (query) => value(query) });
  const { noisy, feasibleOnly, monotone, concave, concurrency, upper } = options;
  return spec.domain === "set"
    ? setFunction(spec.dimension, value, { noisy, feasibleOnly, monotone, concurrency })
    : continuousFunction(spec.dimension, value, {
      noisy,
      feasibleOnly,
      monotone,
      concave,
      concurrency,
      lower: options.lower,
      upper,
      step: options.step,
    });
}
