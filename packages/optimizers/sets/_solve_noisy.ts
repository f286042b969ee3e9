import type { IndexSet, Random, Search, SetConstraint } from "@submax/core";
import { clamp } from "@submax/core/internal";
import type { Run } from "../_run.ts";
import { Family } from "./_family.ts";
import { type Arm, Samples } from "./_race.ts";

export interface NoisyContext {
  readonly family: Family;
  readonly random: Random;
  left(): number;
  /** Reports the feasible set that now looks best. */
  lead(set: IndexSet): void;
}

/** The first greedy passes get at most this share of the queries, and this many samples of a candidate for each pick. */
const GREEDY_SHARE = 0.3, GREEDY_SAMPLES = 3;
/** A swap gets this many samples of a candidate: many rough races find more than a few careful ones. */
const SWAP_SAMPLES = 1.5;
const FEWEST_SWEEPS = 3, MOST_SWEEPS = 40;
/** The share of a swap's queries that settles whether a regrown set beats the current one. */
const DUEL_SHARE = 0.3;
/** The share of the queries kept for a last race among all the sets that ever led. */
const FINAL_SHARE = 0.1;
const SMALLEST_RACE = 4;

/** Greedy, remove-and-refill search and kicks, in which every choice is a race. */
class NoisySearch {
  readonly #context: NoisyContext;
  readonly #samples: Samples;
  /** Each element's latest estimated gain, which decides who enters a race that cannot take everyone. */
  readonly #promise: Float64Array;

  constructor(context: NoisyContext) {
    this.#context = context;
    this.#samples = new Samples(context.family.dimension);
    this.#promise = new Float64Array(context.family.dimension).fill(Infinity);
  }

