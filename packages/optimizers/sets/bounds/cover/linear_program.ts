import type { LinearRow, Search } from "@submax/core";
import { clamp, forgivenRow, indicator } from "@submax/core/internal";
import { boundFromPrices, reducedCosts, solveInterruptibly } from "@submax/linear/internal";
import { optionalSolver } from "../../../shared/highs.ts";
import { type Method, type Sequels, wait } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { coverBranchAndBound, type Relaxation } from "./branch_and_bound.ts";
import { entriesOf, priceElements, roundingAllowance } from "./item_prices.ts";
import { coverProgram } from "./program.ts";
import { gapIsWide } from "./wide_gap.ts";

/** Past this many entries the simplex method takes seconds, for little more than the Lagrangian bound gave. */
const MOST_ENTRIES = 60_000;
/** The same where the gap is wide: the basis is then dense, and the last digits of the bound matter little. */
const MOST_ENTRIES_AT_A_WIDE_GAP = 5000;
/** A pivot takes about this many steps for each row of the program. */
const WORK_PER_PIVOT_AND_ROW = 40;
/** About a second. */
const WORK = 1e9;

/** Each element's worth less its priced use of the rows, moved toward 0 by as much as may be rounding. */
function reducedWorth(rows: readonly LinearRow[], worth: Float64Array, prices: Float64Array): Float64Array {
  const { reduced, size, pricedRows } = reducedCosts(rows, worth, prices);
  const share = (pricedRows + 2) * Number.EPSILON;
  return reduced.map((value, i) => Math.sign(value) * Math.max(0, Math.abs(value) - share * size[i]));
}

function isAffordable(workspace: SetWorkspace): boolean {
  const { coverage, family } = workspace;
  if (!family.rows.length) return false;
  // Where each of its rounds is an LP, the Lagrangian bound gets too few to settle.
  const settled = !family.wantsSolver && gapIsWide(workspace);
  return entriesOf(coverage!, family.candidates) <= (settled ? MOST_ENTRIES_AT_A_WIDE_GAP : MOST_ENTRIES);
}

/** The LP bound of a weighted cover, recomputed from its prices so that it holds whatever the solver's tolerances. */
function* solveRelaxation(workspace: SetWorkspace): Search<never, Relaxation | undefined> {
  if (!(yield* optionalSolver(workspace.warn))) return;
  const { family, ledger, effort } = workspace;
  const { candidates } = family;
  const coverage = workspace.coverage!;
  const rows = family.rows.map(forgivenRow);
  const { spec, groups } = coverProgram(coverage, rows, candidates, []);
  const pivots = Math.ceil(effort.workLeft / (WORK_PER_PIVOT_AND_ROW * spec.rows.length));
  const options = { simplex_iteration_limit: pivots };
  const { status, prices } = yield* wait(solveInterruptibly({ ...spec, options }, { signal: effort.signal }));
  if (status !== "optimal") return;

  const itemPrices = coverage.weights.slice();
  let unpriced = coverage.offset;
  for (const [g, { items, weight }] of groups.entries()) {
    const share = clamp(prices[rows.length + g] / weight, 0, 1);
    for (const item of items) {
      itemPrices[item] *= share;
      unpriced += coverage.weights[item] - itemPrices[item];
    }
  }
  const promise = priceElements(coverage, candidates, itemPrices);
  const bound = unpriced + boundFromPrices(rows, undefined, indicator(candidates, family.dimension), promise, prices);
  ledger.record(bound + (ledger.whole ? roundingAllowance(coverage, bound) : 0), family.restsOn);
  return { promise: reducedWorth(rows, promise, prices), bound };
}

/** The LP and then branch and bound on its prices, or on a rough relaxation where the LP is out of reach. */
export function coverPrograms(rough: Relaxation): Method<SetWorkspace>[] {
  const branching = coverBranchAndBound(rough);
  const linearProgram: Method<SetWorkspace> = {
    name: "coverage bound",
    work: () => WORK,
    applies: isAffordable,
    *search(workspace: SetWorkspace): Search<never, Sequels<SetWorkspace>> {
      return [coverBranchAndBound((yield* solveRelaxation(workspace)) ?? rough)];
    },
  };
  return [linearProgram, {
    ...branching,
    applies: (workspace) => !isAffordable(workspace) && branching.applies(workspace),
  }];
}
