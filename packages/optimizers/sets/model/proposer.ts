import type { IndexSet, Random, Search, SetFunction } from "@submax/core";
import { takeInOrder } from "@submax/core/internal";
import type { Guess, SetSurrogate } from "@submax/estimators/internal";
import type { Effort } from "../../engine/effort.ts";
import { fingerprint } from "../../engine/fingerprint.ts";
import { PAUSE } from "../../engine/method.ts";
import type { Family } from "../family/family.ts";
import type { History } from "../../engine/history.ts";

/** The search stays near the best set: so many sweeps over its members, and one once the answers are many. */
const TRUST = { sweeps: 2, fewerAfter: 150, mostMembers: 16 };
/** A large ground set is narrowed to its most promising elements and some random ones. */
const SHORTLIST = { promising: 128, random: 128 };
/** Under costs, the share of moves that drop a second member, and that refill by gain per cost. */
const WITH_COSTS = { secondDrop: 0.4, perCost: 0.6, leastCost: 1e-9 };
/** A random set is drawn this often before the feasible ones are taken to be used up. */
const MOST_DRAWS = 30;
/** In place of a member, it makes a move an addition. */
const NOBODY = -1;

/** How good a set is to ask about. */
type Score = (guess: Guess) => number;

/** The logarithm of E[max(0, Z + z)] for a standard normal Z, by Abramowitz and Stegun's 26.2.16. */
function logExcess(z: number): number {
  const far = Math.abs(z);
  const t = 1 / (1 + 0.33267 * far);
  const density = 0.39894228;
  // Past two deviations the approximation cancels, and the asymptote takes over.
  const tail = far < 2
    ? density - far * density * t * (0.4361836 + t * (0.937298 * t - 0.1201676))
    : 0.95 * density / (far * far + 2);
  return z < 0 ? Math.log(tail) - far * far / 2 : Math.log(z + tail * Math.exp(-far * far / 2));
}

function improvementOver(level: number, boldness: number): Score {
  return ({ mean, deviation }) => {
    const spread = boldness * deviation + 1e-9;
    return Math.log(spread) + logExcess((mean - level) / spread);
  };
}

export interface ProposerTools {
  readonly family: Family;
  readonly random: Random;
  readonly effort: Effort;
  readonly history: History;
  readonly objective: Pick<SetFunction, "noisy" | "monotone">;
}

/** Finds the feasible sets that are most worth asking about, by local search on a surrogate. */
export class Proposer {
  /** The fingerprints of further sets that are not to be proposed, besides those with an exact value or a failure. */
  readonly barred = new Set<string>();
  /** The elements that seem to make a query fail. */
  suspects: ReadonlySet<number> = new Set();
  readonly #model: SetSurrogate;
  readonly #tools: ProposerTools;

  constructor(model: SetSurrogate, tools: ProposerTools) {
    this.#model = model;
    this.#tools = tools;
  }

  #candidates(): IndexSet {
    const { candidates } = this.#tools.family;
    return this.suspects.size ? candidates.filter((element) => !this.suspects.has(element)) : candidates;
  }

  #admits(set: IndexSet): boolean {
    const { family, history, objective } = this.#tools;
    if (this.barred.has(fingerprint(set)) || history.hasFailed(set)) return false;
    return (objective.noisy || history.valueAt(set) === undefined) && family.contains(set);
  }

  /** A random full set of the elements that have been seen least. */
  unexplored(): IndexSet | undefined {
    const { family, random, effort, objective } = this.#tools;
    const mayFall = objective.monotone === false;
    for (let draw = 0; draw < MOST_DRAWS; draw++) {
      const order = random.shuffle([...draw ? family.candidates : this.#candidates()]);
      if (!draw) order.sort((a, b) => this.#model.timesSeen(a) - this.#model.timesSeen(b));
      const full = takeInOrder(family.tracker(), order);
      effort.countWork((100 + family.workPerMember * full.length) * order.length);
      // Where more may be worse, the best sets leave elements out.
      const set = mayFall && 2 * full.length > order.length ? full.filter(() => random.uniform() < 0.5) : full;
      if (this.#admits(set)) return set;
    }
  }

  #shortlist(): IndexSet {
    const { random, effort } = this.#tools;
    const candidates = this.#candidates();
    if (candidates.length <= SHORTLIST.promising + SHORTLIST.random) return candidates;
    const worths = this.#model.worths();
    const seen = candidates.filter((element) => worths[element] > 0).sort((a, b) => worths[b] - worths[a]);
    const drawn = Array.from({ length: SHORTLIST.random }, () => candidates[random.integer(candidates.length)]);
    effort.countWork(10 * candidates.length + 100 * seen.length);
    return [...new Set([...seen.slice(0, SHORTLIST.promising), ...drawn])];
  }

  /** The sets on the way as `rest` is filled up again, each with its score. */
  *#refilled(rest: IndexSet, pool: IndexSet, score: Score): Generator<[IndexSet, number]> {
    const { family, random, effort, objective } = this.#tools;
    const mayFall = objective.monotone === false;
    const costs = random.uniform() < WITH_COSTS.perCost ? family.costs : undefined;
    const tracker = family.tracker(rest);
    const members = new Set(rest);
    // Without costs, one element makes room for one, and later sweeps use any further room.
    for (let added = 0; family.costs || !added; added++) {
      const set = [...members];
      const fitting = pool.filter((element) => !members.has(element) && tracker.canAdd(element));
      effort.countWork((20 + family.workPerMember * set.length) * pool.length);
      if (!fitting.length && !mayFall) return;
      const around = this.#model.around(set, fitting.length);
      const here = score(around.here);
      if (mayFall && !added) yield [set, here];
      let best: { element: number; rank: number; score: number } | undefined;
      for (const element of fitting) {
        const reached = score(around.with(element));
        const rank = costs ? (reached - here) / Math.max(WITH_COSTS.leastCost, costs[element]) : reached;
        if (best && rank <= best.rank) continue;
        if (family.costs || this.#admits([...set, element])) best = { element, rank, score: reached };
      }
      if (!best) return;
      members.add(best.element);
      tracker.add(best.element);
      yield [[...members], best.score];
    }
  }

  *#climb(start: IndexSet, score: Score): Search<never, IndexSet | undefined> {
    const { family, random, effort } = this.#tools;
    const pool = this.#shortlist();
    let set = start;
    let best = this.#admits(start) ? score(this.#model.around(start, 0).here) : -Infinity;
    const sweeps = this.#model.observations.length < TRUST.fewerAfter ? TRUST.sweeps : 1;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const before = set;
      for (const member of [NOBODY, ...random.shuffle([...set]).slice(0, TRUST.mostMembers)]) {
        const rest = set.filter((element) => element !== member);
        if (family.costs && random.uniform() < WITH_COSTS.secondDrop) rest.splice(random.integer(set.length || 1), 1);
        for (const [moved, reached] of this.#refilled(rest, pool, score)) {
          if (!(reached > best) || !this.#admits(moved)) continue;
          set = moved;
          best = reached;
        }
        if (effort.charge(this.#model.takeWork())) yield PAUSE;
      }
      if (set === before) break;
    }
    return best > -Infinity ? set : undefined;
  }

  /** The set near `start` that is expected to beat `level` by the most, with deviations times `boldness`. */
  mostPromising(start: IndexSet, level: number, boldness: number): Search<never, IndexSet | undefined> {
    return this.#climb(start, improvementOver(level, boldness));
  }

  /** The set near `start` that is believed to be the best. */
  likeliestBest(start: IndexSet): Search<never, IndexSet | undefined> {
    return this.#climb(start, ({ mean }) => mean);
  }
}
