import type { Highs, Model } from "highs";
import type { LinearRow } from "@submax/core";
import { maxAbs, range } from "@submax/core/internal";

/** Maximize ⟨cost, x⟩ over rows and a box; or, when `nearest` is set, minimize ½‖x‖² + ⟨cost, x⟩. */
export interface ProgramSpec {
  readonly cost: Float64Array;
  readonly lower?: Float64Array;
  readonly upper: Float64Array;
  readonly rows: readonly LinearRow[];
  /** This many leading variables take whole values. */
  readonly integers?: number;
  readonly nearest?: boolean;
  readonly options?: Readonly<Record<string, number | string | boolean>>;
}

export interface ProgramSolution {
  readonly status: "optimal" | "infeasible" | "unbounded" | "unfinished";
  /** Whether `x` satisfies the program. */
  readonly feasible: boolean;
  readonly x: Float64Array;
  /** The rise in the objective per unit of each row's limit. */
  readonly prices: Float64Array;
}

/** A persistent HiGHS model. It lives in WebAssembly memory, so it must be disposed. */
export interface Program {
  setCost(cost: Float64Array): void;
  setBounds(lower: Float64Array, upper: Float64Array): void;
  /** Drops the warm start, so that the next answer does not depend on earlier ones. */
  reset(): void;
  solve(start?: Float64Array): ProgramSolution;
  /** The bound that branch and bound has proven. */
  provenBound(): number;
  dispose(): void;
}

export type ProgramFactory = (spec: ProgramSpec) => Program;

function createModel(highs: Highs, spec: ProgramSpec, scales: number[]): Model {
  const numCols = spec.cost.length, numRows = spec.rows.length;
  const starts = new Int32Array(numRows + 1);
  spec.rows.forEach((row, r) => starts[r + 1] = starts[r] + row.indices.length);
  const indices = new Int32Array(starts[numRows]), values = new Float64Array(starts[numRows]);
  spec.rows.forEach((row, r) => {
    indices.set(row.indices, starts[r]);
    for (let k = 0; k < row.weights.length; k++) values[starts[r] + k] = row.weights[k] / scales[r];
  });
  const model = highs.createModel();
  model.options.set({ output_flag: false, ...spec.options });
  model.passModel({
    numCols,
    numRows,
    sense: highs.constants.objectiveSense[spec.nearest ? "minimize" : "maximize"],
    colCost: spec.cost,
    colLower: spec.lower ?? new Float64Array(numCols),
    colUpper: spec.upper,
    rowLower: new Float64Array(numRows).fill(-Infinity),
    rowUpper: spec.rows.map((row, r) => row.limit / scales[r]),
    matrix: { format: "csr", numRows, numCols, starts, indices, values },
    integrality: spec.integers ? new Int32Array(numCols).fill(1, 0, spec.integers) : undefined,
    hessian: spec.nearest
      ? {
        format: "triangular",
        dimension: numCols,
        starts: range(numCols + 1),
        indices: range(numCols),
        values: new Float64Array(numCols).fill(1),
      }
      : undefined,
  });
  return model;
}

function createProgram(highs: Highs, spec: ProgramSpec): Program {
  // HiGHS's tolerances are absolute, so each row is scaled to a largest coefficient of 1.
  const scales = spec.rows.map((row) => maxAbs(row.weights) || 1);
  const model = createModel(highs, spec, scales);
  const all = { kind: "range", from: 0, to: spec.cost.length - 1 } as const;
  const { modelStatus, solutionStatus } = highs.constants;
  const statuses: Partial<Record<number, ProgramSolution["status"]>> = {
    [modelStatus.optimal]: "optimal",
    [modelStatus.infeasible]: "infeasible",
    [modelStatus.unbounded]: "unbounded",
    [modelStatus.unboundedOrInfeasible]: "unbounded",
  };
  return {
    setCost: (cost) => void model.changeColsCost(all, cost),
    setBounds: (lower, upper) => void model.changeColsBounds(all, lower, upper),
    reset: () => void model.clearSolver(),
    solve(start?: Float64Array): ProgramSolution {
      if (start) model.setSolution({ colValue: start });
      // The raw call reports a numerical failure as a status where the plain one throws.
      model.raw.run();
      const { colValue, rowDual } = model.getSolution();
      const status = statuses[model.getModelStatus()] ?? "unfinished";
      return {
        status,
        feasible: status === "optimal" ||
          model.raw.getInfoValue("primal_solution_status").value === solutionStatus.feasible,
        x: colValue,
        prices: rowDual.map((price, r) => price / scales[r]),
      };
    },
    provenBound: () => Number(model.raw.getInfoValue("mip_dual_bound").value ?? Infinity),
    dispose: () => model.dispose(),
  };
}

let loading: Promise<ProgramFactory> | undefined;

/** Loads HiGHS on first use. */
export function loadSolver(): Promise<ProgramFactory> {
  return loading ??= import("highs").then(async (module) => {
    // The package's types describe its CommonJS build, which nests the default export once more.
    const highs = await (module.default as unknown as () => Promise<Highs>)();
    return (spec: ProgramSpec) => createProgram(highs, spec);
  });
}

/** Solves a program once. */
export function solveOnce(factory: ProgramFactory, spec: ProgramSpec): ProgramSolution {
  const program = factory(spec);
  try {
    return program.solve();
  } finally {
    program.dispose();
  }
}
