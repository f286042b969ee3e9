import { addScaled } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import { madePositive } from "../geometry/positive.ts";
import { type NoisyPointWorkspace, slopesAt, sweepsLeft } from "./point_workspace.ts";

/** The priorities of the races before a top-up, which leave it about a tenth of the run's queries. */
export const BEFORE_TOP_UP = { swaps: 0.75, finalRace: 0.45 };

/** Spends the room that whole units leave on the steepest coordinates. */
export const topUp: Method<NoisyPointWorkspace> = {
  name: "top-up",
  unlisted: true,
  applies: ({ units }) => units?.leavesRoom ?? false,
  *search(workspace) {
    const { incumbent, free, units } = workspace;
    const x = units!.steps.point(units!.races.leader.set);
    const slopes = new Float64Array(x.length);
    while (sweepsLeft(workspace) > 0) addScaled(slopes, 1, yield* slopesAt(workspace, x, 1, free));
    incumbent.lead(units!.steps.topUp(x, madePositive(slopes, slopes)));
  },
};
