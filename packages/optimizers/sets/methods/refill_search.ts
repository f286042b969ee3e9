import type { IndexSet, Search } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import { PAUSE } from "../../engine/method.ts";
import { offerCursor, type SetContext, type Solution } from "../context.ts";
import type { Cursor } from "../gains/cursor.ts";
import { completeGreedily } from "./greedy/complete_greedily.ts";
import { interleave } from "./interleave.ts";

/** Standard deviations by which a guessed gain errs upward. */
const CAUTION = 1.1;
/** After this many failures some moves go by true bounds, and over the next so many all do: nothing is missed for good. */
const GUESSING = { fullyUntil: 60, fadesOver: 200 };
/** Gain per cost is best on average, but the other rankings reach sets that it never does. */
const COST_EXPONENTS = [1, 1, 0.5, 0];
/** The share of kicks that force an element in. Under a matroid dropping alone does well, so it rises from 0. */
const FORCING = { share: 0.3, matroidShare: 0.2, perFailure: 1 / 200 };
/** A kick drops two elements, and up to `most` more as failures mount. */
const EXTRA_DROPS = { most: 6, perFailure: 0.1 };
/** Mostly just one dropped element is barred from coming back, which keeps the kick small. */
const SHARE_BANNING_ONE = 0.75;
/** A kick that loses more than this share of what a member adds on average seldom leads anywhere. */
const NEAR = 0.1;
/** A descent is dear, so it follows only the share of kicks that lost the least, among the latest ones. */
const DESCENTS = { share: 0.15, remembered: 100, warmUp: 20, fewerAboveSize: 12 };
/** It gives up after failing about once for each swap there is, or ten times for each pair of members if that is less. */
const PATIENCE = { swaps: 50, pairs: 300, perPair: 10 };

/** Remove-and-refill search, in one lane for each unit of width. The lanes share the current solution. */
export class RefillSearch {
  current: Solution;
  readonly #context: SetContext;
  #untried: number[] = [];
  #failures = 0;
  #deficits: number[] = [];

  constructor(context: SetContext, start: Solution) {
    this.#context = context;
    this.current = start;
  }

  /** Replaces one element at a time until no replacement helps. */
  descend(): Search<IndexSet> {
    // Greedy made its first picks knowing the least, and with a large set there may be time to revisit only a few.
    this.#untried = this.#context.source.opaque ? this.#randomOrder() : this.current.set.toReversed();
    return this.#inLanes(false);
  }

  /** Descends, and goes on from each local optimum by random kicks. */
  explore(): Search<IndexSet> {
    this.#untried = this.#randomOrder();
    return this.#inLanes(true);
  }

  /** Elements are tried from the end. Greedy's last pick stays there, since the value without it is known. */
  #randomOrder(): number[] {
    const { set } = this.current;
    return [...this.#context.random.shuffle(set.slice(0, -1)), ...set.slice(-1)];
  }

  #inLanes(kicks: boolean): Search<IndexSet> {
    const { source, width } = this.#context;
    const lanes = Array.from({ length: source.opaque ? width : 1 }, () => this.#lane(kicks));
    return interleave(lanes, (set) => source.known(set));
  }

