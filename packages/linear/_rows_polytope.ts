import { InfeasibleError, type LinearRow, type Polytope, SubmaxError, UnboundedError } from "@submax/core";
import { checkOracleDeadline, oracleSecondsLeft } from "./_oracle_deadline.ts";
import { finishSolve } from "./_oracle_pauses.ts";
import { checkFinite } from "./_prepare.ts";
import { boundFromPrices } from "./_prices.ts";
import type { Box, Program, ProgramFactory, ProgramSolution } from "./_program.ts";

type Kind = "linear" | "nearest";

/** The LP and the projection of one set of rows, shared by all the boxes they are intersected with. */
class Programs {
  readonly rows: readonly LinearRow[];
  readonly #programs: Record<Kind, Program>;
  readonly #boxes: Partial<Record<Kind, Box>> = {};

  constructor(factory: ProgramFactory, rows: readonly LinearRow[], upper: Float64Array) {
    this.rows = rows;
    const spec = { rows, upper, cost: new Float64Array(upper.length) };
    this.#programs = {
      // Presolve would throw away the basis that the next direction starts from.
      linear: factory({ ...spec, options: { presolve: "off" } }),
      nearest: factory({ ...spec, nearest: true }),
    };
  }

  solve(kind: Kind, box: Box, cost: Float64Array): ProgramSolution {
    checkOracleDeadline();
    const program = this.#programs[kind];
    const solution = finishSolve({ program, box, cost }, () => {
      if (this.#boxes[kind] !== box) program.setBounds(box.lower, box.upper);
      this.#boxes[kind] = box;
      program.setCost(cost);
      return program.solveInSteps({ seconds: oracleSecondsLeft() });
    });
    // What a stopped solve returns is no maximizer, and must not be taken for one.
    checkOracleDeadline();
    return solution;
  }

  dispose(): void {
    for (const program of Object.values(this.#programs)) program.dispose();
  }
}

/** Some point of the polytope. */
function findMember(programs: Programs, box: Box): Float64Array {
  const nothing = new Float64Array(box.upper.length);
  if (box.lower.every((side) => side === 0) && programs.rows.every(({ limit }) => limit >= 0)) return nothing;
  // Unlike the LP, the projection goes on for about half a minute before it gives up.
  for (const kind of ["linear", "nearest"] as const) {
    const { status, feasible, x } = programs.solve(kind, box, nothing);
    if (feasible) return x;
    if (status === "infeasible") throw new InfeasibleError("The polytope is empty: no x within the bounds has Ax ≤ b");
  }
  throw new SubmaxError("The rows are too close to contradicting each other to tell whether any x has Ax ≤ b");
}

/** The box with a finite side in place of each infinite one, without which prices prove no bound. */
function closeBox(programs: Programs, box: Box): Box {
  if (!box.upper.includes(Infinity)) return box;
  // Since x ≥ 0, the polytope is bounded exactly when the sum of the coordinates is.
  const ones = box.upper.map(() => 1);
  const { status, prices, bound } = programs.solve("linear", box, ones);
  if (status === "unbounded") throw new UnboundedError("The polytope is unbounded: add a row or a finite upper bound");
  // Twice the prices leave each reduced cost clearly negative, so that rounding cannot make the bound infinite.
  const doubled = prices.map((price) => 2 * price);
  const total = Math.min(bound, boundFromPrices(programs.rows, box.lower, box.upper, ones, doubled));
  return { lower: box.lower, upper: box.upper.map((side) => side < Infinity ? side : 2 * Math.max(0, total)) };
}

function intersect(programs: Programs, given: Box): Polytope {
  const dimension = given.upper.length;
  if (given.lower.some((value, i) => value > given.upper[i])) {
    throw new InfeasibleError("The polytope is empty: a lower bound exceeds its upper bound");
  }
  const member = findMember(programs, given);
  const box = closeBox(programs, given);
  const nearestTo = (x: Float64Array): Float64Array => {
    const solution = programs.solve("nearest", box, x.map((value) => -value));
    return solution.feasible ? solution.x : member;
  };
  // A bound and a vertex are often wanted for the same direction.
  let last: { direction: Float64Array; solution: ProgramSolution } | undefined;
  const maximize = (direction: Float64Array): ProgramSolution => {
    checkFinite("direction", direction, dimension);
    last = { direction: direction.slice(), solution: programs.solve("linear", box, direction) };
    return last.solution;
  };
  return {
    dimension,
    rows: programs.rows,
    upper: given.upper,
    maximizeLinear(direction: Float64Array, out: Float64Array): void {
      const { feasible, x } = maximize(direction);
      out.set(feasible ? x : nearestTo(x));
    },
    boundLinear(direction: Float64Array): number {
      const known = direction.length === dimension && last?.direction.every((value, i) => value === direction[i]);
      return (known ? last!.solution : maximize(direction)).bound;
    },
    project(x: Float64Array, out: Float64Array): void {
      checkFinite("x", x, dimension);
      out.set(nearestTo(x));
    },
    within: (lower, upper) =>
      intersect(programs, {
        lower: given.lower.map((value, i) => Math.max(value, lower[i])),
        upper: given.upper.map((value, i) => Math.min(value, upper[i])),
      }),
  };
}

/** The points from 0 to `upper` that satisfy the rows. It holds a HiGHS model, so it must be disposed. */
export function rowsPolytope(
  factory: ProgramFactory,
  rows: readonly LinearRow[],
  upper: Float64Array,
): Polytope & { dispose(): void } {
  const programs = new Programs(factory, rows, upper);
  try {
    const polytope = intersect(programs, { lower: new Float64Array(upper.length), upper });
    return { ...polytope, dispose: () => programs.dispose() };
  } catch (error) {
    programs.dispose();
    throw error;
  }
}
