import type { IndexSet, Search } from "@submax/core";
import { clamp, sum } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import { type Races, type RaceWorkspace, RACING_STAGE } from "./races.ts";
import type { Arm } from "./samples.ts";

/** Nearly all: the final race needs little, because its sets have been sampled already. */
const PRIORITY = 0.9;
/** A swap's samples of each candidate: many rough races find more than a few careful ones. */
const SAMPLES_PER_CANDIDATE = 1.5;
/** Sweeps over the set: enough to undo an unlucky swap, and not so many that a large budget goes on rough races. */
const SWEEPS = { least: 3, most: 40 };
/** The share of a swap's queries that settles whether a regrown set beats the leader. */
const DUEL_SHARE = 0.3;
/** A rival that was expected to lose must win by this many standard errors. */
const SURPRISE = 2;
/** Under a knapsack, dropping one element makes room for one or two. */
const PICKS_PER_REFILL = 1.5;
/** A kick drops more than a swap can, and few enough to keep most of the set. */
const KICK = { least: 2, most: 3 };
/** With fewer queries than this, a race is a coin toss. */
const SMALLEST_RACE = 4;
/** After this many sweeps that had nothing to ask, the constraint leaves no choice. */
const MOST_IDLE_SWEEPS = 3;

/** The better of the leader and a rival. What is believed of the elements' gains may put the burden on the rival. */
function* duel(races: Races, rival: Arm, queries: number): Search<IndexSet, Arm> {
  const { leader, samples, gains } = races;
  if (rival === leader || !races.family.contains(rival.set)) return leader;
  if ((yield* samples.race([leader, rival], queries)) === leader) return leader;
  const worth = ({ set }: Arm): number => sum(set.map((i) => gains.of(i).mean));
  const { mean, variance } = samples.difference(rival, leader);
  return worth(rival) >= worth(leader) || mean >= SURPRISE * Math.sqrt(variance) ? rival : leader;
}

/** The best of the leader and what can take the place of its `element`. */
function* swap({ races, random }: RaceWorkspace, element: number, queries: number): Search<IndexSet, Arm> {
  const rest = races.leader.set.filter((other) => other !== element);
  const picks = races.family.matroid ? 1 : PICKS_PER_REFILL;
  const rival = yield* races.grow(rest, {
    queries: (1 - DUEL_SHARE) * queries,
    picks,
    perCost: random.uniform() < 0.5,
  });
  return yield* duel(races, rival, DUEL_SHARE * queries);
}

/** Leaves a local optimum by replacing several elements, with `queries` for each. */
function* kick({ races, random }: RaceWorkspace, queries: number): Search<IndexSet, Arm> {
  const picks = KICK.least + random.integer(KICK.most - KICK.least + 1);
  const order = random.shuffle([...races.leader.set]);
  const perCost = random.uniform() < 0.5;
  const rival = yield* races.grow(order.slice(picks), { queries: picks * queries, picks, perCost, avoid: order[0] });
  return yield* duel(races, rival, DUEL_SHARE * queries);
}

/** Local search in which each element in turn races against what could replace it, with a kick when none loses. */
export const racedSwaps: Method<RaceWorkspace> = {
  name: RACING_STAGE,
  priority: PRIORITY,
  applies: ({ races }) => races.leader.set.length > 0,
  *search(workspace) {
    const { races, effort, random } = workspace;
    const perElement = effort.queriesLeft / races.size;
    const wanted = SAMPLES_PER_CANDIDATE * races.family.candidates.length;
    const perSwap = clamp(wanted, perElement / SWEEPS.most, perElement / SWEEPS.least);
    let waiting: number[] = [];
    let unchangedMoves = 0;
    let idleMoves = 0;
    while (races.leader.set.length > 0 && idleMoves < MOST_IDLE_SWEEPS * races.size) {
      const { leader } = races;
      const left = effort.queriesLeft;
      if (Math.min(left, perSwap) < SMALLEST_RACE) return;
      const stuck = unchangedMoves >= leader.set.length && idleMoves === 0;
      if (stuck && left > (KICK.most + 1) * perSwap) {
        races.lead(yield* kick(workspace, perSwap));
      } else {
        waiting = waiting.filter((element) => leader.set.includes(element));
        if (!waiting.length) waiting = random.shuffle([...leader.set]);
        races.lead(yield* swap(workspace, waiting.pop()!, Math.min(left, perSwap)));
      }
      unchangedMoves = races.leader === leader ? unchangedMoves + 1 : 0;
      idleMoves = effort.queriesLeft === left ? idleMoves + 1 : 0;
    }
  },
};
