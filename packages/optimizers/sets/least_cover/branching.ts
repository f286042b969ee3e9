import type { IndexSet } from "@submax/core";
import { REBUILD_WORK } from "./core.ts";
import { countOf, type CoverProblem, listOf, restricted, unmarked } from "./cover_problem.ts";
import type { Part } from "./part.ts";
import { PriceAscent } from "./prices.ts";

/** A node starts from its parent's prices, so it gets few rounds. */
const NODE = { rounds: 40, patience: 4, newest: 0.1, work: 5000 };
/** Sums of costs and bounds are lowered by this share, which covers their rounding. */
const SAFETY = 1e-13;

/** The covers that hold `taken`, which costs `spent`. The names of `problem` are the part's own numbers. */
interface Node {
  readonly problem: CoverProblem;
  readonly prices: Float64Array;
  readonly taken: IndexSet;
  readonly spent: number;
}

/** The coverers that are left of the item that has the fewest. Of such items it takes the dearest. */
function fewestCoverers({ coverers }: CoverProblem, prices: Float64Array, banned: Uint8Array): number[] {
  const { starts, entries } = coverers;
  let hardest = 0;
  let fewest = Infinity;
  for (let item = 0; item < prices.length; item++) {
    let left = 0;
    for (let k = starts[item]; k < starts[item + 1]; k++) left += 1 - banned[entries[k]];
    if (left > fewest || (left === fewest && prices[item] <= prices[hardest])) continue;
    hardest = item;
    fewest = left;
  }
  return Array.from(listOf(coverers, hardest)).filter((element) => !banned[element]);
}

function* explore(part: Part, { problem, prices, taken, spent }: Node): Generator<number, void> {
  if (!prices.length) return part.offer(taken);
  const ascent = new PriceAscent(problem, { ...NODE, prices });
  const hopeless = (extra: number): boolean => part.rulesOut((1 - SAFETY) * (spent + ascent.bound + extra));
  for (let round = 0; round < NODE.rounds && !hopeless(0); round++) {
    ascent.advance(part.toBeat - spent);
    yield ascent.work;
  }
  if (hopeless(0)) return;
  const { reduced } = ascent;
  const banned = new Uint8Array(reduced.length);
  for (let element = 0; element < reduced.length; element++) banned[element] = Number(hopeless(reduced[element]));
  // What the bound gains from the elements that earlier branches have dealt with.
  let forgone = 0;
  for (const element of fewestCoverers(problem, ascent.prices, banned).sort((a, b) => reduced[a] - reduced[b])) {
    if (hopeless(forgone + Math.max(0, reduced[element]))) return;
    banned[element] = 1;
    const covered = new Uint8Array(prices.length);
    for (const item of listOf(problem.items, element)) covered[item] = 1;
    const open = unmarked(covered);
    const rest = restricted(problem, countOf(problem.coverers), unmarked(banned), open);
    yield NODE.work + REBUILD_WORK * problem.items.entries.length;
    yield* explore(part, {
      problem: rest,
      prices: new Float64Array(open.map((item) => ascent.prices[item])),
      taken: [...taken, problem.names[element]],
      spent: spent + problem.costs[element],
    });
    forgone -= Math.min(0, reduced[element]);
  }
}

/** Closes a part by depth-first search over the coverers of an item, with Lagrangian bounds. It yields its work. */
export function* branchAndBound(part: Part, prices: Float64Array): Generator<number, void> {
  const problem = { ...part.problem, names: part.problem.names.map((_, element) => element) };
  yield* explore(part, { problem, prices: prices.slice(), taken: [], spent: 0 });
  part.record(part.toBeat);
}
