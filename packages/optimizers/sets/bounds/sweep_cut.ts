import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import { marginalCut } from "../gains/marginal_cut.ts";
import type { SetWorkspace } from "../workspace.ts";

/** The most work that a bound is worth, unless the user has set a time to fill. */
const MOST_WORK = 1.5e10;

/** A search on a shortlist has seen too few gains for a cut. One sweep at its answer gives one. */
export const sweepCut: Method<SetWorkspace> = {
  name: "sweep cut",
  unlisted: true,
  work: ({ sweepWork }) => sweepWork,
  // A cut proves too little of a distance to be worth the sweep.
  applies: ({ objective, scale, sweepWork, effort, family }) =>
    scale().vast && (effort.openEnded || sweepWork <= MOST_WORK && !objective.distance) &&
    effort.queriesLeft > family.candidates.length,
  *search({ source, incumbent, cuts, family: { candidates } }: SetWorkspace): Search<IndexSet> {
    const cursor = source.cursor();
    const members = new Set(incumbent.answer());
    yield* cursor.moveTo([...members]);
    yield* cursor.refresh(candidates.filter((i) => !members.has(i)));
    cuts.add(marginalCut(cursor, candidates));
  },
};
