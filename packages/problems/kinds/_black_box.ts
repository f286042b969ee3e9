import { InputError } from "@submax/core";
import { continuousFunction, setFunction } from "@submax/oracles";
import { readElementFeatures } from "../inputs/_element_features.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import type { Fields, SpecOf } from "../schema/_fields.ts";
import type { Built, CheckedBox } from "../spec.ts";

/** The host starts a black box. A module that needs no thread, timeout or retries can do without that. */
export async function buildBlackBox(spec: SpecOf<Fields["blackBox"]>, inputs: Inputs): Promise<Built> {
  const { domain, dimension, noisy, feasibleOnly, monotone, concave, concurrency } = spec;
  const stray = concave ? "concave" : (["step", "lower"] as const).find((field) => spec[field] !== undefined);
  if (stray && domain === "set") throw new InputError(`${stray} is only for "domain": "continuous"`);
  if (spec.features && domain !== "set") throw new InputError('features are only for "domain": "set"');
  const features = spec.features ? await readElementFeatures(spec.features, dimension, inputs) : undefined;
  const about = { dimension, names: inputs.labels };
  const sides = {
    upper: await inputs.amounts(spec.upper, about),
    lower: await inputs.amounts(spec.lower, about),
    step: await inputs.amounts(spec.step, about),
  };
  const box = { ...spec, ...sides, features } as CheckedBox;
  const objective = await inputs.host.openBlackBox?.(box);
  if (objective) return { objective };
  if (box.type !== "module" || box.workers || box.timeoutSeconds || box.retries) {
    throw new InputError(`This ${box.type} objective needs a host whose openBlackBox starts it`);
  }
  const value = await inputs.exportedFunction<(query: unknown) => number>(box.path);
  const traits = { noisy, feasibleOnly, monotone, concurrency };
  if (domain === "set") return { objective: setFunction(dimension, value, { ...traits, features }) };
  return { objective: continuousFunction(dimension, value, { ...traits, ...sides, concave }) };
}
