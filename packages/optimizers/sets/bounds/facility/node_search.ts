import type { IndexSet, Neighbours, Search } from "@submax/core";
import { sum, takeInOrder } from "@submax/core/internal";
import { PAUSE } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { restricted } from "./lists.ts";
import { offerMaximizer, offerSet } from "./offer_maximizer.ts";
import { type Pace, PriceSearch, roundingAllowance } from "./price_search.ts";

/** A node starts from its parent's prices, and branching gains more than a long search would. */
const PACE: Pace = { first: 2, shrink: 0.5, patience: 5, least: 0.1 };
const MOST_ROUNDS = 60;
/** Values that are not whole are settled within this share, since prices only approach their limit. */
const TOLERANCE = 1e-9;
/** A bound this far under the next whole number is rounded down by the ledger. */
const WHOLE_MARGIN = 0.01;
/** The steps for each open element in a round, and for each entry when lists are restricted. */
const WORK = { perElement: 60, perEntry: 3 };

/** The independent sets that hold all of `fixed`, and otherwise only elements of `open`. */
export interface Node {
  readonly fixed: IndexSet;
  readonly open: IndexSet;
  /** None of these sets is worth more. */
  readonly bound: number;
  /** Prices to start from. */
  readonly prices: Float32Array;
}

/** Bounds and splits the nodes of one branch and bound over a matroid. */
export class NodeSearch {
  /** No set that has been discarded is worth more. */
  discarded = -Infinity;
  readonly #workspace: SetWorkspace;
  readonly #wholeLists: Neighbours;
  #lists: Neighbours;

  constructor(workspace: SetWorkspace, lists: Neighbours) {
    this.#workspace = workspace;
    this.#wholeLists = lists;
    this.#lists = lists;
  }

  /** Drops the entries that none of these nodes needs. */
  narrowTo(nodes: readonly Node[]): void {
    this.#lists = this.#restrict(nodes.flatMap(({ open, fixed }) => [...open, ...fixed]), []);
  }

  /** Whether sets with this bound can be discarded. If so, it notes that they are. */
  discards(bound: number): boolean {
    const { incumbent: { value }, ledger } = this.#workspace;
    if (!(bound <= (ledger.whole ? value + 1 - WHOLE_MARGIN : value * (1 + TOLERANCE)))) return false;
    this.discarded = Math.max(this.discarded, bound);
    return true;
  }

  /** The nodes that hold all of this one's sets, but for those that it discards. */
  *children(node: Node): Search<IndexSet, Node[]> {
    const workspace = this.#workspace;
    const { family, incumbent, effort, ledger, typicalSize } = workspace;
    if (this.discards(node.bound)) return [];
    const tracker = family.tracker(node.fixed);
    const fixed = [...node.fixed];
    let open = node.open.filter((element) => tracker.canAdd(element));
    if (!open.length) return yield* this.#settle(fixed);

    const lists = this.#restrict(open, fixed);
    const search = new PriceSearch(lists, node.prices, family.dimension, PACE);
    const { slopes, promise } = search;
    const vertex = new Float64Array(family.dimension);
    /** For each open element, a bound on the sets that hold it, and one on those that do not. */
    const within = new Float64Array(family.dimension).fill(Infinity);
    const without = within.slice();
    for (let round = 0; round < MOST_ROUNDS && !search.settled; round++) {
      let bound = search.relax();
      open.sort((a, b) => slopes[b] - slopes[a]);
      const basis = takeInOrder(family.tracker(fixed), open);
      workspace.cuts.checkGreedy(() => [...fixed, ...open], open.length);
      vertex.fill(0);
      for (const element of basis) {
        vertex[element] = 1;
        bound += slopes[element];
      }
      if (ledger.whole) bound += roundingAllowance(lists, family.dimension, bound);
      if (this.discards(bound)) return [];
      // In a matroid, the best basis with or without an element is one exchange away from the best of all.
      const lightest = slopes[basis.at(-1)!];
      const runnerUp = slopes[open.find((element) => !vertex[element]) ?? -1] ?? 0;
      for (const i of open) {
        if (vertex[i]) without[i] = Math.min(without[i], bound - slopes[i] + runnerUp);
        else within[i] = Math.min(within[i], bound + slopes[i] - lightest);
      }
      search.step(bound, vertex, incumbent.value);
      if (search.settled || round === MOST_ROUNDS - 1) {
        yield* offerMaximizer(workspace, [...fixed, ...basis], this.#wholeLists);
      }
      if (effort.charge(search.work + (WORK.perElement + family.workPerMember * typicalSize) * open.length)) {
        yield PAUSE;
      }
    }

    const bound = Math.min(node.bound, search.least);
    if (this.discards(bound)) return [];
    const needed = open.filter((element) => this.discards(without[element]));
    const useless = new Set(open.filter((element) => this.discards(within[element])));
    for (const element of needed) {
      if (useless.has(element) || !tracker.canAdd(element)) return [];
      tracker.add(element);
      fixed.push(element);
    }
    open = open.filter((element) => !useless.has(element) && !needed.includes(element) && tracker.canAdd(element));
    if (!open.length) return yield* this.#settle(fixed);

    const prices = Float32Array.from(search.bestPrices);
    const doubt = (element: number): number => Math.abs(promise[element] - 0.5);
    const pivot = open.reduce((best, element) => doubt(element) < doubt(best) ? element : best);
    const rest = open.filter((element) => element !== pivot);
    return [
      { fixed, open: rest, prices, bound: Math.min(bound, without[pivot]) },
      { fixed: [...fixed, pivot], open: rest, prices, bound: Math.min(bound, within[pivot]) },
    ];
  }

  #restrict(open: IndexSet, fixed: IndexSet): Neighbours {
    const { effort, family } = this.#workspace;
    effort.countWork(WORK.perEntry * this.#lists.elements.length);
    return restricted(this.#lists, open, fixed, family.dimension);
  }

  /** A single set is bounded by its own value, which short lists may overstate. */
  *#settle(set: IndexSet): Search<IndexSet, Node[]> {
    const { assignment, effort, incumbent } = this.#workspace;
    const value = sum(assignment!.served(set).best);
    if (effort.charge(set.length * assignment!.cost)) yield PAUSE;
    this.discarded = Math.max(this.discarded, value);
    if (value > incumbent.value) yield* offerSet(this.#workspace, set);
    return [];
  }
}
