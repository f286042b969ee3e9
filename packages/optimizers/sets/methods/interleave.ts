import type { IndexSet, Search } from "@submax/core";
import { PAUSE } from "../../engine/method.ts";

interface Lane {
  readonly search: Search<IndexSet>;
  step: ReturnType<Search<IndexSet>["next"]>;
}

/** A paused lane is resumed at once, up to this many times a round, so that it does not leave its place empty. */
const SKIPPED_PAUSES = 16;

function requestOf(lane: Lane): readonly IndexSet[] {
  for (let skipped = 0; skipped < SKIPPED_PAUSES && lane.step.value === PAUSE; skipped++) {
    lane.step = lane.search.next(new Float64Array(0));
  }
  return (lane.step.value ?? PAUSE) as readonly IndexSet[];
}

/**
 * Runs searches side by side, and merges what they ask for into one batch with no set twice. `known` gives the value
 * of a set that has been answered since a lane asked for it.
 */
export function* interleave(
  searches: Search<IndexSet>[],
  known: (set: IndexSet) => number | undefined,
): Search<IndexSet> {
  if (searches.length === 1) return yield* searches[0];
  let lanes: Lane[] = searches.map((search) => ({ search, step: search.next() }));
  while (lanes.length) {
    const requests = lanes.map(requestOf);
    const wanted = new Map(requests.flat().filter((set) => known(set) === undefined).map((set) => [set.join(), set]));
    const values = yield [...wanted.values()];
    const answered = new Map([...wanted.keys()].map((key, k) => [key, values[k]]));
    for (const [k, lane] of lanes.entries()) {
      lane.step = lane.search.next(Float64Array.from(requests[k], (set) => answered.get(set.join()) ?? known(set)!));
    }
    lanes = lanes.filter(({ step }) => !step.done);
    yield PAUSE;
  }
}
