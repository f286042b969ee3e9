import { wholeSet } from "../bounds/whole_set.ts";
import type { Plan } from "../engine/plan.ts";
import { openSets, type SetWorkspace } from "../engine/sets/workspace.ts";
import { firstValue } from "../methods/sets/first_value.ts";
import { greedyMethod } from "../methods/sets/greedy_method.ts";
import type { Greedy } from "../methods/sets/grow_greedily.ts";
import { probes, wholeSetCheck } from "../methods/sets/probes.ts";

/** One greedy rule alone, with the bound that its gains give. */
export function greedyPlan(greedy: Greedy): Plan<SetWorkspace> {
  return {
    open: openSets,
    start: [wholeSet, firstValue, { ...greedyMethod("greedy", greedy), unlisted: true }, wholeSetCheck],
    challenge: [probes],
  };
}
