import type { Tracker } from "@submax/core";

/** Tests moves in a matroid whose tracker knows about swaps. */
export class TrackedExchanges {
  readonly #tracker: Tracker;

  constructor(tracker: Tracker) {
    this.#tracker = tracker;
  }

  canAdd(element: number): boolean {
    return this.#tracker.canAdd(element);
  }

  canDrop(): boolean {
    return true;
  }

  canSwap(member: number, element: number): boolean {
    return this.#tracker.canSwap!(member, element);
  }

  change(element: number, by: 1 | -1): void {
    if (by > 0) this.#tracker.add(element);
    else this.#tracker.remove(element);
  }
}
