import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import { marginalCut } from "../gains/marginal_cut.ts";
import type { SetWorkspace } from "../workspace.ts";

/** Past runs that hold the empty set and every single element give a cut for free. */
export const pastCut: Method<SetWorkspace> = {
  name: "past cut",
  unlisted: true,
  applies: ({ history, family, opaque }) =>
    opaque && history.pastCount > family.candidates.length &&
    [[], ...family.candidates.map((i) => [i])].every((set) => history.valueAt(set) !== undefined),
  *search({ source, family, cuts }: SetWorkspace): Search<IndexSet> {
    const cursor = source.cursor();
    yield* cursor.moveTo([]);
    yield* cursor.measure(family.candidates);
    cuts.add(marginalCut(cursor, family.candidates));
  },
};
