import type { IndexSet, Random, Search, SetConstraint } from "@submax/core";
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

const GREEDY_SHARE = 0.3;
const FINAL_SHARE = 0.15;

/** Greedy and remove-and-refill search in which every choice is a race. */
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

  /** Adds elements until none fits, with about `queries` for each of `picks` picks. */
  *#grow(set: IndexSet, queries: number, picks: number, thrifty: boolean): Search<IndexSet, Arm> {
    const context = this.#context, samples = this.#samples, costs = thrifty ? context.family.costs : undefined;
    const end = context.left() - queries, first = set.length;
    for (let options = this.#additions(set); options.length; options = this.#additions(set)) {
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

  *run(start: IndexSet): Search<IndexSet> {
    const context = this.#context, { family, random } = context, samples = this.#samples, total = context.left();
    const size = Math.max(1, start.length), starts = family.closed ? [] : [samples.arm(start)];
    const variants = family.costs ? [true, false] : [false];
    for (const thrifty of variants) {
      const arm = yield* this.#grow([], GREEDY_SHARE * total / variants.length, size, thrifty);
      if (family.contains(arm.set)) starts.push(arm), context.lead(arm.set);
    }
    let current = starts.length > 1 ? yield* samples.race(starts, context.left() / 20) : starts[0];
    const finalists = new Set([current]), floor = FINAL_SHARE * total;
    for (let sweep = 0, sweeps = 3; sweep < sweeps && current.set.length; sweep++) {
      const order = random.shuffle([...current.set]), perSweep = (context.left() - floor) / (sweeps - sweep);
      for (const element of order) {
        const budget = perSweep / order.length;
        if (budget < 4 || !current.set.includes(element)) continue;
        const rest = current.set.filter((other) => other !== element);
        const rivals = family.matroid
          ? this.#additions(rest).slice(0, budget).map((i) => samples.arm([...rest, i]))
          : [yield* this.#grow(rest, 0.7 * budget, 1.5, random.uniform() < 0.5)].filter((arm) =>
            family.contains(arm.set)
          );
        current = yield* samples.race([...new Set([current, ...rivals])], family.matroid ? budget : 0.3 * budget);
        finalists.add(current);
        context.lead(current.set);
      }
    }
    context.lead((yield* samples.race([...finalists].reverse(), context.left())).set);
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
