import type { ConcaveRelaxation, IndexSet, Search } from "@submax/core";
import { indicator, sum, takeInOrder } from "@submax/core/internal";
import { type Method, PAUSE } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { offerSet } from "../facility/offer_maximizer.ts";
import { FrankWolfe, oracleWork } from "./frank_wolfe.ts";

/** About a second. It is extended while the gap keeps closing. */
const WORK = 1e9;
/** A node starts near its parent's maximum. After `least` steps it is split as soon as it is clear that it must be. */
const STEPS = { least: 6, most: 30 };
/** It ends when the waiting nodes hold this many coordinates, some 200 MB with their lists. */
const MOST_COORDINATES = 1e7;

/** The independent sets that hold all of `fixed`, and otherwise only elements of `open`. */
interface Node {
  readonly fixed: IndexSet;
  readonly open: IndexSet;
  /** None of these sets is worth more. */
  readonly bound: number;
  /** Where its parent's relaxation was highest. */
  readonly x: Float64Array;
}

/** What a node's tangents prove: of all its sets, and for each open element of those with it and those without. */
interface Bounds {
  bound: number;
  readonly within: Float64Array;
  readonly without: Float64Array;
  x: Float64Array;
}

/** The parent's point, moved onto the node's face. Any point gives valid tangents, so it need not be quite feasible. */
function startOf({ fixed, open, x }: Node): Float64Array {
  const start = indicator(fixed, x.length);
  const scale = Math.max(0, sum(x) - fixed.length) / sum(open.map((i) => x[i])) || 0;
  for (const i of open) start[i] = Math.min(1, x[i] * Math.min(1, scale));
  return start;
}

function* boundsOf(workspace: SetWorkspace, relaxation: ConcaveRelaxation, node: Node): Search<never, Bounds> {
  const { family, incumbent, effort } = workspace;
  const within = new Float64Array(family.dimension).fill(Infinity);
  const bounds = { bound: node.bound, within, without: within.slice(), x: startOf(node) };
  const ascent = new FrankWolfe(relaxation, effort, [bounds.x]);
  yield* ascent.refresh();
  for (let step = 1; ascent.tangent; step++) {
    const { constant, slopes, height, x } = ascent.tangent;
    const gainful = node.open.filter((i) => slopes[i] > 0).sort((a, b) => slopes[b] - slopes[a]);
    const taken = takeInOrder(family.tracker(node.fixed), gainful);
    workspace.cuts.checkGreedy(() => [...node.fixed, ...gainful], gainful.length);
    const best = [...node.fixed, ...taken];
    const vertex = indicator(best, family.dimension);
    const bound = constant + sum(best.map((i) => slopes[i]));
    // In a matroid, the best set with or without an element is at most one exchange away from the best of all.
    const lightest = slopes[taken.at(-1) ?? -1] ?? 0;
    const runnerUp = slopes[gainful.find((i) => !vertex[i]) ?? -1] ?? 0;
    for (const i of node.open) {
      if (vertex[i]) bounds.without[i] = Math.min(bounds.without[i], bound - slopes[i] + runnerUp);
      else within[i] = Math.min(within[i], bound + slopes[i] - (slopes[i] > 0 ? lightest : 0));
    }
    bounds.bound = Math.min(bounds.bound, bound);
    bounds.x = x;
    if (effort.charge(oracleWork(workspace))) yield PAUSE;
    const mustSplit = step >= STEPS.least && height - incumbent.value > bounds.bound - height;
    if (bounds.bound <= incumbent.value || mustSplit || step === STEPS.most || !(yield* ascent.step(vertex))) break;
  }
  return bounds;
}

/** Nodes that hold each of this one's sets that may beat the answer. */
function* childrenOf(workspace: SetWorkspace, relaxation: ConcaveRelaxation, node: Node): Search<never, Node[]> {
  const { family, incumbent } = workspace;
  const { bound, within, without, x } = yield* boundsOf(workspace, relaxation, node);
  const beaten = (value: number): boolean => value <= incumbent.value;
  if (beaten(bound)) return [];
  const needed = node.open.filter((i) => beaten(without[i]));
  const tracker = family.tracker(node.fixed);
  if (needed.some((i) => beaten(within[i])) || takeInOrder(tracker, needed).length < needed.length) return [];
  const fixed = [...node.fixed, ...needed];
  const open = node.open.filter((i) => !beaten(within[i]) && !beaten(without[i]) && tracker.canAdd(i));
  if (!open.length) return [{ fixed, open, bound, x }];
  const pivot = open.reduce((best, i) => Math.abs(x[i] - 0.5) < Math.abs(x[best] - 0.5) ? i : best);
  const rest = open.filter((i) => i !== pivot);
  tracker.add(pivot);
  return [
    { fixed, open: rest, x, bound: Math.min(bound, without[pivot]) },
    { fixed: [...fixed, pivot], open: rest.filter((i) => tracker.canAdd(i)), x, bound: Math.min(bound, within[pivot]) },
  ];
}

/** Closes the gap that a concave relaxation leaves, over any matroid: best bound first, fixing by reduced costs. */
export function concaveBranchAndBound(relaxation: ConcaveRelaxation, x: Float64Array): Method<SetWorkspace> {
  return {
    name: "branch and bound",
    anytime: true,
    work: () => WORK,
    applies: ({ family, effort, ledger, opaque }) =>
      effort.openEnded && !opaque && !!family.matroid && ledger.allows(family.restsOn),
    *search(workspace: SetWorkspace): Search<IndexSet> {
      const { family, ledger, incumbent, effort } = workspace;
      /** By rising bound. */
      const waiting: Node[] = [{ fixed: [], open: family.candidates, bound: Infinity, x }];
      while (ledger.allows(family.restsOn) && waiting.length * family.dimension <= MOST_COORDINATES) {
        const node = waiting.pop();
        ledger.record(Math.max(incumbent.value, node?.bound ?? -Infinity), family.restsOn);
        if (!node || node.bound <= incumbent.value) return;
        if (!node.open.length) {
          // A single set is settled only by its value.
          if (effort.queriesLeft <= node.fixed.length || !family.contains(node.fixed)) return;
          yield* offerSet(workspace, node.fixed);
          continue;
        }
        for (const child of yield* childrenOf(workspace, relaxation, node)) {
          const place = waiting.findLastIndex(({ bound }) => bound <= child.bound) + 1;
          effort.countWork(waiting.length - place);
          waiting.splice(place, 0, child);
        }
      }
    },
  };
}
