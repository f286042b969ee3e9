import type { IndexSet, Sweeps } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Similarity } from "./_similarity.ts";

/** Elements between two pauses: enough to keep the threads busy, and few enough to stop in time. */
const BATCH = { least: 32, work: 5e7 };

function* inBatches(similarity: Similarity, elements: IndexSet, visit: (batch: IndexSet) => void): Generator<number> {
  const cost = similarity.screen?.().cost ?? similarity.cost;
  const size = BATCH.least * Math.ceil(BATCH.work / cost / BATCH.least);
  for (let from = 0; from < elements.length; from += size) {
    const batch = elements.slice(from, from + size);
    visit(batch);
    yield batch.length * cost;
  }
}

/** What each target's two best members are worth, by the screen's upper bounds where there is one. */
export function* roughlyServed(similarity: Similarity, set: IndexSet): ReturnType<Sweeps["served"]> {
  const best = new Float64Array(similarity.columns);
  const second = new Float64Array(similarity.columns);
  const floor = new Uint16Array(similarity.columns);
  const screen = similarity.screen?.();
  function offer(j: number, worth: number): void {
    second[j] = Math.max(second[j], Math.min(best[j], worth));
    best[j] = Math.max(best[j], worth);
  }
  // The first members beat the floor of nearly every target, so it is renewed often.
  for (let from = 0; from < set.length; from += BATCH.least) {
    const batch = set.slice(from, from + BATCH.least);
    screen?.eachAbove(batch, floor, (_, targets, bounds) => {
      for (let k = 0; k < targets.length; k++) {
        const j = targets[k];
        offer(j, bounds[j] / screen.units);
        floor[j] = screen.unitsBelow(second[j]);
      }
    });
    for (const member of screen ? [] : batch) {
      const { indices, values } = similarity.row(member);
      for (let k = 0; k < indices.length; k++) offer(indices[k], values[k]);
    }
    yield batch.length * (screen?.cost ?? similarity.cost);
  }
  return { best, second };
}

/** Compares every element with every target, and keeps only each element's total above the prices. */
export function* sweepAbove(similarity: Similarity, wanted: Float64Array): ReturnType<Sweeps["above"]> {
  const screen = similarity.screen?.();
  const floor = screen && Uint16Array.from(wanted, (price) => screen.unitsBelow(price));
  // Any prices give a bound, so they move to what the screen can hold, and nothing is lost to rounding them.
  const prices = wanted.map((price, j) => floor ? floor[j] / screen.units : Math.max(0, price));
  const slopes = new Float64Array(similarity.rows);
  yield* inBatches(similarity, range(similarity.rows), (batch) => {
    if (floor) return screen.excess(batch, floor, slopes.subarray(batch[0], batch[0] + batch.length));
    for (const element of batch) {
      const { indices, values } = similarity.row(element);
      for (let k = 0; k < indices.length; k++) slopes[element] += Math.max(0, values[k] - prices[indices[k]]);
    }
  });
  return { prices, slopes };
}
