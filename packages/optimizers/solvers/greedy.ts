import { InputError } from "@submax/core";
import { wholeSet } from "../sets/bounds/whole_set.ts";
import type { Plan } from "../engine/plan.ts";
import { openSets, type SetWorkspace } from "../sets/workspace.ts";
import { pastLimits } from "../sets/methods/askable.ts";
import { firstValue } from "../sets/methods/first_value.ts";
import { greedyMethod } from "../sets/methods/greedy/greedy_method.ts";
import type { Greedy } from "../sets/methods/greedy/grow_greedily.ts";
import { probes, wholeSetCheck } from "../sets/methods/probes.ts";

/** One greedy rule alone, with the bound that its gains give. */
export function greedyPlan(greedy: Greedy): Plan<SetWorkspace> {
  return {
    *open(run, constraint) {
      const workspace = yield* openSets(run, constraint);
      if (workspace.askable !== "feasible") return workspace;
      workspace.dispose?.();
      throw new InputError(
        "Greedy algorithms cannot honour feasibleOnly where subsets of an answer break the constraint; auto can",
      );
    },
    start: [pastLimits(wholeSet), firstValue, { ...greedyMethod("greedy", greedy), unlisted: true }, wholeSetCheck],
    challenge: [probes],
  };
}
