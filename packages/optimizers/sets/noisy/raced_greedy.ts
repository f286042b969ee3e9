import type { Method } from "../../engine/method.ts";
import { type RaceWorkspace, RACING_STAGE } from "./races.ts";

/** Swaps mend greedy's mistakes more cheaply than further samples would prevent them. */
const PRIORITY = 0.3;
/** Samples of each candidate for each pick, past which greedy gains little. */
const SAMPLES_PER_CANDIDATE = 3;

/** Greedy in which each pick is a race. With costs it runs twice: by gain per cost, and by gain. */
export const racedGreedy: Method<RaceWorkspace> = {
  name: RACING_STAGE,
  priority: PRIORITY,
  applies: () => true,
  *search({ races, effort }) {
    const { family, size } = races;
    // Under rows that ask for a minimum, greedy may end infeasible.
    if (!family.closed) races.finalists.add(races.leader);
    const rankings = family.costs ? [true, false] : [false];
    const useful = SAMPLES_PER_CANDIDATE * size * family.candidates.length;
    const queries = Math.min(effort.queriesLeft / rankings.length, useful);
    for (const perCost of rankings) {
      const arm = yield* races.grow([], { queries, picks: size, perCost });
      if (family.contains(arm.set)) races.lead(arm);
    }
  },
};
