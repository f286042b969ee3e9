import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { pacedGreedy } from "./lazy_greedy.ts";

/**
 * The first answer to a large problem of distances. Each pick there changes most gains, so lazy greedy sweeps again and
 * again, for an answer that the swaps then replace.
 */
export const poolGreedy: Method<SetWorkspace> = {
  name: "lazy greedy on a sample",
  applies: ({ scale }) => scale().pool !== undefined,
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, random, source, scale } = workspace;
    const sample = random.shuffle([...family.candidates]).slice(0, scale().pool);
    // A random feasible set reaches the small groups that a random pool would miss.
    const pool = [...new Set([...sample, ...family.randomMaximal(random)])];
    yield* pacedGreedy(workspace, source.cursor(), { pool });
  },
};
