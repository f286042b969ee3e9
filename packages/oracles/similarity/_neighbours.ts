import { range } from "@submax/core/internal";
import { startsOf } from "./_rows.ts";
import type { Similarity } from "./_similarity.ts";

/** Lists laid end to end: list i has the places from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** The pairs whose similarity exceeds their target's floor. */
export interface Neighbours {
  /** For each target its elements, best first. */
  readonly ofTarget: Lists;
  /** For each element its targets. */
  readonly ofElement: Lists;
}

export interface NeighbourOptions {
  /** With more pairs than this it gives up. */
  readonly mostPairs?: number;
  /** The only elements to list, in ascending order. */
  readonly among?: readonly number[];
  /** True to keep the screen's upper bounds in place of the similarities, which saves computing those. */
  readonly rough?: boolean;
}

/** The steps to store a pair, and to move it to its target's list and sort it there. */
const WORK = { toStore: 6, toSort: 30 };
/** Elements are screened this many at a time, so that the threads have something to share. */
const BATCH = 32;
/** A run shorter than this is sorted by insertion. */
const SHORT_RUN = 24;

class GrowingLists {
  indices: Int32Array = new Int32Array(1024);
  values: Float64Array = new Float64Array(1024);
  size = 0;

  /** Makes room for `count` more pairs, and for `expected` in all if it has to move them anyway. */
  reserve(count: number, expected: number): void {
    if (this.size + count <= this.indices.length) return;
    const { indices, values } = this;
    const capacity = Math.ceil(Math.max(1.5 * (this.size + count), expected));
    this.indices = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
    this.indices.set(indices.subarray(0, this.size));
    this.values.set(values.subarray(0, this.size));
  }

  /** Keeps those of a row's entries that exceed their floors. */
  append(indices: Int32Array, values: ArrayLike<number>, floors: Float64Array): void {
    let size = this.size;
    for (let k = 0; k < indices.length; k++) {
      if (!(values[k] > floors[indices[k]] && values[k] > 0)) continue;
      this.indices[size] = indices[k];
      this.values[size++] = values[k];
    }
    this.size = size;
  }
}

/** Quicksort of the places from `from` up to `to`, by falling value. A comparator would cost several times as much. */
function sortBestFirst(indices: Int32Array, values: Float64Array, from: number, to: number): void {
  while (to - from > SHORT_RUN) {
    const first = values[from];
    const middle = values[from + to >>> 1];
    const pivot = Math.max(Math.min(first, middle), Math.min(Math.max(first, middle), values[to - 1]));
    let low = from;
    let high = to - 1;
    while (low <= high) {
      while (values[low] > pivot) low++;
      while (values[high] < pivot) high--;
      if (low > high) break;
      const value = values[low];
      const index = indices[low];
      values[low] = values[high];
      indices[low++] = indices[high];
      values[high] = value;
      indices[high--] = index;
    }
    // Recurring on the shorter side keeps the stack shallow.
    if (high - from < to - low) {
      sortBestFirst(indices, values, from, high + 1);
      from = low;
    } else {
      sortBestFirst(indices, values, low, to);
      to = high + 1;
    }
  }
  for (let k = from + 1; k < to; k++) {
    const value = values[k];
    const index = indices[k];
    let at = k;
    for (; at > from && values[at - 1] < value; at--) {
      values[at] = values[at - 1];
      indices[at] = indices[at - 1];
    }
    values[at] = value;
    indices[at] = index;
  }
}

function scatter({ starts, indices, values }: Lists, element: number, into: Lists, ends: Int32Array): void {
  for (let k = starts[element]; k < starts[element + 1]; k++) {
    const at = ends[indices[k]]++;
    into.indices[at] = element;
    into.values[at] = values[k];
  }
}

function* byTarget(ofElement: Lists, targets: number): Generator<number, Lists> {
  const pairs = ofElement.indices.length;
  const starts = startsOf(ofElement.indices, targets);
  const lists = { starts, indices: new Int32Array(pairs), values: new Float64Array(pairs) };
  const ends = starts.slice();
  for (let element = 0; element + 1 < ofElement.starts.length; element++) {
    scatter(ofElement, element, lists, ends);
    yield WORK.toStore * (ofElement.starts[element + 1] - ofElement.starts[element]);
  }
  for (let j = 0; j < targets; j++) {
    sortBestFirst(lists.indices, lists.values, starts[j], starts[j + 1]);
    yield WORK.toSort * (starts[j + 1] - starts[j]);
  }
  return lists;
}

/**
 * Lists every pair whose similarity is positive and exceeds its target's floor, or returns nothing if there are too
 * many. It yields the work that it has done since it last did, so that its caller can pause.
 */
export function* neighboursAbove(
  similarity: Similarity,
  floors: Float64Array,
  { mostPairs = 2 ** 30, among = range(similarity.rows), rough = false }: NeighbourOptions = {},
): Generator<number, Neighbours | undefined> {
  const { rows, columns, caps } = similarity;
  const screen = similarity.screen?.();
  const floorUnits = screen &&
    Uint16Array.from(floors, (floor, j) => screen.unitsBelow(floor === caps?.[j] ? Infinity : floor));
  const scratch = new Float64Array(columns);
  const starts = new Int32Array(rows + 1);
  const found = new GrowingLists();
  let done = 0;
  let work = 0;
  const keep = (element: number, indices: Int32Array, values: ArrayLike<number>): void => {
    found.reserve(indices.length, done < BATCH ? 0 : Math.min(mostPairs, 1.2 * found.size * among.length / done));
    found.append(indices, values, floors);
    starts[element + 1] = found.size;
    done++;
  };
  const keepScreened = (element: number, indices: Int32Array, bounds: Uint16Array): void => {
    const unit = 1 / screen!.units;
    if (rough) { for (let k = 0; k < indices.length; k++) scratch[k] = bounds[indices[k]] * unit; }
    else for (let k = 0; k < indices.length; k++) scratch[k] = similarity.at(element, indices[k]);
    work += screen!.cost + indices.length * (WORK.toStore + (rough ? 0 : similarity.cost / columns));
    keep(element, indices, scratch);
  };
  while (done < among.length) {
    work = 0;
    if (screen) screen.eachAbove(among.slice(done, done + BATCH), floorUnits!, keepScreened);
    else {
      const { indices, values } = similarity.row(among[done]);
      keep(among[done], indices, values);
      work = 2 * similarity.cost;
    }
    yield work;
    if (found.size > mostPairs) return undefined;
  }
  for (let element = 0; element < rows; element++) starts[element + 1] = Math.max(starts[element + 1], starts[element]);
  const { indices, values, size } = found;
  const ofElement = { starts, indices: indices.subarray(0, size), values: values.subarray(0, size) };
  return { ofElement, ofTarget: yield* byTarget(ofElement, columns) };
}

/** Runs such a computation to its end without a pause. */
export function atOnce<T>(steps: Generator<number, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
