import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { pacedGreedy } from "./lazy_greedy.ts";

/** The random elements that greedy chooses from. Swaps make up for a smaller choice. */
const POOL = { perPick: 4, least: 300 };
/** Below this much work in a sweep, greedy over all elements costs no more than the swaps that it spares. */
const SLOW_SWEEP = 1e8;
/** Past this much, only the swaps go beyond the pool: other methods would take too long. */
const MOST_SWEEP = 1.5e9;
/** Past this much the swaps see too little of the table, and greedy on a sketch is the better start. */
const MOST_SWAPPED_SWEEP = 2e10;

function poolSize({ typicalSize }: SetWorkspace): number {
  return Math.max(POOL.least, POOL.perPick * typicalSize);
}

/**
 * The first answer to a large problem of distances. Each pick there changes most gains, so lazy greedy sweeps again and
 * again, for an answer that the swaps then replace.
 */
export const poolGreedy: Method<SetWorkspace> = {
  name: "lazy greedy on a sample",
  applies(workspace: SetWorkspace): boolean {
    const { objective, family, sweepWork, effort } = workspace;
    return !!objective.distance && !!objective.focusSwaps && !!family.matroid && effort.queriesLeft === Infinity &&
      sweepWork > SLOW_SWEEP && sweepWork <= MOST_SWAPPED_SWEEP && 2 * poolSize(workspace) < family.candidates.length;
  },
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, random, source, sweepWork } = workspace;
    const sample = random.shuffle([...family.candidates]).slice(0, poolSize(workspace));
    // A random feasible set reaches the small groups that a random pool would miss.
    const pool = [...new Set([...sample, ...family.randomMaximal(random)])];
    yield* pacedGreedy(workspace, source.cursor(), { pool });
    workspace.startedFromPool = true;
    if (sweepWork > MOST_SWEEP) workspace.shortlist = pool;
  },
};
