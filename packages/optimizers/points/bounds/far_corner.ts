import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../workspace.ts";

/** The queries of the smallest challenge: the ends and the middle of one line. */
const LEAST_CHALLENGE = 3;
/** A bound within this share of the answer meets it. */
const MEETS = 1e-12;

/** A monotone function is largest where every coordinate is as far out as it can go alone. It takes one query. */
export const farCorner: Method<PointWorkspace> = {
  name: "far corner",
  unlisted: true,
  applies: ({ effort, ledger, probe }) => !probe.interior && effort.queriesLeft >= 1 && ledger.allows(["monotone"]),
  *search({ probe, ledger, effort, incumbent }) {
    const [value] = yield* probe.inspect([probe.reach.slice()]);
    // A bound that meets the answer would call it optimal, on an assumption that there are no queries to try.
    const untestable = ledger.isOpen("monotone") && effort.queriesLeft < LEAST_CHALLENGE;
    if (!untestable || value > incumbent.value + MEETS * Math.abs(value)) ledger.record(value, ["monotone"]);
  },
};
