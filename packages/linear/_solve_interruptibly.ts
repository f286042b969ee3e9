import type { Highs } from "highs";
import { type Instance, type Job, loadHighs, type Reply, runJob } from "./_highs.ts";
import { methodFor, startTask, type TimedTask } from "./_prepare.ts";
import type { ProgramSolution, ProgramSpec, SolveLimits } from "./_program.ts";
import { runOnThread } from "./_thread.ts";

/** A job is first tried in place for about as long as a thread takes to start, so small ones never pay for one. */
const TRIAL_SECONDS = 0.15;
/** With more entries than this a job will not end within its trial, and could overrun it by much. */
const MAX_TRIAL_ENTRIES = { linear: 50_000, integer: 5000 };
/** The event loop gets a turn after this long. */
const SLICE_MILLISECONDS = 50;

export interface InterruptibleOptions extends SolveLimits {
  readonly start?: Float64Array;
  readonly signal?: AbortSignal;
}

function runInPlace(highs: Highs, job: Job, seconds: number, interrupted?: () => boolean): Reply {
  const instance: Instance = {};
  const reply = runJob(highs, instance, job, { seconds, interrupted });
  instance.model?.dispose();
  return reply;
}

/** A trial that the clock may have touched is thrown away, so the reply is the same wherever the job ends up. */
async function run(highs: Highs, job: Job, task: TimedTask): Promise<Reply> {
  let trial: Reply | undefined;
  if (job.model.matrix.values.length <= MAX_TRIAL_ENTRIES[job.model.integrality ? "integer" : "linear"]) {
    const began = performance.now();
    trial = runInPlace(highs, job, Math.min(TRIAL_SECONDS, task.secondsLeft()));
    if (performance.now() - began < 1000 * TRIAL_SECONDS || task.stopped()) return trial;
  }
  const reply = await runOnThread(job, task.stopped) ?? runInPlace(highs, job, task.secondsLeft(), task.stopped);
  // A thread that was stopped as it began knows less than the trial did.
  return trial && !reply.x && task.stopped() ? trial : reply;
}

/**
 * Solves a program once, and lets the event loop run meanwhile. An abort or the end of its time gives the best checked
 * answer and bound so far, not an error; otherwise the result does not depend on timing. Where there are no
 * `worker_threads`, as in a browser, a long run of HiGHS blocks, and only `seconds` and `interrupted` can end it.
 */
export async function solveInterruptibly(
  spec: ProgramSpec,
  options: InterruptibleOptions = {},
): Promise<ProgramSolution> {
  const { start, signal, seconds } = options;
  const interrupted = (): boolean => Boolean(signal?.aborted || options.interrupted?.());
  const task = startTask(spec, start, { seconds, interrupted });
  const solving = methodFor(spec).solve(task);
  const highs = await loadHighs();
  let sliceBegan = performance.now();
  let step = solving.next();
  while (!step.done) {
    const reply = step.value && await run(highs, step.value, task);
    if (performance.now() - sliceBegan > SLICE_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve));
      sliceBegan = performance.now();
    }
    step = solving.next(reply);
  }
  return step.value;
}
