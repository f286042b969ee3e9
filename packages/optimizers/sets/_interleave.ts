import type { IndexSet, Search } from "@submax/core";

/** Runs searches side by side, and merges what they ask for into one batch with no set twice. */
export function* interleave(searches: Search<IndexSet>[]): Search<IndexSet> {
  if (searches.length === 1) return yield* searches[0];
  let lanes = searches.map((search) => ({ search, step: search.next() }));
  while ((lanes = lanes.filter(({ step }) => !step.done)).length) {
    const batch: IndexSet[] = [], placeOf = new Map<string, number>();
    const places = lanes.map(({ step }) =>
      (step.value as readonly IndexSet[]).map((set) => {
        const key = set.join();
        if (!placeOf.has(key)) placeOf.set(key, batch.push(set) - 1);
        return placeOf.get(key)!;
      })
    );
    const values = yield batch;
    lanes.forEach((lane, k) => lane.step = lane.search.next(Float64Array.from(places[k], (place) => values[place])));
  }
}
