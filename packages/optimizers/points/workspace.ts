import type { EarlierAnswer, Polytope, Search } from "@submax/core";
import { withOraclePauses } from "@submax/linear/internal";
import type { Assumption } from "../result.ts";
import { Cuts } from "../shared/cuts.ts";
import { Ascent } from "./ascent.ts";
import { isInside } from "./geometry/feasibility.ts";
import { type Point, Probe } from "./probe.ts";
import type { PointBasics, PointRun } from "./run.ts";
import type { UnitSteps } from "./unit_steps.ts";

/** What the first queries show about the function. Methods decide by it whether they apply. */
export interface Shape {
  /** Whether it is nearly straight along the axes, in which case good answers lie near vertices. */
  readonly straight: boolean;
  /** Whether it is straight, and the few coordinates of an answer interact so strongly that their order matters. */
  readonly combinatorial: boolean;
  /** The problem in whole units, where the function is straight or gradients are out of reach, and it has one. */
  readonly units?: UnitSteps;
  /** How many full gradients, each with a step, the run could still pay for when this was found. */
  readonly gradientsLeft: number;
}

/** What methods learn and leave for those that follow. */
export interface Findings {
  /** The first point that was valued, which spends on most coordinates. */
  centre?: Point;
  /** The user's start, with its value. */
  start?: Point;
  /** What a journal holds from earlier runs. */
  earlier?: readonly EarlierAnswer[];
  /** The slopes at the origin, and the vertex that they point to. */
  origin?: { readonly slopes: Float64Array; readonly vertex: Point };
  shape?: Shape;
  /** The slopes where the best answer was last polished. */
  slopesAtBest?: Float64Array;
  /** Whether the assumptions have been through every probe of a challenge. */
  challenged?: boolean;
  /** Points that may beat the best answer once they are polished. */
  readonly candidates: Point[];
}

/** The workspace of an exact continuous problem. */
export interface PointWorkspace extends PointBasics {
  /** The constraint as it was given. */
  readonly constraint: Polytope;
  /** Where the user wants the search to begin. */
  readonly start?: Float64Array;
  readonly cuts: Cuts;
  readonly probe: Probe;
  readonly ascent: Ascent;
  readonly findings: Findings;
  readonly recall: PointRun["recall"];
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
    findings: { candidates: [] },
    recall: (start) => run.recall(start),
  };
}
