import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../workspace.ts";

/** A candidate may lead nowhere, so most of the queries stay with the best answer. */
const CANDIDATE_PRIORITY = 1 / 3;

/** Climbs from the best answer to a local maximum. Its gradients are also the tightest cuts. */
export const polish: Method<PointWorkspace> = {
  name: "polish",
  repeats: "after a better answer",
  applies: ({ ascent, probe, findings }) => findings.shape !== undefined && ascent.canAfford(probe.free.length),
  *search({ ascent, incumbent, findings }) {
    yield* ascent.converge({ x: incumbent.answer(), value: incumbent.value });
    findings.slopesAtBest = ascent.slopes.slice();
  },
};

/** Climbs from a point that another method has left as a candidate. */
export const polishCandidate: Method<PointWorkspace> = {
  name: "polish",
  priority: CANDIDATE_PRIORITY,
  repeats: "whenever it applies",
  applies: ({ ascent, probe, findings }) => findings.candidates.length > 0 && ascent.canAfford(probe.free.length),
  *search({ ascent, findings }) {
    yield* ascent.converge(findings.candidates.pop()!);
  },
};
