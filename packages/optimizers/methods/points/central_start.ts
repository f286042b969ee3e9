import type { Method } from "../../engine/method.ts";
import { evenSplit } from "../../engine/points/even_split.ts";
import type { PointWorkspace } from "../../engine/points/workspace.ts";

/** Values an even split, so that one query already gives a fair answer, and a model has somewhere to begin. */
export const centralStart: Method<PointWorkspace> = {
  name: "even split",
  unlisted: true,
  applies: ({ effort }) => effort.queriesLeft >= 1,
  *search({ probe, findings }) {
    findings.centre = yield* probe.visit(evenSplit(probe.domain, probe.reach));
  },
};
