import type { Highs, Model, ModelData } from "highs";
import type { HighsOptions } from "./_program.ts";

/** One run of HiGHS, which maximizes. It is plain data, so that it can be sent to a thread. */
export interface Job {
  readonly model: ModelData;
  readonly cost: Float64Array;
  readonly options: HighsOptions;
  readonly start?: Float64Array;
}

/** What HiGHS says, in the scaled model's units. Nothing in it has been checked. */
export interface Reply {
  /** "limited" is a limit on work or time. "rejected" is an option that HiGHS does not take. */
  readonly outcome: "optimal" | "infeasible" | "unbounded" | "limited" | "failed" | "rejected";
  readonly x?: Float64Array;
  /** The rows' duals or, for an infeasible LP, its dual ray. */
  readonly prices?: Float64Array;
  /** Branch and bound's figure. */
  readonly bound?: number;
  readonly iterations?: number;
  readonly nodes?: number;
  readonly message?: string;
  /** It ended at the `iterations` of its control, and running the same job again goes on from there. */
  readonly suspended?: boolean;
}

/** A HiGHS instance, with the last job that it ran. A job on the same model starts from that one's basis. */
export interface Instance {
  model?: Model;
  last?: Job;
}

export interface RunControl {
  readonly seconds: number;
  /** The most simplex iterations of this run, in place of any limit in the job's options. */
  readonly iterations?: number;
  readonly interrupted?: () => boolean;
  /** Receives each better answer of branch and bound. */
  readonly improved?: (x: Float64Array) => void;
}

/** Runs a job and never throws. A thread runs this function's text, so it may use nothing from outside itself. */
export function runJob(highs: Highs, instance: Instance, job: Job, control: RunControl): Reply {
  const { callbackType, modelStatus, solutionStatus } = highs.constants;
  const { interrupted, improved } = control;
  const outcomes: Partial<Record<number, Reply["outcome"]>> = {
    [modelStatus.optimal]: "optimal",
    [modelStatus.infeasible]: "infeasible",
    [modelStatus.unbounded]: "unbounded",
    [modelStatus.timeLimit]: "limited",
    [modelStatus.iterationLimit]: "limited",
    [modelStatus.solutionLimit]: "limited",
    [modelStatus.objectiveBound]: "limited",
    [modelStatus.objectiveTarget]: "limited",
    [modelStatus.interrupted]: "limited",
  };
  let onError: Reply["outcome"] = "failed";
  try {
    instance.model ??= highs.createModel();
    const { model, last } = instance;
    instance.last = undefined;
    if (last?.options !== job.options) {
      model.options.reset();
      onError = "rejected";
      model.options.set({ output_flag: false, ...job.options });
      onError = "failed";
    }
    if (last?.model !== job.model) model.passModel(job.model);
    model.changeColsCost({ kind: "range", from: 0, to: job.cost.length - 1 }, job.cost);
    if (job.start) model.setSolution({ colValue: job.start });
    // The time limit counts every run since the clocks were zeroed.
    model.zeroAllClocks();
    model.options.set("time_limit", Math.min(Math.max(0, control.seconds), Number.MAX_SAFE_INTEGER));
    if (control.iterations) model.options.set("simplex_iteration_limit", control.iterations);

    const integer = job.model.integrality !== undefined;
    const callbacks: Record<number, (event: { interrupt(): void; data: { mip_solution?: Float64Array } }) => void> = {};
    if (interrupted) {
      callbacks[integer ? callbackType.mipInterrupt : callbackType.simplexInterrupt] = (event) => {
        if (interrupted()) event.interrupt();
      };
    }
    if (improved) callbacks[callbackType.mipImprovingSolution] = (event) => void improved(event.data.mip_solution!);
    model.run(interrupted || improved ? callbacks : undefined);

    // Any other status is an error of HiGHS's, or leaves open whether the program is infeasible or unbounded.
    const outcome = outcomes[model.getModelStatus()] ?? "failed";
    const info = (name: string): number => Number(model.raw.getInfoValue(name).value);
    const { colValue, rowDual } = model.getSolution();
    const iterations = Math.max(0, info("simplex_iteration_count") || 0);
    if (integer) {
      const x = info("primal_solution_status") === solutionStatus.none ? undefined : colValue;
      return { outcome, x, iterations, bound: info("mip_dual_bound"), nodes: Math.max(0, info("mip_node_count") || 0) };
    }
    const suspended = Boolean(control.iterations) && model.getModelStatus() === modelStatus.iterationLimit;
    if (outcome === "optimal" || suspended) instance.last = job;
    if (suspended) return { outcome, iterations, suspended };
    if (outcome !== "infeasible") return { outcome, x: colValue, prices: rowDual, iterations };
    // After presolve there is no ray at hand, and asking for one would solve the LP again.
    const ray = job.options.presolve === "off" ? model.raw.getDualRay().value : undefined;
    return { outcome, iterations, prices: ray && Float64Array.from(ray.values, Math.abs) };
  } catch (error) {
    return { outcome: onError, message: String(error) };
  }
}

let loading: Promise<Highs> | undefined;

/** Loads HiGHS on first use. */
export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, which nests the default export once more.
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  return loading;
}
