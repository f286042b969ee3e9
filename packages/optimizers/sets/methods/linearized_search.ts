import type { IndexSet, Search } from "@submax/core";
import { maxAbs } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import type { Cursor } from "../gains/cursor.ts";
import { matroidBehind } from "../exact_size.ts";
import { heaviestSet } from "../family/heaviest_set.ts";
import type { SetWorkspace } from "../workspace.ts";
import { canSearch } from "./when_to_search.ts";

/** A few nodes give a good set; the weights are too rough to deserve more. */
const NODES = 200;
/** What an integer program counts as: about ten milliseconds, and more for each coefficient. */
const PROGRAM_WORK = { base: 1e7, perEntry: 2e4 };
/** It ends after this many proposals in a row that are no better. */
const PATIENCE = 25;
/** After a failure the weights are shaken by up to this share of the largest. */
const SHAKE = 0.5;

/** What each element adds to the rest of the set, or would add to all of it. */
function* slopesAt(workspace: SetWorkspace, cursor: Cursor, set: IndexSet): Search<IndexSet, Float64Array> {
  const { family, source } = workspace;
  const members = new Set(set);
  const outside = family.candidates.filter((i) => !members.has(i));
  const slopes = new Float64Array(family.dimension);
  // Where the neighbours may not be asked about, the shaking alone picks the sets.
  if (workspace.askable !== "all") return slopes;
  yield* cursor.moveTo(set);
  yield* cursor.measure(outside);
  for (const element of outside) slopes[element] = cursor.bounds[element];
  const without = yield* source.valuesOf(set.map((_, k) => set.toSpliced(k, 1)));
  for (const [k, element] of set.entries()) slopes[element] = cursor.value - without[k];
  return slopes;
}

/**
 * Under equalities few small moves stay feasible. An integer program on the slopes at the best set jumps to other
 * feasible sets, however far apart they are.
 */
export const linearizedSearch: Method<SetWorkspace> = {
  name: "linearized search",
  anytime: true,
  // Local search does well under plain minimums, and gets the larger part.
  priority: 0.4,
  // Under an exact size, swaps already lead everywhere.
  applies: (workspace) =>
    !workspace.family.closed && !matroidBehind(workspace.family.constraint) && canSearch(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, source, incumbent, effort, random } = workspace;
    const cursor = source.cursor();
    const entries = family.rows.reduce((total, row) => total + row.indices.length, 0);
    while (effort.queriesLeft > family.candidates.length + 1) {
      const { value } = incumbent;
      const slopes = yield* slopesAt(workspace, cursor, incumbent.answer());
      for (let failures = 0; !(incumbent.value > value); failures++) {
        if (failures === PATIENCE || effort.exhausted) return;
        const shake = failures ? SHAKE * random.uniform() * (maxAbs(slopes) || 1) : 0;
        const weights = slopes.map((slope) => slope + shake * (2 * random.uniform() - 1));
        const { set } = yield* heaviestSet(family, weights, { nodes: NODES, signal: effort.signal });
        effort.countWork(PROGRAM_WORK.base + PROGRAM_WORK.perEntry * entries);
        if (set) incumbent.offer(set, (yield* source.valuesOf([set]))[0], undefined, source.tolerance);
        yield PAUSE;
      }
    }
  },
};
