import type { ConcaveRelaxation, Search, SizeRange } from "@submax/core";
import { byWeight, clamp, indicator, takeInOrder } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import { linearBound } from "../../../shared/cuts.ts";
import { type Method, PAUSE, type Sequels } from "../../../engine/method.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { concaveBranchAndBound } from "./branch_and_bound.ts";
import { FrankWolfe, oracleWork, type Tangent } from "./frank_wolfe.ts";

/** The usual work: so many tangents, between a fraction of a second and a few seconds. */
const WORK = { tangents: 300, least: 3e8, most: 2e9 };
/** With room for fewer tangents than this, it would not get below the other bounds. */
const FEWEST_TANGENTS = 8;
/** The steps between two chances for a relaxation to tune itself. */
const STEPS_PER_ROUND = 12;
/** A relaxation is left once it can close no more than this share of the gap. */
const SETTLED = 0.02;
/** It is also left after this many rounds that together closed less than that share of its own gap. */
const PATIENCE = 6;
/** Tangents seldom close a gap fully, so it is left at this share of the bound. */
const CLOSE_ENOUGH = 1e-5;
/** Rounding may leave a count this far from the whole number that it stands for. */
const COUNT_SLACK = 1e-6;

function sizesOf({ cuts, family }: SetWorkspace): SizeRange {
  const vertex = new Float64Array(family.dimension);
  function furthest(sign: number): number {
    const direction = new Float64Array(family.dimension).fill(sign);
    const counts = cuts.polytopes.map((polytope) => linearBound(polytope, direction, vertex));
    return Math.floor(Math.min(...counts) + COUNT_SLACK);
  }
  return { least: Math.max(0, -furthest(-1)), most: Math.min(family.dimension, furthest(1)) };
}

/** The objective's relaxations for the feasible sizes. */
export function relaxationsOf(workspace: SetWorkspace): ConcaveRelaxation[] {
  return workspace.objective.relaxations?.(sizesOf(workspace)) ?? [];
}

function usualWork(workspace: SetWorkspace): number {
  const dearest = Math.max(0, ...relaxationsOf(workspace).map(({ work }) => work));
  return clamp(WORK.tangents * (dearest + oracleWork(workspace)), WORK.least, WORK.most);
}

/** One relaxation's climb, with the least bound that it has given. */
class Climb {
  bound = Infinity;
  best?: Tangent;
  over = false;
  readonly relaxation: ConcaveRelaxation;
  readonly #workspace: SetWorkspace;
  readonly #ascent: FrankWolfe;
  readonly #history: number[] = [];
  #tunable = true;

  constructor(workspace: SetWorkspace, relaxation: ConcaveRelaxation) {
    const { effort, incumbent, family } = workspace;
    this.relaxation = relaxation;
    this.#workspace = workspace;
    this.#ascent = new FrankWolfe(relaxation, effort, [indicator(incumbent.answer(), family.dimension)]);
  }

  *round(): Search<never> {
    const { cuts, effort, family, ledger, incumbent } = this.#workspace;
    const ascent = this.#ascent;
    const vertex = new Float64Array(family.dimension);
    if (this.#tunable) this.#tunable = yield* ascent.tune();
    if (ascent.tangent && !this.#history.length) {
      // A relaxation's maximum lies inward of the answer, and that of a plain cut halfway to its complement.
      cuts.polytopes[0].maximizeLinear(ascent.tangent.x.map((at) => 0.5 - at), vertex);
      yield* ascent.step(vertex);
    }
    let settled = !ascent.tangent;
    for (let step = 0; step < STEPS_PER_ROUND && !settled; step++) {
      const tangent = ascent.tangent!;
      const bound = yield* withOraclePauses(() => cuts.maximize(tangent, cuts.polytopes[0], vertex));
      if (bound < this.bound) this.best = tangent;
      this.bound = Math.min(this.bound, bound);
      if (effort.charge(oracleWork(this.#workspace))) yield PAUSE;
      // The relaxation's maximum is no lower than its height here.
      settled = ledger.bound - tangent.height <= SETTLED * (ledger.bound - incumbent.value) && step > 0;
      if (!settled) yield* ascent.step(vertex);
    }
    const earlier = this.#history.at(-PATIENCE) ?? Infinity;
    const stalled = earlier - this.bound < SETTLED * (this.bound - incumbent.value);
    this.#history.push(this.bound);
    const closeEnough = this.bound - incumbent.value <= CLOSE_ENOUGH * Math.abs(this.bound);
    this.over = stalled || closeEnough || (settled && !this.#tunable);
  }
}

/**
 * Each tangent of a concave relaxation is a cut, and the one at the relaxation's maximum is the tightest. Frank–Wolfe
 * steps approach it with nothing but a linear oracle, so this serves every constraint. Where a time limit or a gap
 * leaves time, branch and bound goes on from there under a matroid.
 */
export const concaveBound: Method<SetWorkspace> = {
  name: "concave relaxation",
  anytime: true,
  work: usualWork,
  applies: ({ objective, incumbent }) => !!objective.relaxations && !Number.isNaN(incumbent.value),
  *search(workspace: SetWorkspace): Search<never, Sequels<SetWorkspace>> {
    const { family, effort, cuts } = workspace;
    const affordable = relaxationsOf(workspace).filter(({ work }) => FEWEST_TANGENTS * work <= effort.workLeft);
    const climbs = affordable.map((relaxation) => new Climb(workspace, relaxation));
    while (climbs.some((climb) => !climb.over)) {
      for (const climb of climbs) {
        if (!climb.over) yield* climb.round();
      }
    }
    const [winner] = climbs.sort((a, b) => a.bound - b.bound);
    const tightest = winner?.best;
    if (!tightest) return;
    cuts.add(tightest);
    workspace.proposals.push(takeInOrder(family.tracker(), byWeight(tightest.x)));
    return [concaveBranchAndBound(winner.relaxation, tightest.x)];
  },
};
