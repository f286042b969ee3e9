import type { IndexSet, Search, SetFunction } from "@submax/core";
import { ascending, sum } from "@submax/core/internal";
import { type Observation, SetSurrogate } from "@submax/estimators/internal";
import { fingerprint } from "../../engine/fingerprint.ts";
import type { Trial } from "../../engine/history.ts";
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
/** A set many times the typical size would swamp the kernel's numbers, and says little of the answers. */
const MOST_SIZES = 4;

export interface LearnerTools extends Pick<Workspace, "random" | "effort" | "history"> {
  readonly objective: SetFunction;
  readonly family: Family;
  readonly typicalSize: number;
}

/** One observation for each set among the trials. */
export function pooled(trials: readonly Trial<IndexSet>[]): Observation[] {
  const bySet = new Map<string, Trial<IndexSet>[]>();
  for (const trial of trials) {
    const key = fingerprint(trial.query);
    if (!bySet.get(key)?.push(trial)) bySet.set(key, [trial]);
  }
  return Array.from(bySet.values(), (same) => {
    const samples = same.length;
    const variance = sum(same.map(({ standardError = NaN }) => standardError ** 2));
    const standardError = Number.isNaN(variance) ? undefined : Math.sqrt(variance) / samples;
    return { set: same[0].query, value: sum(same.map(({ value }) => value)) / samples, samples, standardError };
  });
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
  #levels: Float64Array = new Float64Array(0);

  /** `horizon` is about how many sets it will be told of. */
  constructor(tools: LearnerTools, horizon: number) {
    const { objective: { dimension, noisy, features, monotone }, family, random, typicalSize } = tools;
    const size = Math.max(1, monotone === false ? Math.min(typicalSize, Math.ceil(dimension / 2)) : typicalSize);
    const showingAll = (features ? DESIGN.withFeatures : 1) * family.candidates.length / size;
    this.#tools = tools;
    this.model = new SetSurrogate({ dimension, size, noisy, features, random, costs: family.costs });
    this.#proposer = new Proposer(this.model, { ...tools, mayFall: monotone === false });
    this.#design = Math.max(DESIGN.least, Math.min(showingAll, DESIGN.share * horizon));
  }

  *tell(observations: readonly Observation[]): Search<never> {
    const { objective, family, effort, typicalSize } = this.#tools;
    this.work -= effort.used.work;
    for (const observation of observations) {
      if (observation.set.length > MOST_SIZES * Math.max(1, typicalSize)) continue;
      if (family.contains(observation.set)) this.#feasible.push(this.model.observations.length);
      if (!objective.noisy) this.#proposer.barred.add(fingerprint(observation.set));
      this.model.observe(observation);
      if (effort.charge(this.model.takeWork())) yield PAUSE;
    }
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
    const { effort, objective, family } = this.#tools;
    const proposer = this.#proposer;
    const leader = this.leader();
    const sets: IndexSet[] = [];
    const answers = sum(this.model.observations.map(({ samples }) => samples)) / family.candidates.length;
    const boldness = Math.min(BOLDNESS.most, BOLDNESS.first + BOLDNESS.perAnswer * answers);
    let level = leader?.level ?? 0;
    this.work -= effort.used.work;
    while (sets.length < count) {
      const designing = !last && this.model.observations.length + sets.length < this.#design;
      let set = designing ? proposer.unexplored() : undefined;
      if (last && !sets.length) set = yield* this.likeliestBest();
      set ??= (leader && (yield* proposer.mostPromising(this.#start(), level, boldness))) ?? proposer.unexplored();
      if (!set) break;
      sets.push(ascending(set));
      proposer.barred.add(fingerprint(set));
      if (sets.length === count) break;
      if (leader) level = Math.max(level, this.model.around(set, 0).here.mean);
      this.model.suppose(set, samples);
      if (effort.charge(this.model.takeWork())) yield PAUSE;
    }
    if (objective.noisy) proposer.barred.clear();
    this.work += effort.used.work;
    return sets;
  }
}
