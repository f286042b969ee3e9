import type { IndexSet, Search } from "@submax/core";

/** Runs searches side by side, and merges what they ask for into one batch with no set twice. */
export function* interleave(searches: Search<IndexSet>[]): Search<IndexSet> {
  if (searches.length === 1) return yield* searches[0];
  let lanes = searches.map((search) => ({ search, step: search.next() })), answered = new Map<string, number>();
  while ((lanes = lanes.filter(({ step }) => !step.done)).length) {
    // A lane may ask for what a later lane has just been told and has not yet cached.
    const wanted = new Map<string, IndexSet>(), earlier = answered;
    const keys = lanes.map(({ step }) =>
      (step.value as readonly IndexSet[]).map((set) => {
        const key = set.join();
        if (!earlier.has(key)) wanted.set(key, set);
        return key;
      })
    );
    const values = yield [...wanted.values()];
    answered = new Map([...wanted.keys()].map((key, k) => [key, values[k]]));
    lanes.forEach((lane, k) => {
      lane.step = lane.search.next(Float64Array.from(keys[k], (key) => answered.get(key) ?? earlier.get(key)!));
    });
  }
}
