import type { IndexSet, Neighbours, Search } from "@submax/core";
import type { Method } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { type Node, NodeSearch } from "./node_search.ts";

/** About a second. It is extended while the gap keeps closing. */
const WORK = 1e9;
/** Unless the user has set a time to fill, it takes on no more pairs than this, and no wider gap, as a share. */
const BY_DEFAULT = { pairs: 1e6, gap: 0.03 };
/** The numbers that waiting nodes may hold, some 200 MB. Past that it goes depth first, which adds few. */
const MOST_NUMBERS = 3e7;

/** Inserts a node into a list whose bounds ascend. */
function insert(nodes: Node[], node: Node): void {
  nodes.splice(nodes.findLastIndex(({ bound }) => bound <= node.bound) + 1, 0, node);
}

/** Closes the gap that prices leave, over any matroid: best bound first, fixing elements by their reduced worth. */
export function facilityBranchAndBound(lists: Neighbours, prices: Float64Array): Method<SetWorkspace> {
  return {
    name: "branch and bound",
    anytime: true,
    work: () => WORK,
    applies({ family, effort, ledger, incumbent }: SetWorkspace): boolean {
      if (!family.matroid || !ledger.allows(family.restsOn)) return false;
      const small = prices.length * family.dimension <= BY_DEFAULT.pairs;
      return effort.openEnded || (small && ledger.bound - incumbent.value <= BY_DEFAULT.gap * ledger.bound);
    },
    *search(workspace: SetWorkspace): Search<IndexSet> {
      const { family, ledger, incumbent } = workspace;
      const search = new NodeSearch(workspace, lists);
      const root = { fixed: [], open: family.candidates, bound: Infinity, prices: Float32Array.from(prices) };
      const waiting = (yield* search.children(root)).sort((a, b) => a.bound - b.bound);
      search.narrowTo(waiting);
      const mostWaiting = MOST_NUMBERS / (prices.length + family.dimension);
      const dive: Node[] = [];
      while (true) {
        const bounds = [search.discarded, waiting.at(-1)?.bound ?? -Infinity, ...dive.map(({ bound }) => bound)];
        ledger.record(Math.max(incumbent.value, ...bounds), family.restsOn);
        const node = dive.pop() ?? waiting.pop();
        if (!node || !ledger.allows(family.restsOn)) return;
        for (const child of yield* search.children(node)) {
          if (waiting.length < mostWaiting) insert(waiting, child);
          else dive.push(child);
        }
      }
    },
  };
}
