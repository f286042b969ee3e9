import type { IndexSet, Search } from "@submax/core";
import { clamp, sum, takeInOrder } from "@submax/core/internal";
import { PAUSE } from "../../engine/method.ts";
import { incumbentSolution, offerCursor, type SetContext, type Solution } from "../context.ts";
import type { Cursor } from "../gains/cursor.ts";
import { completeGreedily } from "./greedy/complete_greedily.ts";
import { interleave } from "./interleave.ts";
import { steeringCosts } from "./steering_costs.ts";

/**
 * Standard deviations by which a guessed gain errs upward. They grow while moves ask too little to pay for their own
 * work, so that no gain is missed for good and a cheap function is not kept waiting.
 */
const CAUTION = { least: 2, step: 0.1, most: 8 };
/** A black box's queries for one pick. Many rough picks find more than a few exact ones, but each reads every guess. */
const QUERIES_PER_PICK = { least: 20, perElement: 0.015, perPair: 5e-4 };
/**
 * What a unit of cost is worth, as a share of what the dropped elements gained by it. Picks are charged a random price,
 * and room that a move leaves unused counts in its favour, since a later move can fill it.
 */
const PRICE = { least: 0.2, most: 1, unused: 0.7 };
/** The share of moves that drop several elements or force one in. Under costs, one for one seldom fits well. */
const KICKS = { matroid: 0.1, other: 0.35 };
/** A kick mostly drops two elements. Each move in a row that asked nothing adds to the chance of a wilder one. */
const WILD = { share: 0.05, perIdleMove: 0.1, mostDrops: 6 };
/** The usual loss that a move may bring, as a share of what the dropped element added. It rises while coolings fail. */
const HEAT = { least: 0.05, most: 0.15, growth: 1.3 };
/** The run does not say how long it will last, so coolings grow longer. They are counted in moves for each member. */
const COOLING = { first: 4, growth: 1.5, most: 100 };
/** It gives up after failing a few times for each swap there is. */
const PATIENCE = { least: 100, perSwap: 4 };

/**
 * Remove-and-refill search, in one lane for each unit of width. The lanes share the current solution. A move drops one
 * or two members, and may lose a little. On a black box it asks only about the elements whose forecast gains are the
 * most promising.
 */
export class RefillSearch {
  readonly #context: SetContext;
  #current: Solution;
  #costs?: Float64Array;
  #untried: number[] = [];
  #idleMoves = 0;
  #caution = CAUTION.least;

  constructor(context: SetContext, start: Solution) {
    this.#context = context;
    this.#current = start;
  }

  /** Replaces one element at a time until no replacement helps. */
  *descend(): Search<IndexSet> {
    const { source, random } = this.#context;
    const { set } = this.#current;
    this.#costs = yield* steeringCosts(this.#context);
    // Elements are tried from the end. Greedy's last pick stays there, since the value without it is known.
    // Its first picks knew the least, and with a large set there may be time to revisit only a few.
    this.#untried = source.opaque ? [...random.shuffle(set.slice(0, -1)), ...set.slice(-1)] : set.toReversed();
    yield* this.#inLanes((cursor) => this.#descend(cursor));
  }

  /** Simulated annealing over such replacements, in one cooling after another. */
  *explore(): Search<IndexSet> {
    const context = this.#context;
    const { family, incumbent } = context;
    this.#costs = yield* steeringCosts(context);
    const size = this.#current.set.length + 1;
    const patience = PATIENCE.least + PATIENCE.perSwap * size * family.candidates.length;
    let heat = HEAT.least;
    let sweeps = COOLING.first;
    for (let failures = 0; failures < patience && !this.#over && family.candidates.length;) {
      const { value } = incumbent;
      const length = Math.ceil(Math.max(sweeps * size, COOLING.first * context.width));
      const cooling = { heat, length, done: 0 };
      yield* this.#inLanes((cursor) => this.#cool(cursor, cooling));
      const gained = incumbent.value > value;
      failures = gained ? 0 : failures + length;
      heat = gained || heat > HEAT.most ? HEAT.least : HEAT.growth * heat;
      sweeps = Math.min(COOLING.most, COOLING.growth * sweeps);
      if (gained) this.#current = incumbentSolution(context);
    }
  }

