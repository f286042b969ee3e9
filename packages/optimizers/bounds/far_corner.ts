import type { Method } from "../engine/method.ts";
import type { PointWorkspace } from "../engine/points/workspace.ts";

/** A monotone function is largest where every coordinate is as far out as it can go alone. It takes one query. */
export const farCorner: Method<PointWorkspace> = {
  name: "far corner",
  unlisted: true,
  applies: ({ effort, ledger }) => effort.queriesLeft >= 1 && ledger.allows(["monotone"]),
  *search({ probe, ledger }) {
    const values = yield [probe.reach];
    ledger.record(values[0], ["monotone"]);
  },
};
