import { SubmaxError } from "@submax/core";
import type { Highs } from "highs";
import { type Instance, loadHighs, runJob } from "./_highs.ts";
import { methodFor, startTask } from "./_prepare.ts";
import type { Program, ProgramFactory, ProgramSolution, ProgramSpec, SolveLimits } from "./_program.ts";
import type { Method } from "./_task.ts";

class PersistentProgram implements Program {
  readonly #highs: Highs;
  readonly #instance: Instance = {};
  #spec: ProgramSpec;
  /** Scaling depends on the box, so this is made again when the box changes. */
  #method?: Method;
  #bound = Infinity;
  #disposed = false;

  constructor(highs: Highs, spec: ProgramSpec) {
    this.#highs = highs;
    this.#spec = { ...spec, cost: spec.cost.slice(), lower: spec.lower?.slice(), upper: spec.upper.slice() };
  }

  setCost(cost: Float64Array): void {
    this.#spec = { ...this.#spec, cost: cost.slice() };
    this.#bound = Infinity;
  }

  setBounds(lower: Float64Array, upper: Float64Array): void {
    this.#spec = { ...this.#spec, lower: lower.slice(), upper: upper.slice() };
    this.#method = undefined;
    this.#bound = Infinity;
  }

  reset(): void {
    this.#instance.last = undefined;
  }

  solve(start?: Float64Array, limits: SolveLimits = {}): ProgramSolution {
    if (this.#disposed) throw new SubmaxError("A program or polytope cannot be used after it is disposed");
    const task = startTask(this.#spec, start, limits);
    this.#method ??= methodFor(this.#spec);
    const solving = this.#method.solve(task);
    let step = solving.next();
    while (!step.done) {
      const control = { seconds: task.secondsLeft(), interrupted: limits.interrupted };
      step = solving.next(step.value && runJob(this.#highs, this.#instance, step.value, control));
    }
    this.#bound = step.value.bound;
    return step.value;
  }

  provenBound(): number {
    return this.#bound;
  }

  dispose(): void {
    this.#disposed = true;
    this.#instance.model?.dispose();
  }
}

/** Loads HiGHS on first use. */
export async function loadSolver(): Promise<ProgramFactory> {
  const highs = await loadHighs();
  return (spec: ProgramSpec) => new PersistentProgram(highs, spec);
}

/** Solves a program once. It blocks the thread meanwhile. */
export function solveOnce(factory: ProgramFactory, spec: ProgramSpec, limits?: SolveLimits): ProgramSolution {
  const program = factory(spec);
  try {
    return program.solve(undefined, limits);
  } finally {
    program.dispose();
  }
}
