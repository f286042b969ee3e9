import { InfeasibleError, type Search, SubmaxError } from "@submax/core";
import { isPacking, toVector } from "@submax/core/internal";
import { solveInterruptibly } from "@submax/linear/internal";
import { requiredSolver } from "../shared/highs.ts";
import { wait } from "../engine/method.ts";
import { listCoordinates } from "../engine/wording.ts";
import type { PointRun } from "../points/run.ts";
import { Lattice } from "./lattice.ts";

/** A first feasible point is worth a long search, since without one there is no answer. */
const NODES = 100_000;

/** The lattice of a run, which from now on guards the incumbent, and a feasible point of it near `centre`. */
export function* openLattice(
  run: PointRun,
  centre: Float64Array,
): Search<never, { lattice: Lattice; first: Float64Array }> {
  const { objective, domain: { polytope, upper } } = run;
  const steps = toVector("step", objective.step!, objective.dimension, "positive");
  const sides = upper.map((side, i) => Math.min(side, polytope.upper?.[i] ?? side));
  const lattice = new Lattice(steps, polytope.rows!, sides);
  const guard = (fallback: Float64Array): void =>
    run.incumbent.guard((x) => lattice.contains(x), lattice.pointOf(fallback));
  guard(steps.map(() => 0));
  const first = lattice.rounded(centre, objective.monotone !== false) ?? (yield* anyPoint(run, lattice));
  guard(first);
  return { lattice, first };
}

function* anyPoint(run: PointRun, lattice: Lattice): Search<never, Float64Array> {
  const { rows, tops, steps } = lattice;
  yield* requiredSolver("to meet an exact budget in whole steps");
  const spec = { cost: tops.map(() => 0), upper: tops, rows, integers: tops.length, options: { mip_max_nodes: NODES } };
  const { status, feasible, x } = yield* wait(solveInterruptibly(spec, { signal: run.meter.signal }));
  if (feasible && lattice.holds(x)) return x;
  const involved = new Set(rows.filter((row) => !isPacking([row])).flatMap(({ indices }) => Array.from(indices)));
  const named = listCoordinates(run.context.wording, [...involved], (i) => `step ${steps[i]}`);
  if (status === "infeasible") {
    throw new InfeasibleError(`No multiples of step spend what the constraint asks for, with ${named}`);
  }
  throw new SubmaxError(`No multiples of step were found that keep the constraint, though there may be some: ${named}`);
}
