import type { IndexSet, Search } from "@submax/core";
import { forgivenRow } from "@submax/core/internal";
import { solveInterruptibly } from "@submax/linear/internal";
import { optionalSolver } from "../../../shared/highs.ts";
import { type Method, wait } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { entriesOf } from "./item_prices.ts";
import { coverProgram } from "./program.ts";
import { gapIsWide } from "./wide_gap.ts";

/** With more entries than this, the root node alone takes seconds. */
const MOST_ENTRIES = 6000;
/** With this few entries it is quick whatever the gap. */
const FEW_ENTRIES = 1000;
/** Covers that it settles at all are settled within a few nodes. */
const MOST_NODES = 50;
/** Strong branching and nested searches help to close a narrow gap. At a wide one they take five times as long for nothing. */
const AT_WIDE_GAP = {
  mip_pscost_minreliable: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};
/** Where the LP leaves more than this share of the elements in doubt, it is too weak to branch on. */
const MOST_IN_DOUBT = 0.9;
/** An element is fixed only if its reduced worth beats the gap by this share of the bound, which covers rounding. */
const SAFETY = 1e-9;

/** What a relaxation says about each element. */
export interface Relaxation {
  /** How promising the element is; more is better. */
  readonly promise: Float64Array;
  /** Where present, a set that goes against the sign of an element's `promise` falls that far below this bound. */
  readonly bound?: number;
}

/** The elements that every better answer holds, and those that it may or may not. */
interface Core {
  readonly fixed: IndexSet;
  readonly open: IndexSet;
  /** Whether `open` has all that are in doubt, so that the program's bound is the problem's. */
  readonly complete: boolean;
}

/** A set that goes against an element's reduced worth falls that far below the bound, so it may be no improvement. */
function coreOf({ family, incumbent, ledger, coverage }: SetWorkspace, relaxation: Relaxation): Core {
  const { promise, bound = Infinity } = relaxation;
  const gap = bound - incumbent.value - (ledger.whole ? 1 : 0) + SAFETY * Math.abs(bound);
  const fixed = family.candidates.filter((i) => promise[i] > Math.max(0, gap));
  const doubtful = family.candidates.filter((i) => Math.abs(promise[i]) <= Math.max(0, gap));
  const chosen = new Set(incumbent.answer());
  doubtful.sort((a, b) => Number(chosen.has(b)) - Number(chosen.has(a)) || promise[b] - promise[a]);
  const open: number[] = [];
  let entries = 0;
  for (const element of doubtful) {
    entries += entriesOf(coverage!, [element]) + 1;
    if (entries <= MOST_ENTRIES) open.push(element);
  }
  return { fixed, open, complete: open.length === doubtful.length };
}

/** Solves a weighted cover exactly where its LP leaves few elements in doubt, and searches the likeliest otherwise. */
export function coverBranchAndBound(relaxation: Relaxation): Method<SetWorkspace> {
  return {
    name: "branch and bound",
    work: () => MOST_NODES,
    applies(workspace: SetWorkspace): boolean {
      const { coverage, family, incumbent } = workspace;
      if (!coverage || !family.constraint.rows || !family.rows.length) return false;
      const { open, complete } = coreOf(workspace, relaxation);
      const hopeless = gapIsWide(workspace) || open.length > MOST_IN_DOUBT * family.candidates.length;
      if (hopeless && entriesOf(coverage, open) > FEW_ENTRIES) return false;
      return open.length > 0 && (complete || open.length >= 2 * incumbent.answer().length);
    },
    *search(workspace: SetWorkspace): Search<never> {
      if (!(yield* optionalSolver(workspace.warn))) return;
      const { family, incumbent, ledger, effort } = workspace;
      const { fixed, open, complete } = coreOf(workspace, relaxation);
      const { spec, groups, offset } = coverProgram(workspace.coverage!, family.rows.map(forgivenRow), open, fixed);
      const chosen = new Set(incumbent.answer());
      const covered = groups.map(({ columns }) => columns.some((column) => chosen.has(open[column])));
      const start = Float64Array.from([...open.map((element) => chosen.has(element)), ...covered], Number);
      const options = { mip_max_nodes: MOST_NODES, mip_rel_gap: 0, ...gapIsWide(workspace) && AT_WIDE_GAP };
      const program = { ...spec, integers: open.length, options };
      const { status, feasible, x, bound } = yield* wait(solveInterruptibly(program, { start, signal: effort.signal }));

      const inCore = status === "infeasible" ? -Infinity : offset + bound;
      if (complete) ledger.record(Math.max(incumbent.value, inCore), family.restsOn);
      if (feasible) workspace.proposals.push([...fixed, ...open.filter((_, column) => x[column] > 0.5)]);
    },
  };
}
