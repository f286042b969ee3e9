import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import type { SetWorkspace } from "../workspace.ts";

/** Up to this many elements, all of them together are unlikely to be a costly query. */
const SMALL_GROUND_SET = { usual: 256, hurried: 32 };

/** No set is worth more than all the candidates together, for a monotone function. */
export const wholeSet: Method<SetWorkspace> = {
  name: "whole set",
  unlisted: true,
  applies({ objective, family: { candidates }, ledger, effort, opaque, history }: SetWorkspace): boolean {
    if (history.valueAt(candidates) !== undefined) return true;
    if (effort.hurried && candidates.length > SMALL_GROUND_SET.hurried) return false;
    // Without a sweep and more, there will be no cut, and this is the only bound.
    const onlyBound = opaque && effort.queriesLeft < 2 * candidates.length + 3;
    return ledger.allows(["monotone"]) && objective.ceiling === undefined && effort.queriesLeft >= 2 &&
      (candidates.length <= SMALL_GROUND_SET.usual || onlyBound);
  },
  *search({ family, source, ledger }: SetWorkspace): Search<IndexSet> {
    const [value] = yield* source.valuesOf([family.candidates]);
    const someLeftOut = family.candidates.length < family.dimension;
    ledger.record(value, ["monotone", ...(someLeftOut ? family.restsOn : [])]);
  },
};
