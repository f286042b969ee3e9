import type { IndexSet, Search } from "@submax/core";
import type { Method } from "../../../engine/method.ts";
import { SWEEP } from "../../scale.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { costExponents } from "./greedy_method.ts";
import { pacedGreedy } from "./lazy_greedy.ts";
import { offerSketched, sketchContext } from "./sample_greedy.ts";

/** With more work than this in one sweep, greedy may not get far under a short time limit. */
const SLOW_SWEEP = 2e8;
/** The work of one sweep over the pool, for an answer within a fraction of a second. */
const POOL_SWEEP = 2e7;
/** The pool has at least this many elements for each pick, or there would be little to choose. */
const LEAST_PER_PICK = 4;
/** A pool with more than this share of the elements saves too little. */
const LARGEST_POOL = 0.25;

function poolSize({ typicalSize }: SetWorkspace, workPerElement: number): number {
  return Math.ceil(Math.max(LEAST_PER_PICK * typicalSize, POOL_SWEEP / workPerElement));
}

/** Greedy among a few random elements, so that a large job has a good full answer early, in case it is stopped. */
export const quickGreedy: Method<SetWorkspace> = {
  name: "lazy greedy on a sample",
  unlisted: true,
  applies(workspace: SetWorkspace): boolean {
    const { family, sweepWork, effort } = workspace;
    const n = family.candidates.length;
    return family.closed && !workspace.scale().nearby && effort.queriesLeft === Infinity &&
      sweepWork > (effort.openEnded ? SLOW_SWEEP : SWEEP.mostLazy) &&
      poolSize(workspace, sweepWork / n) <= LARGEST_POOL * n;
  },
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { objective, family, random, typicalSize, sweepWork } = workspace;
    const sketch = objective.sketch?.(typicalSize, random);
    const sketched = sketch && sketchContext(workspace, sketch);
    const context = sketched ?? workspace;
    const size = poolSize(workspace, sketched?.source.refreshWork ?? sweepWork / family.candidates.length);
    // A random feasible set reaches the small groups that a random pool would miss.
    const pool = [
      ...new Set([...random.shuffle([...family.candidates]).slice(0, size), ...family.randomMaximal(random)]),
    ];
    yield* pacedGreedy(context, context.source.cursor(), { pool, costExponent: costExponents(family)[0] });
    if (sketched) yield* offerSketched(workspace, sketched);
  },
};
