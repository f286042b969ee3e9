import type { Assessment, Certificate, IndexSet, SetFunction } from "@submax/core";
import { checkNumber } from "@submax/core/internal";
import type { Problem } from "../problem.ts";
import type { Result, SetResult, StopReason } from "../result.ts";
import { Deadline } from "../engine/deadline.ts";
import { provenGap } from "../engine/gap.ts";

/** The search on a sample aims for this share of the wanted gap, and leaves the rest to the sampling error. */
const SEARCH_SHARE = 0.5;
/** More samples are of no use once the search's own gap is too wide, and makes up this share of the whole. */
const MOSTLY_SEARCH = 0.8;
/** How long drawing may keep signals and timers waiting, in milliseconds. */
const LONGEST_BLOCK = 40;

/** A result, with the gap that it proves of the true function. */
export interface Certified {
  readonly result: Result;
  readonly proven: number;
}

/** Runs work to its end, unless the deadline passes first. */
async function complete<T>(work: Generator<void, T>, deadline?: Deadline): Promise<T | undefined> {
  let blockEnds = performance.now() + LONGEST_BLOCK;
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (deadline?.hasPassed()) return undefined;
    if (!deadline || performance.now() < blockEnds) continue;
    await new Promise((resolve) => setTimeout(resolve));
    blockEnds = performance.now() + LONGEST_BLOCK;
  }
}

/** The sample, with an assessment that draws nothing, since the answer is certified afterwards. */
function atFaceValue(sample: SetFunction): SetFunction {
  const assess = (set: IndexSet, upperBound: number | null): Assessment => {
    return { value: sample.value(set) as number, standardError: 0, upperBound };
  };
  return { ...sample, assess };
}

function certified(found: Result, { lowerBound, ...assessment }: Certificate): Certified {
  return { result: { ...found, ...assessment }, proven: provenGap(lowerBound, assessment.upperBound) };
}

/**
 * Solves a sampled objective on ever twice the samples until fresh ones prove the gap, as OPIM-C does (Tang, Tang, Xiao
 * and Yuan, 2018). Round r may take 1 / (r (r + 1)) of the risk. These sum to 1, so the bounds of all rounds hold
 * together with the objective's confidence, whichever round is reported.
 */
export async function solveByDoubling(
  problem: Problem<SetFunction>,
  gap: number,
  solve: (problem: Problem<SetFunction>) => Promise<Result>,
): Promise<Certified> {
  const { maxQueries = Infinity, maxSeconds = Infinity, signal, onProgress } = problem;
  const deadline = new Deadline(checkNumber("maxSeconds", maxSeconds, "limit"), signal);
  let sample: SetFunction | undefined = problem.objective;
  let best: Certified | undefined;
  let queries = 0;
  let iteration = 0;
  let ending: StopReason = "completed";
  try {
    for (let round = 1; sample; round++) {
      // Given the time limit as such, the first sample's search would fill it.
      const found = await solve({
        ...problem,
        objective: atFaceValue(sample),
        gap: SEARCH_SHARE * gap,
        maxQueries: queries ? maxQueries - queries : maxQueries,
        maxSeconds: undefined,
        signal: deadline.signal,
        onProgress: onProgress &&
          ((progress) => onProgress({ ...progress, iteration: ++iteration, queries: queries + progress.queries })),
      }) as SetResult;
      queries += found.queries;
      const certifying = sample.sampling!.certify(found.selected, found.upperBound, 1 / (round * (round + 1)));
      // The first answer needs its value, however late it is.
      const certificate = await complete(certifying, best && deadline);
      if (!certificate) break;
      const latest = certified(found, certificate);
      if (!best || latest.proven < best.proven) best = latest;
      if (found.stopReason === "query-budget" || queries >= maxQueries) ending = "query-budget";
      const searchGap = provenGap(found.value, found.upperBound);
      const futile = searchGap > gap && searchGap >= MOSTLY_SEARCH * latest.proven;
      if (best.proven <= gap || futile || ending !== "completed" || deadline.hasPassed()) break;
      sample = await complete(sample.sampling!.doubled(), deadline);
    }
    const { result, proven } = best!;
    const stopReason = proven <= gap ? "gap" : deadline.hasPassed() ? deadline.reason : ending;
    return { result: { ...result, queries, stopReason, seconds: deadline.elapsedSeconds }, proven };
  } finally {
    deadline.release();
  }
}