  #inLanes(lane: (cursor: Cursor) => Search<IndexSet>): Search<IndexSet> {
    const { source, width } = this.#context;
    const lanes = Array.from({ length: source.opaque ? width : 1 }, () => lane(source.cursor()));
    return interleave(lanes, (set) => source.known(set));
  }

  get #over(): boolean {
    return this.#context.effort.exhausted || this.#context.solved();
  }

  #costOf(set: IndexSet): number {
    const costs = this.#costs;
    return costs ? sum(set.map((i) => costs[i])) : 0;
  }

  /** Refills `kept` greedily without the first of `dropped`, and moves there by Metropolis's rule. */
  *#move(cursor: Cursor, kept: IndexSet, dropped: IndexSet, heat: number): Search<IndexSet> {
    const context = this.#context;
    const { family, random, source, effort, width } = context;
    const from = this.#current;
    const { queries, work } = effort.used;
    cursor.guessGains(this.#caution);
    yield* cursor.moveTo(kept);
    const loss = Math.max(0, from.value - cursor.value);
    const bearable = heat && -heat * loss / Math.max(1, dropped.length) * Math.log(1 - random.uniform());
    const rate = loss / (this.#costOf(dropped) || Infinity);
    const price = rate * (PRICE.least + (PRICE.most - PRICE.least) * random.uniform());
    // Exact ties are let through where they are cheap, since a plateau often leads on.
    const target = from.value - bearable + (source.opaque ? source.tolerance : -source.tolerance);
    const { least, perElement, perPair } = QUERIES_PER_PICK;
    const perPick = Math.ceil(Math.max(least, (perElement + perPair * kept.length) * family.dimension));
    yield* completeGreedily(context, cursor, {
      banned: dropped.slice(0, 1),
      goal: family.matroid && { target, slots: Math.max(dropped.length, from.set.length - kept.length) },
      width: 1,
      charge: this.#costs && { costs: this.#costs, price },
      allowance: source.opaque ? () => perPick * width : undefined,
    });
    this.#idleMoves = effort.used.queries > queries ? 0 : this.#idleMoves + 1;
    this.#caution = clamp(
      this.#caution + CAUTION.step * Math.sign(effort.used.work - work),
      CAUTION.least,
      CAUTION.most,
    );
    if (!family.closed && !family.contains(cursor.set)) return;
    offerCursor(context, cursor);
    const saved = heat && PRICE.unused * rate * (this.#costOf(this.#current.set) - this.#costOf(cursor.set));
    if (cursor.value + saved < this.#current.value - bearable - source.tolerance) return;
    this.#current = { set: [...cursor.set], value: cursor.value };
  }

  #replace(cursor: Cursor, element: number, heat: number): Search<IndexSet> {
    return this.#move(cursor, this.#current.set.filter((other) => other !== element), [element], heat);
  }

  /** Drops a few elements, or forces a new one in. */
  #kick(cursor: Cursor, heat: number): Search<IndexSet> {
    const { family, random } = this.#context;
    const shuffled = random.shuffle([...this.#current.set]);
    const wild = random.uniform() < WILD.share + WILD.perIdleMove * this.#idleMoves;
    const drops = wild ? random.integer(WILD.mostDrops + 1) : 2;
    const forcing = drops < 2;
    const forced = forcing ? [family.candidates[random.integer(family.candidates.length)]] : [];
    const kept = new Set(takeInOrder(family.tracker(), new Set([...forced, ...shuffled.slice(drops)])));
    return this.#move(cursor, [...kept], shuffled.filter((element) => !kept.has(element)), heat);
  }

  *#descend(cursor: Cursor): Search<IndexSet> {
    const { random, source } = this.#context;
    while (this.#untried.length && !this.#over) {
      const element = this.#untried.pop()!;
      const { set, value } = this.#current;
      if (!set.includes(element)) continue;
      yield* this.#replace(cursor, element, 0);
      if (this.#current.value > value + source.tolerance) {
        // Elements that have not had their turn go first.
        const waiting = new Set(this.#untried);
        this.#untried = [...random.shuffle(this.#current.set.filter((i) => !waiting.has(i))), ...this.#untried];
      }
      yield PAUSE;
    }
  }

  *#cool(cursor: Cursor, cooling: { heat: number; length: number; done: number }): Search<IndexSet> {
    const { family, random, incumbent } = this.#context;
    while (cooling.done < cooling.length && !this.#over) {
      const heat = cooling.heat * (1 - cooling.done++ / cooling.length);
      const { set } = this.#current;
      this.#untried = this.#untried.length ? this.#untried : random.shuffle([...set]);
      const element = this.#untried.pop()!;
      const kicking = !set.includes(element) || random.uniform() < (family.matroid ? KICKS.matroid : KICKS.other);
      yield* kicking ? this.#kick(cursor, heat) : this.#replace(cursor, element, heat);
      const before = incumbent.value;
      yield PAUSE;
      // Another method may have had a turn, and done better.
      if (incumbent.value > before) this.#current = incumbentSolution(this.#context);
    }
  }
}
