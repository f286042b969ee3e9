import type { IndexSet, Matroid, Tracker } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";

/** A matroid whose membership test is its tracker. */
export function tracked(dimension: number, tracker: () => Tracker): Matroid {
  return {
    dimension,
    trusted: true,
    tracker,
    isIndependent: (set: IndexSet) => takeInOrder(tracker(), set).length === set.length,
  };
}
