import type { IndexSet, Search, SetFunction } from "@submax/core";
import { ascending, sum } from "@submax/core/internal";
import { type Observation, SetSurrogate } from "@submax/estimators/internal";
import { fingerprint } from "../../engine/fingerprint.ts";
import { type Pooled, pooled } from "../../engine/measure.ts";
import { PAUSE, type Workspace } from "../../engine/method.ts";
import type { Family } from "../family/family.ts";
import { Proposer } from "./proposer.ts";

/**
 * The first sets are random, and show each element once, or with features every other one. They are at least so many,
 * and at most this share of all.
 */
const DESIGN = { least: 3, share: 0.3, withFeatures: 0.5 };
/** A fitted model grows too sure of itself, so its deviations count for more with each answer per element. */
const BOLDNESS = { first: 1.5, perAnswer: 0.7, most: 3.5 };
/** While the leader stands, up to this share of the searches begin at another of the best sets, to leave its basin. */
const ELSEWHERE = { mostShare: 0.5, best: 0.3 };
/** A set that failed hints that its elements are to be avoided, as if it were at this quantile of the values. */
const FAILED_QUANTILE = 0.2;
/** A set many times the typical size would swamp the kernel's numbers, and says little of the answers. */
const MOST_SIZES = 4;
/** The model is told of this many failed sets at once, and of as many that are under way. */
const MOST_UNANSWERED = 200;
/** It takes about a second to fit so many earlier sets at once. */
export const MOST_EARLIER = 400;

export interface LearnerTools extends Pick<Workspace, "random" | "effort" | "history"> {
  readonly objective: SetFunction;
  readonly family: Family;
  readonly typicalSize: number;
}

/** The elements that have been in several failures, and never in a set that was answered. */
function suspectsAmong(observations: readonly Observation[]): Set<number> {
  const cleared = new Set(observations.flatMap(({ set, vague }) => vague ? [] : set));
  const blamed = observations.flatMap(({ set, vague }) => vague ? set : []).filter((element) => !cleared.has(element));
  const once = new Set<number>();
  return new Set(blamed.filter((element) => once.size === once.add(element).size));
}

/** Bayesian optimization over the feasible sets: it is told of answers, and proposes the next queries. */
export class Learner {
  readonly model: SetSurrogate;
  /** All the work that it has done. */
  work = 0;
  readonly #tools: LearnerTools;
  readonly #proposer: Proposer;
  readonly #design: number;
  /** The places of the observations that could be the answer, the one that is believed best first. */
  readonly #feasible: number[] = [];
  readonly #failed = new Set<string>();
  #levels: Float64Array = new Float64Array(0);

  /** `horizon` is about how many sets it will be told of. */
  constructor(tools: LearnerTools, horizon: number) {
    const { objective: { dimension, noisy, features, monotone }, family, random, typicalSize } = tools;
    const size = Math.max(1, monotone === false ? Math.min(typicalSize, Math.ceil(dimension / 2)) : typicalSize);
    const showingAll = (features ? DESIGN.withFeatures : 1) * family.candidates.length / size;
    this.#tools = tools;
    this.model = new SetSurrogate({ dimension, size, noisy, features, random, costs: family.costs });
    this.#proposer = new Proposer(this.model, tools);
    this.#design = Math.max(DESIGN.least, Math.min(showingAll, DESIGN.share * horizon));
  }

