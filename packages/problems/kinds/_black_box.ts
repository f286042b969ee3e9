import { InputError, type Objective } from "@submax/core";
import { continuousFunction, setFunction } from "@submax/oracles";
import { readElementFeatures } from "../inputs/_element_features.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import type { Fields, SpecOf } from "../schema/_fields.ts";
import type { BlackBox, Built, CheckedBox } from "../spec.ts";

function plainFunction(box: BlackBox, value: (query: unknown) => number): Objective {
  const { dimension, noisy, feasibleOnly, monotone, concurrency, onFailure, features, lower, upper, step, concave } =
    box;
  const traits = { noisy, feasibleOnly, monotone, concurrency, onFailure };
  if (box.domain === "set") return setFunction(dimension, value, { ...traits, features });
  return continuousFunction(dimension, value, { ...traits, lower, upper, step, concave });
}

/** All that is known of a black box, with no means of asking it. */
export function manualFunction(box: BlackBox): Objective {
  return plainFunction(box, () => {
    throw new InputError("A manual objective cannot be queried; use ask, or set maxQueries to 0");
  });
}

/** The host starts a black box. A module that needs no thread, timeout or retries can do without that. */
export async function buildBlackBox(spec: SpecOf<Fields["blackBox"]>, inputs: Inputs): Promise<Built> {
  const { domain, dimension, concave } = spec;
  const stray = concave ? "concave" : (["step", "lower"] as const).find((field) => spec[field] !== undefined);
  if (stray && domain === "set") throw new InputError(`${stray} is only for "domain": "continuous"`);
  if (spec.features && domain !== "set") throw new InputError('features are only for "domain": "set"');
  const features = spec.features ? await readElementFeatures(spec.features, dimension, inputs) : undefined;
  const about = { dimension, names: inputs.labels };
  const sides = {
    upper: await inputs.side("upper", spec.upper, about),
    lower: await inputs.side("lower", spec.lower, about),
    step: await inputs.side("step", spec.step, about),
  };
  const box = { ...spec, ...sides, features } as CheckedBox;
  if (box.type === "manual") return { objective: manualFunction(box) };
  const objective = await inputs.host.openBlackBox?.(box);
  if (objective) return { objective };
  if (box.type !== "module" || box.workers || box.timeoutSeconds || box.retries) {
    throw new InputError(`This ${box.type} objective needs a host whose openBlackBox starts it`);
  }
  return { objective: plainFunction(box, await inputs.exportedFunction<(query: unknown) => number>(box.path)) };
}
