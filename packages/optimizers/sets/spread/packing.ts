// A walk among the sets whose elements are all more than a threshold apart, toward one of full size.
import type { IndexSet, Random, Tracker } from "@submax/core";
import type { Effort } from "../../engine/effort.ts";
import type { Pool } from "./pool.ts";
import type { SpreadWorkspace } from "./workspace.ts";

/** An element that has left stays out for this many moves, and up to as many more. */
const TENURE = 5;
/** The swaps that are drawn before one element is forced in. */
const DRAWS = 30;
/** One move in this many, and as many more as the set has members, forces an element in. */
const MOVES_PER_KICK = 100;
/** The chance of taking a swap that costs more. */
const DEARER = 0.1;
/** The steps of a move, and of each element that a query of the index finds or a change touches. */
const WORK = { move: 100, found: 100, touched: 8 };
/** More clashes than any element has, for one that is too close to what was there before. */
const BARRED = 2 ** 30;

/** A set of places that can be drawn from. */
class Bag {
  readonly places: number[] = [];
  readonly #at: Int32Array;

  constructor(size: number) {
    this.#at = new Int32Array(size).fill(-1);
  }

  has(place: number): boolean {
    return this.#at[place] >= 0;
  }

  set(place: number, inside: boolean): void {
    if (inside === this.has(place)) return;
    if (inside) {
      this.#at[place] = this.places.push(place) - 1;
      return;
    }
    const last = this.places.pop()!;
    if (last !== place) this.places[this.#at[place]] = last;
    this.#at[last] = this.#at[place];
    this.#at[place] = -1;
  }

  draw(random: Random): number {
    return this.places[random.integer(this.places.length)];
  }
}

/** Adds an element where one fits, and otherwise swaps one in for the only member that it clashes with. */
export class Packing {
  readonly #pool: Pool;
  readonly #threshold: number;
  readonly #random: Random;
  readonly #effort: Effort;
  readonly #costs?: Float64Array;
  readonly #tracker: Tracker;
  readonly #members: Bag;
  /** The others that clash with no member, and with one. */
  readonly #free: Bag;
  readonly #single: Bag;
  readonly #clashes: Int32Array;
  /** The exclusive or of the members that each clashes with, which names a single one. */
  readonly #blocker: Int32Array;
  readonly #tabuUntil: Float64Array;
  readonly #near = new Map<number, number[]>();
  #moves = 0;

  constructor({ family, random, effort }: SpreadWorkspace, pool: Pool, threshold: number) {
    const size = pool.elements.length;
    this.#pool = pool;
    this.#threshold = threshold;
    this.#random = random;
    this.#effort = effort;
    this.#costs = family.costs;
    this.#tracker = family.tracker();
    this.#members = new Bag(size);
    this.#free = new Bag(size);
    this.#single = new Bag(size);
    this.#clashes = new Int32Array(size).map((_, place) => pool.spread.own(place) > threshold ? 0 : BARRED);
    this.#blocker = new Int32Array(size);
    this.#tabuUntil = new Float64Array(size);
    for (let place = 0; place < size; place++) this.#sort(place);
    effort.countWork(size * WORK.touched);
  }

  get members(): IndexSet {
    return this.#members.places;
  }

  #nearTo(place: number): number[] {
    let near = this.#near.get(place);
    if (near) return near;
    near = this.#pool.spread.near(place, this.#threshold);
    if (near) this.#effort.countWork(WORK.found * (near.length + WORK.touched));
    else {
      near = [];
      const row = this.#pool.rows.of(place);
      for (let other = 0; other < row.length; other++) if (row[other] <= this.#threshold) near.push(other);
    }
    this.#near.set(place, near);
    return near;
  }

  #sort(place: number): void {
    const outside = !this.#members.has(place);
    this.#free.set(place, outside && this.#clashes[place] === 0);
    this.#single.set(place, outside && this.#clashes[place] === 1);
  }

  #change(place: number, by: 1 | -1): void {
    const near = this.#nearTo(place);
    this.#members.set(place, by > 0);
    this.#tracker[by > 0 ? "add" : "remove"](this.#pool.elements[place]);
    for (const other of near) {
      this.#clashes[other] += by;
      this.#blocker[other] ^= place;
      if (this.#clashes[other] <= 2) this.#sort(other);
    }
    this.#effort.countWork(near.length * WORK.touched);
  }

  #evict(place: number): void {
    this.#change(place, -1);
    this.#tabuUntil[place] = this.#moves + TENURE + this.#random.integer(TENURE + 1);
  }

  #fits(place: number): boolean {
    return this.#tracker.canAdd(this.#pool.elements[place]);
  }

  #costOf(place: number): number {
    return this.#costs?.[this.#pool.elements[place]] ?? 0;
  }

  /** Adds an element if it clashes with none and fits the constraint. */
  tryToAdd(place: number): boolean {
    const possible = this.#free.has(place) && this.#fits(place);
    if (possible) this.#change(place, 1);
    return possible;
  }

  #addAny(): boolean {
    const { places } = this.#free;
    const first = places.length && this.#random.integer(places.length);
    for (let step = 0; step < places.length; step++) {
      const place = places[(first + step) % places.length];
      if (this.#tabuUntil[place] <= this.#moves && this.tryToAdd(place)) return true;
    }
    this.#effort.countWork(places.length * WORK.touched);
    return false;
  }

  /** An element that only the constraint keeps out may take the place of any member. */
  #swapAny(): boolean {
    const random = this.#random;
    const blocked = this.#free.places.length;
    const choices = blocked + this.#single.places.length;
    for (let draw = 0; draw < DRAWS && choices && this.members.length; draw++) {
      const isFree = random.integer(choices) < blocked;
      const place = (isFree ? this.#free : this.#single).draw(random);
      const out = isFree ? this.#members.draw(random) : this.#blocker[place];
      if (this.#tabuUntil[place] > this.#moves) continue;
      if (this.#costOf(place) > this.#costOf(out) && random.uniform() > DEARER) continue;
      this.#tracker.remove(this.#pool.elements[out]);
      const fits = this.#fits(place);
      this.#tracker.add(this.#pool.elements[out]);
      this.#effort.countWork(WORK.move + (this.#costs ? this.members.length : 0));
      if (!fits) continue;
      this.#evict(out);
      this.#change(place, 1);
      return true;
    }
    return false;
  }

  /** Forces a random element in. The members that it clashes with leave, and one more if it does not fit then. */
  kick(): void {
    const place = this.#random.integer(this.#clashes.length);
    if (this.#clashes[place] >= BARRED) return;
    for (const other of this.#nearTo(place)) if (this.#members.has(other)) this.#evict(other);
    if (this.members.length && !this.#fits(place)) this.#evict(this.#members.draw(this.#random));
    if (this.#tabuUntil[place] <= this.#moves) this.tryToAdd(place);
  }

  move(): void {
    this.#moves++;
    this.#effort.countWork(WORK.move);
    if (this.#addAny()) return;
    if (this.#random.integer(MOVES_PER_KICK + this.members.length) === 0 || !this.#swapAny()) this.kick();
  }
}
