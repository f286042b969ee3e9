import { InfeasibleError, type LinearRow, type Polytope, SubmaxError, UnboundedError } from "@submax/core";
import { checkLength, clamp, isPacking, maxAbs, rowValue } from "@submax/core/internal";
import type { Program, ProgramFactory } from "./_linear_program.ts";

interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The LP and the QP of one set of rows, shared by all the boxes they are intersected with. */
class Models {
  readonly rows: readonly LinearRow[];
  readonly #factory: ProgramFactory;
  readonly #packing: boolean;
  readonly #open = new Map<"linear" | "nearest", { program: Program; box: Box }>();

  constructor(factory: ProgramFactory, rows: readonly LinearRow[]) {
    this.#factory = factory;
    this.rows = rows;
    this.#packing = isPacking(rows);
  }

  solve(kind: "linear" | "nearest", box: Box, cost: Float64Array, out: Float64Array): void {
    const program = this.#program(kind, box);
    program.setCost(cost);
    const { status, feasible, x } = program.solve();
    if (status === "infeasible") throw new InfeasibleError("The polytope is empty: no x within the bounds has Ax ≤ b");
    if (status === "unbounded") {
      throw new UnboundedError("The polytope is unbounded: add a row or a finite upper bound");
    }
    if (!feasible) throw new SubmaxError(`HiGHS could not solve the ${kind === "linear" ? "LP" : "projection"}`);
    for (let i = 0; i < out.length; i++) out[i] = clamp(x[i], box.lower[i], box.upper[i]);
    if (this.#packing) this.#pullInside(box.lower, out);
  }

  /** HiGHS meets rows only within a tolerance. */
  #pullInside(lower: Float64Array, x: Float64Array): void {
    for (const row of this.rows) {
      const load = rowValue(row, x);
      if (load <= row.limit) continue;
      const least = rowValue(row, lower), keep = Math.max(0, (row.limit - least) / (load - least) || 0);
      for (let k = 0; k < row.indices.length; k++) {
        const i = row.indices[k];
        x[i] = lower[i] + keep * (x[i] - lower[i]);
      }
    }
  }

  #program(kind: "linear" | "nearest", box: Box): Program {
    const open = this.#open.get(kind);
    if (open?.box === box) return open.program;
    const size = box.upper.length;
    const program = open?.program ?? this.#factory({
      ...box,
      cost: new Float64Array(size),
      rows: this.rows,
      nearest: kind === "nearest",
      // The active-set QP solver can cycle on degenerate vertices.
      options: {
        presolve: "off",
        primal_feasibility_tolerance: 1e-9,
        dual_feasibility_tolerance: kind === "linear" ? 1e-10 : 1e-7,
        qp_iteration_limit: 1000 + 50 * size,
      },
    });
    program.setBounds(box.lower, box.upper);
    program.reset();
    this.#open.set(kind, { program, box });
    return program;
  }

  dispose(): void {
    for (const { program } of this.#open.values()) program.dispose();
  }
}

function intersect(models: Models, box: Box): Polytope {
  const dimension = box.upper.length, cost = new Float64Array(dimension);
  if (box.lower.some((value, i) => value > box.upper[i])) {
    throw new InfeasibleError("The polytope is empty: a lower bound exceeds its upper bound");
  }
  models.solve("linear", box, cost.fill(0), new Float64Array(dimension));
  // Since x ≥ 0, the polytope is bounded exactly when the sum of the coordinates is.
  if (box.upper.includes(Infinity)) models.solve("linear", box, cost.fill(1), new Float64Array(dimension));
  return {
    dimension,
    rows: models.rows,
    upper: box.upper,
    maximizeLinear(direction: Float64Array, out: Float64Array): void {
      checkLength("direction", direction.length, dimension);
      const scale = maxAbs(direction) || 1;
      for (let i = 0; i < dimension; i++) cost[i] = direction[i] / scale;
      models.solve("linear", box, cost, out);
    },
    project(x: Float64Array, out: Float64Array): void {
      checkLength("x", x.length, dimension);
      for (let i = 0; i < dimension; i++) cost[i] = -x[i];
      models.solve("nearest", box, cost, out);
    },
    within: (lower, upper) =>
      intersect(models, {
        lower: box.lower.map((value, i) => Math.max(value, lower[i])),
        upper: box.upper.map((value, i) => Math.min(value, upper[i])),
      }),
  };
}

/** The points from 0 to `upper` that satisfy the rows, through persistent HiGHS models. */
export function rowsPolytope(
  factory: ProgramFactory,
  rows: readonly LinearRow[],
  upper: Float64Array,
): Polytope & { dispose(): void } {
  const models = new Models(factory, rows);
  try {
    return { ...intersect(models, { lower: new Float64Array(upper.length), upper }), dispose: () => models.dispose() };
  } catch (error) {
    models.dispose();
    throw error;
  }
}
