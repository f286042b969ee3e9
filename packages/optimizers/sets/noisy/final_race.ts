import type { Method } from "../../engine/method.ts";
import { type RaceWorkspace, RACING_STAGE } from "./races.ts";

/** Choosing where the swaps begin matters little, since the other starts return in the final race. */
const OPENING_PRIORITY = 0.05;

/** A race among all the sets that ever led. If it cannot take them all, it takes the latest. */
export const finalRace: Method<RaceWorkspace> = {
  name: RACING_STAGE,
  applies: ({ races }) => races.finalists.size > 1,
  *search({ races, effort }) {
    races.lead(yield* races.samples.race([...races.finalists].reverse(), effort.queriesLeft));
  },
};

/** The same race, kept short, among the sets that greedy found. */
export const openingRace: Method<RaceWorkspace> = { ...finalRace, priority: OPENING_PRIORITY };
