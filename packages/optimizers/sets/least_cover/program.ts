import type { Search } from "@submax/core";
import { indicator, range, support } from "@submax/core/internal";
import { solveInterruptibly } from "@submax/linear/internal";
import { wait } from "../../engine/method.ts";
import { countOf, lengthOf, listOf } from "./cover_problem.ts";
import type { Part } from "./part.ts";

/** Gives a part to HiGHS, whose cuts close sparse covers that have too many elements to branch on. */
export function* solveByProgram(part: Part, nodes: number, signal: AbortSignal): Search<never> {
  const { costs, coverers } = part.problem;
  const program = {
    cost: costs.map((cost) => -cost),
    upper: costs.map(() => 1),
    rows: range(countOf(coverers)).map((item) => ({
      indices: listOf(coverers, item),
      weights: new Float64Array(lengthOf(coverers, item)).fill(-1),
      limit: -1,
    })),
    integers: costs.length,
    options: {
      mip_max_nodes: nodes,
      // The local search has done the work of these, and strong branching takes longer than it saves.
      mip_heuristic_effort: 0,
      mip_heuristic_run_rins: false,
      mip_heuristic_run_rens: false,
      mip_heuristic_run_root_reduced_cost: false,
      mip_pscost_minreliable: 0,
    },
  };
  const start = indicator(part.cover, costs.length);
  const { feasible, x, bound } = yield* wait(solveInterruptibly(program, { start, signal }));
  if (!feasible) return;
  part.offer(support(x, 0.5));
  part.record(-bound);
}
