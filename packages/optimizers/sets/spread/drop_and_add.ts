// Searches for max-sum: greedy, and a tabu search that drops members and fills up greedily.
import type { IndexSet, Search } from "@submax/core";
import { type Method, PAUSE } from "../../engine/method.ts";
import { type MaxSumWorkspace, Totals } from "./totals.ts";
import { canImprove, followPicks, offer, valueAndOffer } from "./workspace.ts";

/** An element that has moved stays where it is for up to this many steps. */
const TENURE = 10;
/** The chance of dropping a random member, which may come back at once. It reaches every group. */
const AT_RANDOM = 0.25;
/** Outside a matroid, one element may need the room of several. Each further one is dropped with this chance. */
const ONE_MORE = 0.3;
/** After so many steps without a better set, some and more for each member, it goes back to the answer. */
const PATIENCE = { least: 200, perMember: 4 };
/** It then replaces up to this share of the members. */
const SHAKE = 0.5;
/** A running total may be off by this share. */
const ROUNDING = 1e-12;
/** The steps of one step, beside those that grow with the elements. */
const WORK_PER_STEP = 500;

export const greedyTotal: Method<MaxSumWorkspace> = {
  name: "greedy",
  applies: () => true,
  *search(workspace) {
    const { family, incumbent, random } = workspace;
    const feasible = family.closed ? family.randomMaximal(random) : incumbent.answer();
    for (const perCost of family.costs ? [true, false] : [false]) {
      const totals = new Totals(workspace);
      followPicks(workspace, totals.members, feasible);
      yield* totals.fill(perCost);
      if (family.contains(totals.members)) offer(workspace, totals.members, totals.worth);
    }
    if (Number.isNaN(incumbent.value)) valueAndOffer(workspace, feasible);
  },
};

class Walk {
  readonly totals: Totals;
  readonly #workspace: MaxSumWorkspace;
  readonly #tabuUntil: Float64Array;
  #steps = 0;

  constructor(workspace: MaxSumWorkspace) {
    this.#workspace = workspace;
    this.totals = new Totals(workspace);
    this.#tabuUntil = new Float64Array(workspace.family.dimension);
  }

  #isTabu(element: number): boolean {
    return this.#tabuUntil[element] > this.#steps;
  }

  #hold(element: number, most: number): void {
    this.#tabuUntil[element] = this.#steps + 1 + this.#workspace.random.integer(Math.max(1, Math.min(TENURE, most)));
  }

  #drop(perCost: boolean, shaking: boolean): void {
    const { totals } = this;
    const { random } = this.#workspace;
    const movable = totals.members.filter((member) => !this.#isTabu(member));
    const atRandom = shaking || !movable.length || random.uniform() < AT_RANDOM;
    const member = atRandom
      ? totals.members[random.integer(totals.members.length)]
      : movable.reduce((least, other) => totals.score(other, perCost) < totals.score(least, perCost) ? other : least);
    totals.remove(member);
    if (shaking || !atRandom) this.#hold(member, TENURE);
  }

  /** Drops at least so many members and fills up. A step that misses a minimum is taken back. */
  *step(count: number): Search<never> {
    const { totals } = this;
    const { family, random, effort } = this.#workspace;
    const before = totals.members.slice();
    const perCost = !!family.costs && random.integer(2) === 0;
    this.#steps++;
    let dropping = count;
    while (!family.matroid && random.uniform() < ONE_MORE) dropping++;
    for (; dropping > 0 && totals.members.length; dropping--) {
      this.#drop(perCost, count > 1);
      if (effort.charge(WORK_PER_STEP + before.length)) yield PAUSE;
    }
    const kept = totals.members.length;
    yield* totals.fill(perCost, (element) => this.#isTabu(element));
    if (!family.matroid || totals.members.length < before.length) yield* totals.fill(perCost);
    for (const member of totals.members.slice(kept)) this.#hold(member, before.length >> 1);
    if (!family.closed && !family.contains(totals.members)) yield* totals.moveTo(before);
  }
}

export const dropAndAdd: Method<MaxSumWorkspace> = {
  name: "tabu search",
  anytime: true,
  applies: (workspace) => canImprove(workspace) && workspace.family.candidates.length > 0,
  work: ({ usualWork }) => usualWork(),
  *search(workspace) {
    const { incumbent, random, effort } = workspace;
    for (let round = 0;; round++) {
      // A new walk, so that rounding errors do not pile up.
      const walk = new Walk(workspace);
      const { totals } = walk;
      yield* totals.moveTo(incumbent.answer());
      const size = totals.members.length;
      if (round > 0) yield* walk.step(2 + random.integer(1 + Math.floor(SHAKE * size)));
      let record = totals.worth;
      let unseen: IndexSet | undefined;
      for (let idle = 0; idle < PATIENCE.least + PATIENCE.perMember * size; idle++) {
        const beats = totals.worth > (1 + ROUNDING) * incumbent.value;
        if (beats && totals.worth >= record) unseen = totals.members.slice();
        // Valuing a set takes every pair, so it waits for the end of a run of gains.
        if (unseen && (idle > 0 || size * size < totals.gains.length)) {
          valueAndOffer(workspace, unseen);
          unseen = undefined;
          if (effort.exhausted) yield PAUSE;
        }
        yield* walk.step(1);
        if (totals.worth <= (1 + ROUNDING) * record) continue;
        record = totals.worth;
        idle = -1;
      }
    }
  },
};
