import type { IndexSet } from "@submax/core";
import type { Effort } from "../../../engine/effort.ts";
import type { Family } from "../../family/family.ts";

/** The steps of one membership test, for each element of the set. */
const WORK_PER_MEMBER = 20;

/** Members that together shut an element out. */
interface Conflict {
  readonly members: IndexSet;
  /** Whether all of them are needed for that. In a matroid they are then the element's circuit. */
  readonly least: boolean;
  /** How many changes the set had seen when this was found. */
  readonly found: number;
}

/**
 * Tests moves by membership alone. It remembers for each element a small group of members that shuts it out: while that
 * group stays, the element can replace only one of them.
 */
export class TestedExchanges {
  readonly #family: Family;
  readonly #effort: Effort;
  readonly #members: number[] = [];
  readonly #inSet: Uint8Array;
  readonly #conflicts = new Map<number, Conflict>();
  /** The change at which each member came in. */
  readonly #entered: Float64Array;
  #changes = 0;

  constructor(family: Family, effort: Effort) {
    this.#family = family;
    this.#effort = effort;
    this.#inSet = new Uint8Array(family.dimension);
    this.#entered = new Float64Array(family.dimension);
  }

  #allows(set: IndexSet): boolean {
    this.#effort.countWork(WORK_PER_MEMBER * (set.length + 1));
    return this.#family.contains(set);
  }

  /** A least part of `suspects` that is rejected together with `held`, by halving. All of them together must be. */
  #culprits(held: IndexSet, suspects: IndexSet): IndexSet {
    if (suspects.length <= 1) return suspects;
    const first = suspects.slice(0, suspects.length >> 1);
    const second = suspects.slice(first.length);
    if (!this.#allows([...held, ...first])) return this.#culprits(held, first);
    const late = this.#culprits([...held, ...first], second);
    if (!this.#allows([...held, ...late])) return late;
    return [...this.#culprits([...held, ...late], first), ...late];
  }

  #remember(element: number, members: IndexSet, least: boolean): Conflict {
    const conflict = { members, least, found: this.#changes };
    this.#conflicts.set(element, conflict);
    return conflict;
  }

  /** The members that keep the element out, or nothing if it fits. */
  #conflictOf(element: number): Conflict | undefined {
    const known = this.#conflicts.get(element);
    if (known?.members.every((member) => this.#inSet[member])) return known;
    if (known) {
      // Most often a newcomer has taken the place of the member that left, which one test shows.
      const likely = this.#members.filter((i) => this.#entered[i] > known.found || known.members.includes(i));
      if (!this.#allows([...likely, element])) return this.#remember(element, likely, false);
    }
    if (this.#allows([...this.#members, element])) return undefined;
    return this.#remember(element, this.#culprits([element], this.#members.slice()), true);
  }

  canAdd(element: number): boolean {
    return this.#family.closed ? !this.#conflictOf(element) : this.#allows([...this.#members, element]);
  }

  canDrop(member: number): boolean {
    return this.#family.closed || this.#allows(this.#members.filter((other) => other !== member));
  }

  canSwap(member: number, element: number): boolean {
    if (this.#family.closed) {
      const conflict = this.#conflictOf(element);
      if (!conflict) return true;
      if (!conflict.members.includes(member)) return false;
      if (!conflict.least) {
        const others = conflict.members.filter((other) => other !== member);
        if (!this.#allows([...others, element])) {
          this.#remember(element, others, false);
          return false;
        }
      }
      if (this.#family.matroid) return true;
    }
    return this.#allows(this.#members.map((other) => other === member ? element : other));
  }

  change(element: number, by: 1 | -1): void {
    this.#inSet[element] = by > 0 ? 1 : 0;
    this.#entered[element] = ++this.#changes;
    if (by > 0) this.#members.push(element);
    else this.#members.splice(this.#members.indexOf(element), 1);
  }
}
