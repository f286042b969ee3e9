import { type IndexSet, type Query, Random, type Search, type SetConstraint } from "@submax/core";
import { range, takeInOrder, trackerOf } from "@submax/core/internal";
import { Deadline } from "../engine/deadline.ts";
import { Driver } from "../engine/driver.ts";
import { measure } from "../engine/measure.ts";
import type { Run } from "../engine/run.ts";

/** The seconds that a stopped run may take to fill up its set, which leaves the rest of a second for stopping. */
const GRACE_SECONDS = 0.4;
/** The fresh samples of a stopped noisy run, as far as the grace allows: enough for a usable standard error. */
const NOISY_SAMPLES = 30;
/** Keeps the random filling apart from the run's other random numbers. */
const FILLING_STREAM = 104;

/** Ways to fill up a set, the likeliest first: by what is known of the gains, and at random. None if it is full. */
function fillingsOf(run: Run<Query>, constraint: SetConstraint, set: IndexSet): IndexSet[] {
  const members = new Set(set);
  const others = range(run.objective.dimension).filter((element) => !members.has(element));
  new Random(run.seed, FILLING_STREAM).shuffle(others);
  const filled = (order: IndexSet): IndexSet => {
    const tracker = trackerOf(constraint);
    for (const element of set) tracker.add(element);
    return [...set, ...takeInOrder(tracker, order)];
  };
  const atRandom = filled(others);
  if (atRandom.length === set.length) return [];
  const gains = run.knownGains;
  if (!gains?.some(Number.isFinite)) return [atRandom];
  const worth = (element: number): number => Number.isFinite(gains[element]) ? gains[element] : 0;
  return [filled(others.sort((a, b) => worth(b) - worth(a))), atRandom];
}

function* offerEach({ incumbent }: Run<Query>, sets: readonly IndexSet[]): Search<Query> {
  for (const set of sets) {
    const [value] = yield [set];
    incumbent.offer(set, value);
  }
}

async function driveFor(run: Run<Query>, search: Search<Query>, seconds: number, signal?: AbortSignal): Promise<void> {
  const overtime = new Deadline(seconds, signal);
  try {
    await new Driver(run.objective, run.budget, overtime, run.guard).drive(search);
  } finally {
    overtime.release();
  }
}

/** A set with a value gives way only to a better one. One without has nothing to lose, unless more can be worse. */
async function fillUp(run: Run<Query>, constraint: SetConstraint): Promise<void> {
  const { incumbent, objective, driver } = run;
  const set = incumbent.answer() as IndexSet;
  const valued = !Number.isNaN(incumbent.value);
  if (!valued) incumbent.replace(set, NaN);
  const fillings = fillingsOf(run, constraint, set);
  if (!fillings.length) return;
  const monotone = objective.domain === "set" && objective.monotone !== false;
  if (!valued && monotone) incumbent.replace(fillings[0], NaN);
  if (objective.noisy) return;
  if (driver.secondsPerQuery < GRACE_SECONDS) {
    await driveFor(run, offerEach(run, valued || monotone ? fillings : [set, ...fillings]), GRACE_SECONDS);
  } else if (valued) {
    run.warn("The run was stopped with room left in its set, and queries take too long to value a fuller one");
  }
}

/**
 * Fills up the set of a run that was stopped, and values an answer that has no value. A user who aborted is not kept
 * waiting for a slow asynchronous query.
 */
export async function close(run: Run<Query>, constraint: unknown, signal?: AbortSignal): Promise<void> {
  const { incumbent, objective, driver, budget } = run;
  const aborted = run.stopReason === "aborted";
  if (run.interrupted && objective.domain === "set") await fillUp(run, constraint as SetConstraint);
  if (!Number.isNaN(incumbent.value)) return;
  const impatient = aborted && driver.asynchronous;
  if (impatient && driver.secondsPerQuery >= GRACE_SECONDS) return;
  // Half the grace, since the time of a query is only an estimate.
  const affordable = driver.secondsPerQuery > 0 ? Math.floor(GRACE_SECONDS / 2 / driver.secondsPerQuery) : 1;
  const wanted = objective.noisy && run.interrupted ? Math.min(NOISY_SAMPLES, affordable, budget.remaining) : 1;
  const valuing = measure(incumbent, Math.max(1, wanted));
  await driveFor(run, valuing, impatient ? GRACE_SECONDS : Infinity, aborted ? undefined : signal);
}
