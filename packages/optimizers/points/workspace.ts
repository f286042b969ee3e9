import type { EarlierAnswer, Polytope, Search } from "@submax/core";
import { withOraclePauses } from "@submax/linear/internal";
import type { Assumption } from "../result.ts";
import { Cuts } from "../shared/cuts.ts";
import { Ascent } from "./ascent.ts";
import { evenSplit } from "./geometry/even_split.ts";
import { isInside } from "./geometry/feasibility.ts";
import { Probe } from "./probe.ts";
import type { PointBasics, PointRun } from "./run.ts";
import { centreFor } from "./start.ts";

/** The workspace of an exact continuous problem. */
export interface PointWorkspace extends PointBasics {
  /** The constraint as it was given. */
  readonly constraint: Polytope;
  /** Where the user wants the search to begin. */
  readonly start?: Float64Array;
  readonly cuts: Cuts;
  readonly probe: Probe;
  readonly ascent: Ascent;
  /** Where the search begins: a point that spends on most coordinates. */
  readonly centre: Float64Array;
  /** What a journal holds from earlier runs. */
  readonly earlier: readonly EarlierAnswer[];
  /** The most queries that the run may make, or Infinity. */
  readonly budget: number;
}

/** Greedy is an exact linear oracle only for a true matroid, and a user's own test may not be one. */
function oracleRestsOn({ matroid, rows }: Polytope): Assumption[] {
  return matroid && !matroid.tracker && !rows ? ["matroid"] : [];
}

/** Whether the function is known, or has been seen, to fall somewhere or to have rising returns. */
export function isIrregular({ ledger }: PointWorkspace): boolean {
  return !ledger.allows(["monotone", "submodular"]);
}

/** Sets up the tools, and gives the incumbent a random vertex to start from. */
export function* openPoints(run: PointRun): Search<never, PointWorkspace> {
  const shared = run.workspace();
  const { objective, constraint, domain } = run;
  run.ledger.declare("monotone", objective.monotone === false ? false : objective.shape?.monotone);
  run.ledger.declare("submodular", objective.shape?.submodular);
  run.ledger.declare("concave", objective.shape?.concave);
  // The first LP may outlast the time limit.
  shared.incumbent.guard((x) => isInside(domain, x), new Float64Array(domain.upper.length));
  const cuts = new Cuts(run.ledger, [domain.polytope], oracleRestsOn(domain.polytope));
  const probe = yield* withOraclePauses(() => new Probe(shared, domain, cuts));
  const direction = probe.reach.map(() => run.random.uniform());
  const vertex = yield* withOraclePauses(() => probe.fullVertex(direction));
  shared.incumbent.guard((x) => isInside(domain, x), run.start ?? domain.confine(vertex));
  const centre = centreFor(yield* withOraclePauses(() => evenSplit(domain, probe.reach)), run.start);
  return {
    ...shared,
    opaque: true,
    // A gradient, a step and the value there.
    smallestStep: probe.sweep + 2,
    constraint,
    start: run.start,
    cuts,
    probe,
    ascent: new Ascent(shared, probe),
    centre,
    earlier: run.recall(centre),
    budget: run.context.queriesLeft,
  };
}
