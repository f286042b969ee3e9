import { InputError } from "@submax/core";
import { checkChoice, describe } from "@submax/core/internal";
import { type Algorithm, ALGORITHMS } from "@submax/optimizers";
import type { CustomAlgorithm } from "@submax/optimizers/extend";
import type { Inputs } from "../inputs/_inputs.ts";
import { MODULE_PATH } from "../spec.ts";

/** A built-in algorithm by its name, or a user's own by the path of its module. */
export async function loadAlgorithm(
  given: string,
  inputs: Inputs,
  field: string = "algorithm",
): Promise<Algorithm | CustomAlgorithm> {
  if (!MODULE_PATH.test(given)) return checkChoice(field, given as Algorithm, ALGORITHMS);
  const own = await inputs.defaultExport(given) as CustomAlgorithm | undefined;
  if (typeof own?.name !== "string" || !own.name.trim() || typeof own.search !== "function") {
    throw new InputError(
      `The default export of ${given} must have a name and a search function, found ${describe(own)}`,
    );
  }
  if (ALGORITHMS.includes(own.name as Algorithm)) {
    throw new InputError(`The algorithm of ${given} is named ${describe(own.name)}, as a built-in one is; rename it`);
  }
  return own;
}
