import type { IndexSet, Nearby, Search } from "@submax/core";
import { clamp, takeInOrder } from "@submax/core/internal";
import type { Method } from "../../../engine/method.ts";
import type { Family } from "../../family/family.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { charged, offerAppraised } from "./appraisal.ts";
import { descend, fill } from "./graph_search.ts";
import { byElement, GraphState } from "./graph_state.ts";
import { Moves } from "./moves.ts";

/** The candidates from the middle of each member's rows. Few members can afford more each. */
const CENTRAL = { perMember: 6, least: 300 };
/** With no more rows than this for each member, the graph has them all as candidates. */
const DENSE_ROWS_PER_MEMBER = 16;
/** Such small clusters have many near ties. Early swaps may lose these shares of a row's mean shortfall. */
const SLACKS = [0.1, 0.08, 0.06, 0.04, 0.02, 0.01];
/** Those passes win a thousandth, which does not repay them on a graph of more entries than this. */
const MOST_LOOSENED = 5e6;
/** Rounds end once one wins too little of the shortfall for its work. A time limit is there to be used. */
const WORTH_A_ROUND = { perStep: 1.5e-11, least: 0.001, most: 0.03, openEnded: 0.0005 };
const MOST_ROUNDS = { usual: 8, openEnded: 12 };

/** Whether the constraint is no more than a number of elements. */
function onlyCounts({ parts, rows, costs }: Family): boolean {
  return parts.length === 1 && rows.length === 1 && !costs;
}

/** A random full set that holds `base`. Under costs, cheap elements are likelier. */
function randomFull({ family, random }: SetWorkspace, base: IndexSet): number[] {
  const { costs } = family;
  const held = new Set(base);
  const order = random.shuffle(family.candidates.filter((element) => !held.has(element)));
  const keys = costs?.map((cost) => cost * random.uniform());
  if (keys) order.sort((a, b) => keys[a] - keys[b]);
  return [...base, ...takeInOrder(family.tracker(base), order)];
}

/** Each member gives way to the most central of its rows that the constraint allows, and that costs no more. */
function centred({ family }: SetWorkspace, set: IndexSet, central: Int32Array): number[] {
  const { costs } = family;
  const moves = new Moves(family, set);
  const each = central.length / set.length;
  for (const [place, member] of set.entries()) {
    const better = central.subarray(each * place, each * (place + 1)).find((element) =>
      element === member || moves.canSwap(member, element) && !(costs && costs[element] > costs[member])
    );
    if (better === undefined) continue;
    moves.remove(member);
    moves.add(better);
  }
  return [...moves.members];
}

/** Greedy and swaps on the graph around a set. Returns where they end, and the share of the shortfall that they won. */
function* round(
  workspace: SetWorkspace,
  nearby: Nearby,
  { set, base, candidates }: Record<"set" | "base" | "candidates", IndexSet>,
): Generator<number, { set: number[]; gain: number }> {
  const { family, random } = workspace;
  const graph = yield* nearby.graph(set, candidates, random);
  const served = yield* byElement(graph, family.dimension);
  const pool = random.shuffle(family.candidates.filter((i) => served.starts[i] < served.starts[i + 1]));
  let moves = new Moves(family, set);
  let state = new GraphState(graph, served, set);
  const before = state.value;
  if (!onlyCounts(family)) {
    // No swap trades one dear element for several cheap ones, or makes room in a full group.
    const anew = { moves: new Moves(family, base), state: new GraphState(graph, served, base) };
    yield* fill(anew.state, anew.moves, pool, family.costs);
    if (anew.state.value > before) ({ moves, state } = anew);
  }
  const { shortfall, starts } = graph;
  const loosened = candidates === family.candidates && served.gains.length <= MOST_LOOSENED;
  const slacks = loosened ? SLACKS.map((slack) => slack * shortfall / starts.length) : [];
  yield* descend(state, moves, pool, { shortfall, slacks });
  yield* fill(state, moves, pool, family.costs);
  return { set: [...moves.members], gain: (state.value - before) / graph.shortfall };
}

/**
 * For a large table: a random full set at once, then the middles of its clusters, then swaps on neighbour graphs. Time
 * and memory are near linear in the rows, however many are chosen.
 *
 * In each round, every row lists a few dozen near candidates: central rows and badly served ones. Only valuing an
 * answer counts as a query. Greedy's guarantee does not hold here. Sparse features and separate rows to represent have
 * no such graph, and get `sampleGreedy`.
 */
export const nearbySearch: Method<SetWorkspace> = {
  name: "swaps among near rows",
  applies: ({ scale }) => !!scale().nearby,
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { family, incumbent, effort, random } = workspace;
    const nearby = workspace.scale().nearby!;
    const base = family.closed ? [] : incumbent.answer();
    let set = randomFull(workspace, base);
    if (!set.length) return;
    if (Number.isNaN(incumbent.value)) incumbent.lead(set);
    const dense = (): boolean => family.dimension <= DENSE_ROWS_PER_MEMBER * set.length;
    const central = (stage: Parameters<Nearby["central"]>[2]): Search<never, Int32Array> => {
      const count = Math.max(CENTRAL.perMember, Math.ceil(CENTRAL.least / set.length));
      return charged(effort, nearby.central(set, count, stage, random));
    };
    let middles = yield* central("rough");
    set = centred(workspace, set, middles);
    yield* offerAppraised(workspace, set);
    if (!dense()) {
      middles = yield* central("settled");
      set = centred(workspace, set, middles);
      // The last query is for the swaps.
      if (effort.queriesLeft > 1) yield* offerAppraised(workspace, set);
    }

    const rounds = effort.openEnded ? MOST_ROUNDS.openEnded : MOST_ROUNDS.usual;
    const plain = onlyCounts(family);
    for (let done = 0; done < rounds && effort.queriesLeft >= 1; done++) {
      const workBefore = effort.used.work;
      if (done && !dense()) middles = yield* central("fine");
      // A random feasible set reaches the small groups and the cheap elements.
      const others = plain ? [] : randomFull(workspace, []);
      const candidates = dense() ? family.candidates : [...middles.filter((element) => element >= 0), ...others];
      const found = yield* charged(effort, round(workspace, nearby, { set, base, candidates }));
      set = found.set;
      yield* offerAppraised(workspace, set);
      const { perStep, least, most, openEnded } = WORTH_A_ROUND;
      const wanted = effort.openEnded ? openEnded : clamp(perStep * (effort.used.work - workBefore), least, most);
      if (!(found.gain > (done ? wanted : least))) return;
      // Where all rows were candidates, another round has little new to see.
      if (dense() && plain && !effort.openEnded) return;
    }
  },
};