  #additions(set: IndexSet): number[] {
    const { family, random } = this.#context,
      tracker = family.tracker(set),
      members = new Set(set),
      promise = this.#promise;
    const fitting = family.candidates.filter((i) => !members.has(i) && tracker.canAdd(i));
    return random.shuffle(fitting).sort((a, b) => promise[b] - promise[a] || 0);
  }

  /** Adds elements until none fits, with about `queries` for each of `picks` picks. `banned` comes last. */
  *#grow(set: IndexSet, queries: number, picks: number, thrifty: boolean, banned = -1): Search<IndexSet, Arm> {
    const context = this.#context, samples = this.#samples, costs = thrifty ? context.family.costs : undefined;
    const end = context.left() - queries, first = set.length;
    for (let options = this.#additions(set); options.length; options = this.#additions(set)) {
      if (options.length > 1) options = options.filter((i) => i !== banned);
      const budget = Math.min(context.left(), (context.left() - end) / Math.max(1, picks - (set.length - first)));
      let choice = options[0];
      if (budget >= 2 && options.length > 1) {
        const base = samples.arm(set),
          entrants = options.slice(0, budget),
          arms = entrants.map((i) => samples.arm([...set, i]));
        const baseline = costs ? Math.ceil(budget / 8) : +!base.count;
        yield* samples.pull(new Array<Arm>(baseline).fill(base));
        const perCost = costs &&
          ((arm: Arm) => (arm.mean - base.mean) / Math.max(1e-12, costs[entrants[arms.indexOf(arm)]]));
        choice = entrants[arms.indexOf(yield* samples.race(arms, budget - baseline, perCost))];
        arms.forEach((arm, k) => arm.count && (this.#promise[entrants[k]] = arm.mean - base.mean));
      }
      set = [...set, choice];
    }
    return samples.arm(set);
  }

  *#greedy(start: IndexSet, size: number): Search<IndexSet, Arm> {
    const context = this.#context, { family } = context, samples = this.#samples;
    const starts = family.closed ? [] : [samples.arm(start)], variants = family.costs ? [true, false] : [false];
    const share = GREEDY_SHARE * context.left() / variants.length;
    const queries = Math.min(share, GREEDY_SAMPLES * size * family.candidates.length);
    for (const thrifty of variants) {
      const arm = yield* this.#grow([], queries, size, thrifty);
      if (family.contains(arm.set)) starts.push(arm), context.lead(arm.set);
    }
    return starts.length > 1 ? yield* samples.race(starts, context.left() / 20) : starts[0];
  }

  *#duel(current: Arm, rival: Arm, queries: number): Search<IndexSet, Arm> {
    if (rival === current || !this.#context.family.contains(rival.set)) return current;
    return yield* this.#samples.race([current, rival], queries);
  }

  /** The best of `current` and what can take the place of its `element`. */
  *#swap(current: Arm, element: number, queries: number): Search<IndexSet, Arm> {
    const { family, random } = this.#context, rest = current.set.filter((other) => other !== element);
    if (family.matroid) {
      const rivals = this.#additions(rest).slice(0, queries).map((i) => this.#samples.arm([...rest, i]));
      return yield* this.#samples.race([...new Set([current, ...rivals])], queries);
    }
    const rival = yield* this.#grow(rest, (1 - DUEL_SHARE) * queries, 1.5, random.uniform() < 0.5);
    return yield* this.#duel(current, rival, DUEL_SHARE * queries);
  }

  /** Leaves a local optimum by replacing two or three elements, with `step` queries for each. */
  *#kick(current: Arm, step: number): Search<IndexSet, Arm> {
    const { random } = this.#context, dropped = 2 + random.integer(2), order = random.shuffle([...current.set]);
    const rival = yield* this.#grow(order.slice(dropped), dropped * step, dropped, random.uniform() < 0.5, order[0]);
    return yield* this.#duel(current, rival, DUEL_SHARE * step);
  }

  *run(start: IndexSet): Search<IndexSet> {
    const context = this.#context, { family, random } = context, size = Math.max(1, start.length);
    const reserve = FINAL_SHARE * context.left(), spare = (): number => context.left() - reserve;
    let current = yield* this.#greedy(start, size);
    const finalists = new Set([current]), perElement = spare() / size;
    const step = clamp(SWAP_SAMPLES * family.candidates.length, perElement / MOST_SWEEPS, perElement / FEWEST_SWEEPS);
    let waiting: number[] = [];
    // `calm` counts moves that changed nothing, and `idle` those that had nothing to ask.
    for (let calm = 0, idle = 0; current.set.length && idle < 3 * size && Math.min(spare(), step) >= SMALLEST_RACE;) {
      const previous = current, left = context.left();
      if (calm >= current.set.length && !idle && spare() > 4 * step) current = yield* this.#kick(current, step);
      else {
        waiting = waiting.filter((element) => previous.set.includes(element));
        if (!waiting.length) waiting = random.shuffle([...current.set]);
        current = yield* this.#swap(current, waiting.pop()!, Math.min(spare(), step));
      }
      calm = current === previous ? calm + 1 : 0;
      idle = context.left() === left ? idle + 1 : 0;
      finalists.add(current);
      context.lead(current.set);
    }
    context.lead((yield* this.#samples.race([...finalists].reverse(), context.left())).set);
  }
}

/** Searches from a feasible `start` until the context's queries are spent. */
export function noisySearch(context: NoisyContext, start: IndexSet): Search<IndexSet> {
  return new NoisySearch(context).run(start);
}

/** The queries that a noisy run makes when the user sets no budget. */
export function noisyEffort(run: Run<IndexSet | Float64Array>): number {
  return run.budget.limit < Infinity ? run.budget.limit : Math.max(5000, 200 * run.objective.dimension);
}

/** The default solver for noisy set functions. The value comes from samples that played no part in the choice. */
export function* solveNoisySets(run: Run<IndexSet>, constraint: SetConstraint): Search<IndexSet> {
  const family = new Family(constraint, run.objective.dimension), { random } = run;
  const lead = (set: IndexSet): void => {
    run.best = { answer: set, value: NaN };
    run.report();
  };
  const start = yield* family.randomMember(random), total = noisyEffort(run), closing = run.closingSamples(total);
  lead(start);
  yield* run.stage(
    "successive halving",
    total - closing,
    noisySearch({ family, random, lead, left: () => run.left }, start),
  );
  yield* run.measure(closing);
}
