import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../../engine/points/workspace.ts";

/** Values the vertex that the run starts from, so that one query already gives an answer with its value. */
export const firstVertex: Method<PointWorkspace> = {
  name: "first vertex",
  unlisted: true,
  applies: ({ effort, incumbent }) => effort.queriesLeft >= 1 && incumbent.exists,
  *search({ probe, incumbent }) {
    yield* probe.visit(incumbent.answer());
  },
};
