import type { IndexSet, Search } from "@submax/core";
import { withOraclePauses } from "@submax/linear/internal";
import type { Cut } from "../../../shared/cuts.ts";
import { type Method, PAUSE } from "../../../engine/method.ts";
import { offerCursor } from "../../context.ts";
import type { Family } from "../../family/family.ts";
import { marginalCut } from "../../gains/marginal_cut.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { completeGreedily } from "./complete_greedily.ts";
import type { Greedy } from "./grow_greedily.ts";

/** Cuts at nearby sets say much the same, so the set grows by this factor between two of them. */
const GROWTH_BETWEEN_CUTS = 1.4;

/** Under costs, greedy runs by gain per cost and by gain too: either alone can be arbitrarily bad. */
export function costExponents({ costs }: Family): number[] {
  return costs ? [1, 0] : [0];
}

/** The method that runs a greedy rule from the empty set, and notes the cuts that its gains give for free. */
export function greedyMethod(name: string, greedy: Greedy, shortlist?: IndexSet): Method<SetWorkspace> {
  return {
    name,
    applies: () => true,
    *search(workspace: SetWorkspace): Search<IndexSet> {
      const { family, source, cuts, effort } = workspace;
      const cursor = source.cursor();
      // Where each cut takes an LP, they wait until the set is full.
      const waiting: Cut[] = [];
      const addCut = (): void => {
        // A cut at any other set rests on its union with the optimum, which need not be feasible.
        if (cursor.set.length && workspace.askable !== "all") return;
        const cut = marginalCut(cursor, family.candidates);
        if (family.wantsSolver) waiting.push(cut);
        else cuts.add(cut);
      };
      for (const [pass, costExponent] of costExponents(family).entries()) {
        if (pass > 0 && effort.queriesLeft < 2) break;
        let nextCut = 1;
        const onAdd = (): void => {
          if (cursor.set.length < nextCut) return;
          nextCut = Math.floor(GROWTH_BETWEEN_CUTS * cursor.set.length) + 1;
          addCut();
        };
        yield* greedy(workspace, cursor, { pool: shortlist, costExponent, onAdd });
        if (family.parts.some((part) => part.exact) && !family.contains(cursor.set)) {
          yield* completeGreedily(workspace, cursor, { costExponent });
          offerCursor(workspace, cursor);
        }
        addCut();
        yield* cursor.moveTo([]);
        addCut();
      }
      for (const cut of waiting) {
        yield PAUSE;
        yield* withOraclePauses(() => cuts.add(cut));
      }
    },
  };
}
