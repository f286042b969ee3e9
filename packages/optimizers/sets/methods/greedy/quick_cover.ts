import type { Coverage, IndexSet, Search } from "@submax/core";
import type { Cut } from "../../../shared/cuts.ts";
import type { Method } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { growGreedily, startEmpty } from "./grow_greedily.ts";

/** Greedy picks from about this many of the largest sets for each one that it chooses. */
const POOL_PER_PICK = 20;
/** With a pool above this share of the candidates, greedy on all of them is quick enough. */
const LARGEST_POOL = 0.2;

/** About `wanted` of the candidates that cover the most items. */
function largestSets({ starts, weights }: Coverage, candidates: IndexSet, wanted: number): number[] {
  const ofSize = new Int32Array(weights.length + 1);
  for (const i of candidates) ofSize[Math.min(weights.length, starts[i + 1] - starts[i])]++;
  let least = weights.length;
  for (let count = ofSize[least]; count < wanted && least > 1; count += ofSize[least]) least--;
  return candidates.filter((i) => starts[i + 1] - starts[i] >= least);
}

/**
 * Counts the items that `set` covers twice as covered by any answer, and each other item once for every element that
 * covers it. That overestimates all sets, and is exact at this one.
 */
function cutAt({ starts, items, weights, offset }: Coverage, set: IndexSet): Cut {
  const prices = weights.slice();
  const seen = new Uint8Array(weights.length);
  let constant = offset;
  for (const i of set) {
    for (const item of items.subarray(starts[i], starts[i + 1])) {
      if (seen[item]) {
        constant += prices[item];
        prices[item] = 0;
      }
      seen[item] = 1;
    }
  }
  const slopes = new Float64Array(starts.length - 1);
  for (let i = 0; i < slopes.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) slopes[i] += prices[items[k]];
  }
  return { constant, slopes, restsOn: [] };
}

/** Greedy on the largest sets of a wide cover, and one cut. Where sets overlap little, that proves a wide gap. */
export const quickCover: Method<SetWorkspace> = {
  name: "quick cover",
  applies: ({ gap, coverage, family, typicalSize, effort }) =>
    !!gap && !!coverage && family.closed && !family.costs && effort.queriesLeft > 2 * family.candidates.length &&
    POOL_PER_PICK * typicalSize <= LARGEST_POOL * family.candidates.length,
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, source, typicalSize, cuts, effort } = workspace;
    const coverage = workspace.coverage!;
    const pool = largestSets(coverage, family.candidates, POOL_PER_PICK * typicalSize);
    const cursor = source.cursor();
    const onAdd = yield* startEmpty(workspace, cursor, {});
    yield* growGreedily(workspace, cursor, { pool, onAdd });
    effort.countWork(coverage.items.length + family.dimension);
    cuts.add(cutAt(coverage, cursor.set));
  },
};
