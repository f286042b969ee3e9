import type { IndexSet, Search, Tracker, Traversal } from "@submax/core";
import { indicator } from "@submax/core/internal";
import { PAUSE } from "../../engine/method.ts";
import type { SpreadWorkspace } from "./workspace.ts";

/** A farthest-first traversal of some of the elements, which can be taken further later. */
export class Sweep {
  readonly picks: number[] = [];
  /** The least distance from a pick to what was there before it. */
  radius = Infinity;
  readonly #workspace: SpreadWorkspace;
  readonly #allowed: IndexSet;
  readonly #tracker?: Tracker;
  readonly #traversal: Traversal;
  #begun = false;

  /** With a tracker, an element that does not fit in its turn is passed over for good. */
  constructor(workspace: SpreadWorkspace, allowed: IndexSet, tracker?: Tracker) {
    const { spread, family: { dimension } } = workspace;
    this.#workspace = workspace;
    this.#allowed = allowed;
    this.#tracker = tracker;
    this.#traversal = spread.traversal();
    if (allowed.length === dimension) return;
    const isAllowed = indicator(allowed, dimension);
    for (let element = 0; element < dimension; element++) if (!isAllowed[element]) this.#traversal.ruleOut(element);
  }

  /** With nothing to be far from, it begins at the edge of the data: at the element farthest from a random one. */
  #outermost(): number {
    const { spread, random, effort } = this.#workspace;
    const anchor = this.#allowed[random.integer(this.#allowed.length)];
    let outermost = anchor;
    let greatest = 0;
    for (const element of this.#allowed) {
      const distance = spread.between(anchor, element);
      if (distance <= greatest) continue;
      greatest = distance;
      outermost = element;
    }
    effort.countWork(this.#allowed.length * spread.cost);
    return outermost;
  }

  /** So many elements that came close to being picked, where the traversal knows them without going on. */
  contenders(count: number): number[] | undefined {
    const before = this.#traversal.work;
    const found = this.#traversal.contenders?.(count);
    this.#workspace.effort.countWork(this.#traversal.work - before);
    return found;
  }

  /** Goes on until it has this many picks, or none is left. */
  *extend(count: number): Search<never> {
    const traversal = this.#traversal;
    while (this.picks.length < count) {
      const before = traversal.work;
      const farthest = traversal.farthest();
      if (!farthest) return;
      const row = this.#begun || farthest.distance < Infinity ? farthest.row : this.#outermost();
      this.#begun = true;
      traversal.ruleOut(row);
      if (!this.#tracker || this.#tracker.canAdd(row)) {
        this.#tracker?.add(row);
        traversal.add(row);
        this.picks.push(row);
        this.radius = Math.min(this.radius, farthest.distance);
      }
      if (this.#workspace.effort.charge(traversal.work - before)) yield PAUSE;
    }
  }
}
