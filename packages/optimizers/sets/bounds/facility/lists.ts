import type { Assignment, IndexSet, Neighbours, Search } from "@submax/core";
import { indicator } from "@submax/core/internal";
import type { Effort } from "../../../engine/effort.ts";
import { charged } from "../../methods/nearby/appraisal.ts";

/** All lists together, which is some 100 MB. */
export const MOST_ENTRIES = 6e6;

/** The lists above these floors, or above higher ones where they would be too long. */
export function listsAbove(
  assignment: Assignment,
  floors: Float64Array,
  effort: Effort,
): Search<never, Neighbours | undefined> {
  return charged(effort, assignment.neighbours(floors, MOST_ENTRIES));
}

/** The lists of the `open` elements alone, once the `fixed` ones are in the set. */
export function restricted(lists: Neighbours, open: IndexSet, fixed: IndexSet, dimension: number): Neighbours {
  const isOpen = new Uint8Array(dimension);
  const isFixed = new Uint8Array(dimension);
  for (const element of open) isOpen[element] = 1;
  for (const element of fixed) isFixed[element] = 1;
  const floors = lists.floors.slice();
  const starts = new Int32Array(floors.length + 1);
  for (let j = 0; j < floors.length; j++) {
    const end = lists.starts[j + 1];
    let count = 0;
    let k = lists.starts[j];
    for (; k < end && !isFixed[lists.elements[k]]; k++) count += isOpen[lists.elements[k]];
    if (k < end) floors[j] = Math.max(floors[j], lists.worths[k]);
    starts[j + 1] = starts[j] + count;
  }
  const elements = new Int32Array(starts[floors.length]);
  const worths = new Float64Array(elements.length);
  for (let j = 0; j < floors.length; j++) {
    // Each entry is written and only an open one kept, which spares a branch that cannot be predicted.
    for (let k = lists.starts[j], at = starts[j]; at < starts[j + 1]; k++) {
      elements[at] = lists.elements[k];
      worths[at] = lists.worths[k];
      at += isOpen[lists.elements[k]];
    }
  }
  return { starts, elements, worths, floors };
}

/** No less than the value of a set. */
export function listedValue(
  { starts, elements, worths, floors }: Neighbours,
  set: IndexSet,
  dimension: number,
): number {
  const x = indicator(set, dimension);
  let total = 0;
  for (let j = 0; j < floors.length; j++) {
    const end = starts[j + 1];
    let k = starts[j];
    while (k < end && !x[elements[k]]) k++;
    total += k < end ? Math.max(floors[j], worths[k]) : floors[j];
  }
  return total;
}
