import type { Polytope, Search } from "@submax/core";
import { addScaled, dot, range, sum } from "@submax/core/internal";
import { type ProgramFactory, solveOnce, withOraclePauses } from "@submax/linear/internal";
import type { Cut, Cuts } from "./cuts.ts";
import { optionalSolver } from "./highs.ts";
import { type Method, PAUSE, type Workspace } from "../engine/method.ts";

/** Each round adds one vertex, and a few dozen settle two dozen cuts. */
const MOST_ROUNDS = 60;
/** It stops this close to the best that the cuts can give, as a share of their span. */
const CLOSE_ENOUGH = 1e-4;
/** A cut this many spans above the others at a vertex plays no part there, and would only spoil the LP's scale. */
const HIGHEST = 1e6;

type CutWorkspace = Workspace & { readonly cuts: Cuts };

/** The weighted mean of cuts, which is a cut too. */
function mixOf(cuts: readonly Cut[], prices: readonly number[]): Cut {
  const total = sum(prices);
  const slopes = new Float64Array(cuts[0].slopes.length);
  let constant = 0;
  for (const [k, cut] of cuts.entries()) {
    constant += prices[k] / total * cut.constant;
    if (prices[k] > 0) addScaled(slopes, prices[k] / total, cut.slopes);
  }
  return { constant, slopes, restsOn: cuts.flatMap((cut, k) => prices[k] > 0 ? cut.restsOn : []) };
}

/** The mix of vertices at which the lowest cut is highest. `heights` has each cut's height at each vertex. */
function bestMix(factory: ProgramFactory, heights: number[][]): { height: number; prices: number[] } | undefined {
  const indices = range(heights.length + 1);
  const zeros = new Float64Array(indices.length);
  const underEachCut = heights[0].map((_, k) => ({
    indices,
    weights: [1, ...heights.map((height) => -height[k])],
    limit: 0,
  }));
  const { status, x, prices } = solveOnce(factory, {
    cost: zeros.with(0, 1),
    upper: zeros.map(() => 1).with(0, HIGHEST),
    rows: [...underEachCut, { indices: indices.slice(1), weights: heights.map(() => 1), limit: 1 }],
  });
  return status === "optimal"
    ? { height: x[0], prices: Array.from(prices.subarray(0, underEachCut.length)) }
    : undefined;
}

function* combineOver(polytope: Polytope, workspace: CutWorkspace, factory: ProgramFactory): Search<never> {
  const { ledger, incumbent } = workspace;
  const cuts = workspace.cuts.standing();
  const floor = Math.min(...cuts.map((cut) => cut.constant));
  const span = ledger.bound - floor;
  const vertex = new Float64Array(polytope.dimension);
  const heights: number[][] = [];
  let mix: ReturnType<typeof bestMix> = { height: -Infinity, prices: cuts.map(() => 1) };
  for (let round = 0; round < MOST_ROUNDS && span > 0 && span < Infinity && mix && sum(mix.prices) > 0; round++) {
    const mixed = mixOf(cuts, mix.prices);
    yield* withOraclePauses(() => workspace.cuts.maximize(mixed, polytope, vertex));
    if (ledger.closes(incumbent.value) || (ledger.bound - floor) / span - mix.height < CLOSE_ENOUGH) return;
    heights.push(cuts.map((cut) => Math.min(HIGHEST, (cut.constant + dot(cut.slopes, vertex) - floor) / span)));
    mix = bestMix(factory, heights);
    yield PAUSE;
  }
}

/**
 * Maximizes the least of the kept cuts, by an LP over the vertices found so far. Its prices mix the cuts into one, and
 * the bound is that cut's own maximum, so it holds whatever the LP's tolerances.
 */
export const combinedCuts: Method<CutWorkspace> = {
  name: "combined cuts",
  unlisted: true,
  applies: ({ cuts, ledger, incumbent }) => !ledger.closes(incumbent.value) && cuts.standing().length >= 2,
  *search(workspace: CutWorkspace): Search<never> {
    const factory = yield* optionalSolver(workspace.warn);
    if (!factory) return;
    for (const polytope of workspace.cuts.polytopes) yield* combineOver(polytope, workspace, factory);
  },
};
