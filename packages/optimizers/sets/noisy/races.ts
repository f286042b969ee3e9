import type { IndexSet, Search } from "@submax/core";
import type { Workspace } from "../../engine/method.ts";
import type { Family } from "../family/family.ts";
import { type Estimate, GainEstimates, pooled } from "./gain_estimates.ts";
import { type Arm, Samples } from "./samples.ts";

/** The one stage that users see for all the methods that race sets. */
export const RACING_STAGE = "successive halving";

/** Every gain subtracts the base set's mean, so that gets a share of a pick's queries, up to so many square roots. */
const BASELINE_SHARE = 1 / 8;
const BASELINE_ROOTS = 2;
/** Elements enter a race in the order of their estimated gain plus this many standard errors. */
const OPTIMISM = 1;
/** Stands in for a cost of 0, so that free elements rank first and among themselves by gain. */
const LEAST_COST = 1e-12;

/** What the methods that race sets need, whether the problem is over sets or over points. */
export interface RaceWorkspace extends Pick<Workspace, "random" | "effort"> {
  readonly races: Races;
}

type Tools = Pick<Workspace, "random" | "effort" | "objective">;

/** How to fill a set. */
export interface Growth {
  /** The queries for all the picks. */
  readonly queries: number;
  /** How many picks to expect. */
  readonly picks: number;
  /** Whether to rank by gain per cost, where there are costs. */
  readonly perCost: boolean;
  /** An element to take only if nothing else fits. */
  readonly avoid?: number;
}

/** What the races of one run have learned, and the steps that their methods share. */
export class Races {
  readonly family: Family;
  readonly samples: Samples;
  /** A random feasible set. */
  readonly start: IndexSet;
  /** The size of `start`, as a guess at the answer's. */
  readonly size: number;
  /** The sets that have led, the earliest first. */
  readonly finalists = new Set<Arm>();
  /** Decides who enters a race that cannot take everyone, and counts beside the race's own samples. */
  readonly gains: GainEstimates;
  readonly #tools: Tools;
  readonly #onLead: (set: IndexSet) => void;
  #leader: Arm;

  constructor(
    tools: Tools,
    family: Family,
    start: IndexSet,
    onLead: (set: IndexSet) => void,
  ) {
    this.family = family;
    this.samples = new Samples(family.dimension);
    this.start = start;
    this.size = Math.max(1, start.length);
    this.#tools = tools;
    this.#onLead = onLead;
    this.gains = new GainEstimates(family.dimension);
    this.#leader = this.samples.arm(start);
  }

  /** The feasible set that now looks best. */
  get leader(): Arm {
    return this.#leader;
  }

  lead(arm: Arm): void {
    this.#leader = arm;
    this.finalists.add(arm);
    this.#onLead(arm.set);
  }

  /** Makes a set the answer for now, without entering it in the final race. */
  show(set: IndexSet): void {
    this.#onLead(set);
  }

  /** Whether the function may be asked about this set. */
  mayAsk(set: IndexSet): boolean {
    return !this.#tools.objective.feasibleOnly || this.family.contains(set);
  }

  costOf(element: number): number {
    return Math.max(LEAST_COST, this.family.costs?.[element] ?? 1);
  }

  /** The elements that fit into a set, the untried and the most promising first. */
  #additions(set: IndexSet, perCost: boolean): number[] {
    const tracker = this.family.tracker(set);
    const members = new Set(set);
    const fitting = this.family.candidates.filter((i) => !members.has(i) && tracker.canAdd(i));
    const hopes = new Float64Array(this.family.dimension);
    for (const i of fitting) {
      const { mean, variance } = this.gains.of(i);
      hopes[i] = (mean + OPTIMISM * Math.sqrt(variance)) / (perCost ? this.costOf(i) : 1);
    }
    return this.#tools.random.shuffle(fitting).sort((a, b) => hopes[b] - hopes[a] || 0);
  }

  /** Adds the winner of a race until nothing fits. */
  *grow(from: IndexSet, { queries, picks, perCost, avoid }: Growth): Search<IndexSet, Arm> {
    const { effort } = this.#tools;
    const leftAtEnd = effort.queriesLeft - queries;
    const set = [...from];
    while (true) {
      const fitting = this.#additions(set, perCost);
      if (!fitting.length) return this.samples.arm(set);
      const wanted = fitting.length > 1 ? fitting.filter((i) => i !== avoid) : fitting;
      const askable = wanted.filter((i) => this.mayAsk([...set, i]));
      if (!askable.length && this.mayAsk(set)) return this.samples.arm(set);
      // Short of a minimum, a set that may not be asked about grows by what is known.
      const options = askable.length ? askable : wanted.slice(0, 1);
      const picksLeft = Math.max(1, picks - (set.length - from.length));
      const forPick = Math.min(effort.queriesLeft, (effort.queriesLeft - leftAtEnd) / picksLeft);
      set.push(yield* this.#pick(set, options, forPick, perCost));
    }
  }

  *#pick(set: IndexSet, options: readonly number[], queries: number, perCost: boolean): Search<IndexSet, number> {
    if (queries < 2 || options.length < 2) return options[0];
    const { samples, gains } = this;
    const seesBase = this.mayAsk(set);
    const base = samples.arm(set);
    const elementOf = new Map(options.slice(0, queries).map((i) => [samples.arm([...set, i]), i]));
    if (!seesBase) return elementOf.get(yield* samples.race([...elementOf.keys()], queries))!;
    const baseline = Math.ceil(Math.min(BASELINE_SHARE * queries, BASELINE_ROOTS * Math.sqrt(queries)));
    yield* samples.pull(new Array<Arm>(baseline).fill(base));
    const belief = (arm: Arm): Estimate => pooled(gains.of(elementOf.get(arm)!), samples.difference(arm, base));
    const score = (arm: Arm): number => belief(arm).mean / (perCost ? this.costOf(elementOf.get(arm)!) : 1);
    const winner = yield* samples.race([...elementOf.keys()], queries - baseline, score);
    const sampled = [...elementOf].filter(([arm]) => arm.count > 0);
    gains.learn(new Map(sampled.map(([arm, element]) => [element, samples.difference(arm, base)])), 1 / this.size);
    return elementOf.get(winner)!;
  }
}
