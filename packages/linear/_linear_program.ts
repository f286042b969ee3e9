import { SubmaxError } from "@submax/core";
import type { Highs } from "highs";
import { type Instance, type Job, loadHighs, type Reply, runJob } from "./_highs.ts";
import { methodFor, startTask, type TimedTask } from "./_prepare.ts";
import type { Program, ProgramFactory, ProgramSolution, ProgramSpec, SolveLimits } from "./_program.ts";
import type { Method } from "./_task.ts";

/** Simplex iterations times the matrix's entries, which takes a few tenths of a second. */
const WORK_PER_STEP = 6e7;
/** Each step factorizes the basis again, which fewer iterations would not repay. */
const LEAST_ITERATIONS = 50;
/** After this many steps HiGHS runs to its end, lest the interruptions themselves keep it from getting there. */
const MOST_STEPS = 200;
const ALL_ITERATIONS = 2 ** 31 - 1;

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
    const steps = this.#steps(start, limits, Infinity);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  solveInSteps(limits: SolveLimits = {}): Generator<void, ProgramSolution> {
    return this.#steps(undefined, limits, WORK_PER_STEP);
  }

  *#steps(start: Float64Array | undefined, limits: SolveLimits, workPerStep: number): Generator<void, ProgramSolution> {
    this.#checkInUse();
    const task = startTask(this.#spec, start, limits);
    this.#method ??= methodFor(this.#spec);
    const solving = this.#method.solve(task);
    let step = solving.next();
    while (!step.done) {
      if (!step.value) yield;
      step = solving.next(step.value && (yield* this.#run(step.value, task, limits, workPerStep)));
    }
    this.#bound = step.value.bound;
    return step.value;
  }

  *#run(job: Job, task: TimedTask, { interrupted }: SolveLimits, workPerStep: number): Generator<void, Reply> {
    const affordable = Math.ceil(workPerStep / Math.max(1, job.model.matrix.values.length));
    const least = Math.max(LEAST_ITERATIONS, affordable);
    for (let step = 0;; step++) {
      this.#checkInUse();
      const iterations = workPerStep < Infinity ? (step < MOST_STEPS ? least : ALL_ITERATIONS) : undefined;
      const reply = runJob(this.#highs, this.#instance, job, { seconds: task.secondsLeft(), interrupted, iterations });
      if (!reply.suspended) return reply;
      task.work.iterations += reply.iterations ?? 0;
      yield;
    }
  }

  #checkInUse(): void {
    if (this.#disposed) throw new SubmaxError("A program or polytope cannot be used after it is disposed");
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
