import type { Matroid } from "@submax/core";
import { checkList } from "@submax/core/internal";
import { tracked } from "./_tracked.ts";

/** Options for {@linkcode transversalMatroid}. */
export interface TransversalMatroidOptions {
  /** The slots that each element could fill. */
  readonly slots: readonly (readonly (number | string)[])[];
}

/**
 * The sets whose elements can each be given a slot of their own, such as people who can all be given a job.
 *
 * @example
 * ```ts
 * import { transversalMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const staff = transversalMatroid({ slots: [["cook", "drive"], ["cook"], ["cook"]] });
 * assert.deepEqual([[0, 1], [1, 2]].map(staff.isIndependent), [true, false]);
 * ```
 *
 * @param options The slots of each element.
 */
export function transversalMatroid(options: TransversalMatroidOptions): Matroid {
  const slots = Array.from(
    checkList("slots", options.slots),
    (own, i) => Array.from(checkList(`slots[${i}]`, own), String),
  );
  return tracked(slots.length, () => {
    const holder = new Map<string, number>(), held = new Map<number, string>();
    /** Searches breadth first for a chain of moves that frees a slot, and makes them if `commit`. */
    const augment = (element: number, commit: boolean): boolean => {
      const claimant = new Map<string, number>(), queue = [element];
      for (const mover of queue) {
        for (const slot of slots[mover]) {
          if (claimant.has(slot)) continue;
          claimant.set(slot, mover);
          if (holder.has(slot)) {
            queue.push(holder.get(slot)!);
            continue;
          }
          for (let free: string | undefined = slot; commit && free !== undefined;) {
            const taker: number = claimant.get(free)!, vacated = held.get(taker);
            holder.set(free, taker);
            held.set(taker, free);
            free = vacated;
          }
          return true;
        }
      }
      return false;
    };
    return {
      canAdd: (element) => augment(element, false),
      add: (element) => void augment(element, true),
      remove(element: number): void {
        holder.delete(held.get(element)!);
        held.delete(element);
      },
    };
  });
}