  /** New failures wait until there is a value to compare them with. */
  #learnFailures(): void {
    const { observations } = this.model;
    const failed = this.#tools.history.unanswered<IndexSet>().failed.filter((set) =>
      !this.#failed.has(fingerprint(set))
    );
    if (failed.length && observations.length) {
      const values = observations.map(({ value }) => value).sort((a, b) => a - b);
      const value = values[Math.floor(FAILED_QUANTILE * values.length)];
      for (const set of failed.slice(-MOST_UNANSWERED)) this.model.observe({ set, value, samples: 1, vague: true });
      for (const set of failed) this.#failed.add(fingerprint(set));
    }
    if (this.#failed.size) this.#proposer.suspects = suspectsAmong(observations);
  }

  /** Learns these answers, and the failures that are new to it. */
  *tell(answers: readonly Pooled<IndexSet>[]): Search<never> {
    const { family, effort, typicalSize, history } = this.#tools;
    this.work -= effort.used.work;
    for (const { query: set, ...answer } of answers) {
      if (history.hasFailed(set) || set.length > MOST_SIZES * Math.max(1, typicalSize)) continue;
      if (family.contains(set)) this.#feasible.push(this.model.observations.length);
      this.model.observe({ set, ...answer });
      if (effort.charge(this.model.takeWork())) yield PAUSE;
    }
    this.#learnFailures();
    for (const _ of this.model.observations.length ? this.model.fit() : []) {
      if (effort.charge(this.model.takeWork())) yield PAUSE;
    }
    const levels = this.model.smoothed();
    this.#feasible.sort((a, b) => levels[b] - levels[a]);
    this.#levels = levels;
    this.work += effort.used.work;
  }

  /** The feasible set among the observed that is believed best, with its level on the model's scale. */
  leader(): { set: IndexSet; level: number } | undefined {
    const [best] = this.#feasible;
    return best === undefined ? undefined : { set: this.model.observations[best].set, level: this.#levels[best] };
  }

  #start(): IndexSet {
    const { random, family } = this.#tools;
    const { observations } = this.model;
    const standing = (observations.length - this.#feasible[0]) / family.candidates.length;
    const elsewhere = random.uniform() < Math.min(ELSEWHERE.mostShare, standing);
    const rank = elsewhere ? Math.floor(ELSEWHERE.best * random.uniform() * this.#feasible.length) : 0;
    return observations[this.#feasible[rank]].set;
  }

  /** The feasible set that is believed best, though it may not have been asked about. Exact answers are left out. */
  *likeliestBest(): Search<never, IndexSet | undefined> {
    const leader = this.leader();
    return leader && (yield* this.#proposer.likeliestBest(leader.set));
  }

  /**
   * Up to `count` different sets to ask about next, for so many samples each. In the `last` batch there is nothing left
   * to learn for, so that opens with the likeliest best.
   */
  *propose(count: number, samples: number, last: boolean): Search<never, IndexSet[]> {
    const { effort, family, history } = this.#tools;
    const proposer = this.#proposer;
    const leader = this.leader();
    const sets: IndexSet[] = [];
    const answers = sum(this.model.observations.map(({ samples }) => samples)) / family.candidates.length;
    const boldness = Math.min(BOLDNESS.most, BOLDNESS.first + BOLDNESS.perAnswer * answers);
    let level = leader?.level ?? 0;
    this.work -= effort.used.work;
    const suppose = (set: IndexSet): void => {
      if (leader) level = Math.max(level, this.model.around(set, 0).here.mean);
      this.model.suppose(set, samples);
    };
    const { pending } = history.unanswered<IndexSet>();
    for (const set of pending) proposer.barred.add(fingerprint(set));
    for (const set of pending.slice(-MOST_UNANSWERED)) suppose(set);
    while (sets.length < count) {
      const designing = !last && this.model.observations.length + pending.length + sets.length < this.#design;
      let set = designing ? proposer.unexplored() : undefined;
      if (last && !sets.length) set = yield* this.likeliestBest();
      set ??= (leader && (yield* proposer.mostPromising(this.#start(), level, boldness))) ?? proposer.unexplored();
      if (!set) break;
      sets.push(ascending(set));
      proposer.barred.add(fingerprint(set));
      if (sets.length === count) break;
      suppose(set);
      if (effort.charge(this.model.takeWork())) yield PAUSE;
    }
    proposer.barred.clear();
    this.work += effort.used.work;
    return sets;
  }
}

/** A learner that knows the answers so far, or `most` of them: the best, and a sample of the others for contrast. */
export function* informed(tools: LearnerTools, most: number, toCome: number): Search<never, Learner> {
  const known = pooled(tools.history.trials<IndexSet>());
  if (known.length > most) {
    const others = known.sort((a, b) => b.value - a.value).splice(most / 2);
    known.push(...tools.random.shuffle(others).slice(0, most / 2));
  }
  const learner = new Learner(tools, known.length + toCome);
  yield* learner.tell(known);
  return learner;
}
