import type { IndexSet, Search } from "@submax/core";
import { ascending, range } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { incumbentSolution, type Solution } from "../context.ts";
import type { SetWorkspace } from "../workspace.ts";
import { flipsBlackBox, TEMPERATURE } from "./swaps/flip_annealing.ts";
import { canSearch } from "./when_to_search.ts";

/** How many elements a move drops and adds. Most are single; pairs cross thresholds and keep equalities. */
const MOVES = [[1, 1], [1, 1], [1, 1], [1, 1], [0, 1], [0, 1], [1, 0], [2, 2], [1, 2], [2, 1], [0, 2], [2, 0], [3, 3]];
/** Under an equality most moves are infeasible, and testing one is cheap. */
const TRIES_PER_MOVE = 300;
/** The steps to form a move and test it. */
const WORK = { perTry: 400, perMember: 30 };
/** An episode starts at up to this share of the mean loss of a move, and cools to nothing. */
const HOTTEST = 0.4;
/** An episode's moves: a few for each element. */
const EPISODE = { least: 50, perElement: 4 };
/** It ends after this many episodes in a row with no better answer. */
const PATIENCE = 60;
/** The sweeps over all elements that a cooling by flips needs to gain from the full heat. */
const FULL_COOLING_SWEEPS = 30;

function flipped(set: IndexSet, element: number): IndexSet {
  const at = set.indexOf(element);
  return at < 0 ? [...set, element] : set.toSpliced(at, 1);
}

/** A random feasible set near this one, or nothing if none turned up. */
function neighbour({ family, random, effort }: SetWorkspace, set: IndexSet, pool: IndexSet): IndexSet | undefined {
  for (let attempt = 0; attempt < TRIES_PER_MOVE && pool.length; attempt++) {
    const [drops, adds] = MOVES[random.integer(MOVES.length)];
    const added = Array.from({ length: adds }, () => pool[random.integer(pool.length)]);
    effort.countWork(WORK.perTry + WORK.perMember * set.length);
    if (drops > set.length || added.some((i, k) => set.includes(i) || added.indexOf(i) < k)) continue;
    const moved = [...set];
    for (let k = 0; k < drops; k++) moved.splice(random.integer(moved.length), 1);
    moved.push(...added);
    if (family.contains(moved)) return moved;
  }
}

/** One cooling from the best answer. Says whether any move was feasible. */
function* episode(workspace: SetWorkspace, pool: IndexSet, heat: number): Search<IndexSet, boolean> {
  const { source, random, effort, incumbent, width } = workspace;
  const length = EPISODE.least + EPISODE.perElement * pool.length;
  let current: Solution = incumbentSolution(workspace);
  let meanLoss = 0;
  let losses = 0;
  for (let move = 0; move < length && !effort.exhausted; move += width) {
    const count = Math.min(width, effort.queriesLeft);
    const sets = range(count).map(() => neighbour(workspace, current.set, pool)).filter((set) => set !== undefined);
    if (!sets.length) return move > 0;
    const values = yield* source.valuesOf(sets);
    const value = Math.max(...values);
    const set = sets[values.indexOf(value)];
    incumbent.offer(set, value, undefined, source.tolerance);
    const loss = current.value - value;
    if (loss > 0) meanLoss += (loss - meanLoss) / ++losses;
    const temperature = heat * meanLoss * (1 - move / length) ** 2;
    if (loss <= -temperature * Math.log(1 - random.uniform())) current = { set, value };
    yield PAUSE;
  }
  return true;
}

/** One cooling over single flips, which takes the elements in turn. */
function* flipEpisode(workspace: SetWorkspace, length: number): Search<IndexSet> {
  const { family, source, random, effort, incumbent, width } = workspace;
  const order = random.shuffle([...family.candidates]);
  let current = incumbentSolution(workspace);
  let meanChange = 0;
  for (let move = 0; move < length && !effort.exhausted; move += width) {
    const sets = range(Math.min(width, order.length, effort.queriesLeft))
      .map((k) => flipped(current.set, order[(move + k) % order.length]))
      .filter((set) => set.length < current.set.length || family.contains(set));
    const values = yield* source.valuesOf(sets);
    const value = Math.max(...values);
    const set = sets[values.indexOf(value)];
    effort.countWork(WORK.perMember * width * current.set.length);
    if (!set) continue;
    incumbent.offer(set, value, undefined, source.tolerance);
    meanChange += (Math.abs(current.value - values[0]) - meanChange) / Math.min(move / width + 1, order.length);
    // A short cooling cannot afford to melt what greedy has built.
    const first = TEMPERATURE.first * Math.min(1, Math.sqrt(length / order.length / FULL_COOLING_SWEEPS));
    const temperature = first * meanChange * (1 - move / length);
    // Every query is sorted, which is quick if it is nearly in order.
    if (current.value - value <= -temperature * Math.log(1 - random.uniform())) {
      current = { set: ascending(set), value };
    }
    yield PAUSE;
  }
}

/** Where a function that can fall leaves room for any element, single flips do far more for a query than refills. */
export const flipsByValue: Method<SetWorkspace> = {
  name: "annealing",
  anytime: true,
  applies: (workspace) => canSearch(workspace) && flipsBlackBox(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, incumbent, effort } = workspace;
    let sweeps = FULL_COOLING_SWEEPS;
    for (let failures = 0; failures < PATIENCE && !effort.exhausted;) {
      const { value } = incumbent;
      const length = sweeps * family.candidates.length;
      // What is left after a cooling should be enough for a longer one.
      yield* flipEpisode(workspace, effort.queriesLeft < 3 * length ? effort.queriesLeft : length);
      failures = incumbent.value > value ? 0 : failures + 1;
      if (!failures) sweeps *= 2;
    }
  },
};

/** Simulated annealing on values alone. It assumes nothing, so it serves where the other searches' reasons fail. */
export const annealing: Method<SetWorkspace> = {
  name: "annealing",
  anytime: true,
  applies: (workspace) =>
    (!workspace.ledger.allows(["submodular", "down-closed"]) || !workspace.family.closed) && canSearch(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, ledger, incumbent, effort, random } = workspace;
    // An element that is infeasible alone may be feasible beside others.
    const pool = ledger.allows(["down-closed"]) ? family.candidates : range(family.dimension);
    for (let failures = 0; failures < PATIENCE && !effort.exhausted;) {
      const { value } = incumbent;
      if (!(yield* episode(workspace, pool, failures ? HOTTEST * random.uniform() : 0))) return;
      failures = incumbent.value > value ? 0 : failures + 1;
    }
  },
};