  get #over(): boolean {
    return this.#context.effort.exhausted || this.#context.solved();
  }

  #beats(trial: Solution | undefined, rival: Solution): boolean {
    return trial !== undefined && trial.value > rival.value + this.#context.source.tolerance;
  }

  /** Refills `kept` greedily without `banned`. With a `target` it may give up early. */
  *#refill(cursor: Cursor, kept: IndexSet, banned: IndexSet, target?: number): Search<IndexSet, Solution | undefined> {
    const context = this.#context;
    const { family, random } = context;
    const goesByBounds = random.uniform() * GUESSING.fadesOver < this.#failures - GUESSING.fullyUntil;
    cursor.guessGains(goesByBounds ? Infinity : CAUTION);
    yield* cursor.moveTo(kept);
    const slots = Math.max(banned.length, this.current.set.length - kept.length);
    const goal = family.matroid && { target: target ?? -Infinity, slots };
    const costExponent = COST_EXPONENTS[random.integer(COST_EXPONENTS.length)];
    yield* completeGreedily(context, cursor, { banned, goal, width: 1, costExponent });
    if (!family.closed && !family.contains(cursor.set)) return undefined;
    offerCursor(context, cursor);
    return { set: [...cursor.set], value: cursor.value };
  }

  #replace(cursor: Cursor, from: Solution, element: number): Search<IndexSet, Solution | undefined> {
    const { opaque, tolerance } = this.#context.source;
    // Exact ties are let through where they are cheap, since a plateau often leads on.
    const target = from.value + (opaque ? tolerance : -tolerance);
    return this.#refill(cursor, from.set.filter((other) => other !== element), [element], target);
  }

  *#descendAfterKick(cursor: Cursor, kicked: Solution, before: IndexSet): Search<IndexSet, Solution> {
    let best = kicked;
    // The newcomers go last, or the descent would simply undo the kick.
    let untried = [...best.set.filter((i) => !before.includes(i)), ...best.set.filter((i) => before.includes(i))];
    while (untried.length && !this.#over) {
      const trial = yield* this.#replace(cursor, best, untried.pop()!);
      if (!this.#beats(trial, best)) continue;
      best = trial!;
      untried = this.#context.random.shuffle([...best.set]);
    }
    return best;
  }

  /** Drops a few elements, more after many failures, and sometimes forces a new one in. */
  *#kick(cursor: Cursor): Search<IndexSet, Solution | undefined> {
    const { family, random } = this.#context;
    const { set } = this.current;
    const shuffled = random.shuffle([...set]);
    const share = family.matroid ? Math.min(FORCING.matroidShare, FORCING.perFailure * this.#failures) : FORCING.share;
    const forcing = random.uniform() < share;
    const reach = Math.min(EXTRA_DROPS.most, 2 + EXTRA_DROPS.perFailure * this.#failures);
    const drops = forcing ? random.integer(2) : 2 + random.integer(random.integer(reach) + 1);
    const forced = forcing ? [family.candidates[random.integer(family.candidates.length)]] : [];
    const kept = new Set(takeInOrder(family.tracker(), new Set([...forced, ...shuffled.slice(drops)])));
    const dropped = shuffled.filter((element) => !kept.has(element));
    const banned = random.uniform() < SHARE_BANNING_ONE ? dropped.slice(0, 1) : dropped;
    const trial = yield* this.#refill(cursor, [...kept], banned, this.#kickTarget());
    return trial && this.#deservesDescent(trial) ? yield* this.#descendAfterKick(cursor, trial, set) : trial;
  }

  /** A black box's refill is given up once it cannot end near the current value. */
  #kickTarget(): number | undefined {
    const { set, value } = this.current;
    const empty = this.#context.source.known([]);
    return empty === undefined ? undefined : value - NEAR * (value - empty) / Math.max(1, set.length);
  }

  #deservesDescent(trial: Solution): boolean {
    const { set, value } = this.current;
    const deficit = value - trial.value;
    if (deficit < 0 || this.#context.random.uniform() * set.length > DESCENTS.fewerAboveSize) return false;
    const closer = this.#deficits.filter((other) => other <= deficit).length;
    this.#deficits = [...this.#deficits.slice(-DESCENTS.remembered), deficit];
    return closer < DESCENTS.share * (this.#deficits.length - DESCENTS.warmUp);
  }

  #accept(trial: Solution | undefined): void {
    const { random, source } = this.#context;
    if (!trial) return;
    if (this.#beats(trial, this.current)) {
      this.#failures = 0;
      // Elements that have not had their turn go first.
      const waiting = new Set(this.#untried);
      this.#untried = [...random.shuffle(trial.set.filter((i) => !waiting.has(i))), ...this.#untried];
    }
    if (trial.value >= this.current.value - source.tolerance) this.current = trial;
  }

  *#lane(kicks: boolean): Search<IndexSet> {
    const { source, incumbent, family: { candidates } } = this.#context;
    const cursor = source.cursor();
    const size = this.current.set.length + 1;
    const patience = Math.min(PATIENCE.swaps + size * candidates.length, PATIENCE.pairs + PATIENCE.perPair * size ** 2);
    while (!this.#over && this.#failures < patience && candidates.length) {
      const element = this.#untried.pop();
      if (element !== undefined) {
        if (!this.current.set.includes(element)) continue;
        this.#accept(yield* this.#replace(cursor, this.current, element));
      } else if (kicks) {
        const trial = yield* this.#kick(cursor);
        this.#failures++;
        this.#accept(trial);
      } else return;
      const before = incumbent.value;
      yield PAUSE;
      // Another method may have had a turn, and done better.
      if (incumbent.value > before) this.#accept({ set: incumbent.answer(), value: incumbent.value });
    }
  }
}
