import { type Assignment, type IndexSet, type Neighbours, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { neighboursAbove } from "./similarity/_neighbours.ts";
import type { Similarity } from "./similarity/_similarity.ts";
import { roughlyServed, sweepAbove } from "./similarity/_sweeps.ts";

/** A pilot lists one element in this many, to tell how long the lists would be. */
const PILOT_STRIDE = 16;
/** The lists may come out this many times as long as the pilot said. */
const PILOT_ERROR = 2;
/** Past this work for all pairs, the screen's upper bounds stand in for the similarities. They are some 1e-4 too high. */
const MOST_EXACT_WORK = 1e9;
/** Distances of this few steps are always computed. In few columns, neighbours can be closer than the screen resolves. */
const CHEAP_DISTANCE = 20;

function isWhole(similarity: Similarity): boolean {
  if (similarity.computed || similarity.screen || similarity.toward) return false;
  for (let i = 0; i < similarity.rows; i++) {
    const { indices, values } = similarity.row(i);
    for (let k = 0; k < indices.length; k++) if (values[k] > 0 && !Number.isInteger(values[k])) return false;
  }
  return true;
}

function served(similarity: Similarity, set: IndexSet): ReturnType<Assignment["served"]> {
  const best = new Float64Array(similarity.columns);
  const second = new Float64Array(similarity.columns);
  for (const element of set) {
    const { indices, values } = similarity.row(element);
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      if (values[k] <= second[j]) continue;
      second[j] = Math.min(best[j], values[k]);
      best[j] = Math.max(best[j], values[k]);
    }
  }
  return { best, second };
}

/** The greatest length to cut these lengths to, so that they add up to no more than `total`. */
function commonLength(lengths: Int32Array, total: number): number {
  const ascending = lengths.toSorted();
  let left = total;
  for (const [k, length] of ascending.entries()) {
    const share = Math.floor(left / (ascending.length - k));
    if (length > share) return share;
    left -= length;
  }
  return Infinity;
}

/** Floors, no lower than these, above which there are about `entries` pairs at most. */
function* raisedFloors(similarity: Similarity, floors: Float64Array, entries: number): Generator<number, Float64Array> {
  if (similarity.rows * similarity.columns <= entries) return floors;
  const order = new Random(0).shuffle(range(similarity.rows));
  for (let stride = PILOT_STRIDE; stride <= similarity.rows; stride *= PILOT_STRIDE) {
    const among = order.slice(0, order.length / stride).sort((a, b) => a - b);
    const pilot = yield* neighboursAbove(similarity, floors, { among, mostPairs: entries, rough: true });
    if (!pilot) continue;
    const { starts, values } = pilot.ofTarget;
    const lengths = Int32Array.from(floors, (_, j) => starts[j + 1] - starts[j]);
    if (stride * sum(lengths) <= entries) return floors;
    // A floor at the pilot's next entry leaves about one stride more than those before it.
    const kept = Math.max(0, commonLength(lengths, entries / stride) - 1);
    return floors.map((floor, j) => lengths[j] > kept ? values[starts[j] + kept] : floor);
  }
  return floors;
}

function* neighbours(
  similarity: Similarity,
  wanted: Float64Array,
  entries: number,
): Generator<number, Neighbours | undefined> {
  const floors = yield* raisedFloors(similarity, wanted.map((floor) => Math.max(0, floor)), entries);
  return yield* listed(similarity, floors, PILOT_ERROR * entries);
}

function* listed(
  similarity: Similarity,
  floors: Float64Array,
  mostPairs: number,
  among?: IndexSet,
): Generator<number, Neighbours | undefined> {
  const fewColumns = !!similarity.weights && similarity.cost <= CHEAP_DISTANCE * similarity.columns;
  const rough = !fewColumns && similarity.rows * similarity.cost > MOST_EXACT_WORK;
  const found = yield* neighboursAbove(similarity, floors, { mostPairs, among, rough });
  if (!found) return undefined;
  const { starts, indices, values } = found.ofTarget;
  return { starts, elements: indices, worths: values, floors };
}

/** Facility location on a similarity, as its bounds see it. One that can be sampled never exceeds `most`. */
export function assignmentOf(similarity: Similarity, most: number): Assignment {
  const { toward } = similarity;
  return {
    targets: similarity.columns,
    whole: isWhole(similarity),
    cost: similarity.cost,
    served: (set) => served(similarity, set),
    neighbours: (floors, entries) => neighbours(similarity, floors, entries),
    sweeps: {
      served: (set) => roughlyServed(similarity, set),
      neighbours: (floors, among, entries) => listed(similarity, floors, entries, among),
      above: (prices) => sweepAbove(similarity, prices),
    },
    sampling: toward && { most, toward: (targets) => assignmentOf(toward(targets), most) },
  };
}
