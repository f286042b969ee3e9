import type { Assessment, IndexSet, SetFunction } from "@submax/core";
import { derive, SAME_FUNCTION } from "@submax/core/internal";
import type { RunContext } from "../engine/context.ts";
import type { Deadline } from "../engine/deadline.ts";
import { provenGap } from "../engine/gap.ts";
import type { Found, Instance, Reduction, Solver } from "../engine/solver.ts";
import type { SetResult, StopReason } from "../result.ts";
import { searching } from "./reduction.ts";

/** The search on a sample aims for this share of the wanted gap, and leaves the rest to the sampling error. */
const SEARCH_SHARE = 0.5;
/** More samples are of no use once the search's own gap is too wide, and makes up this share of the whole. */
const MOSTLY_SEARCH = 0.8;

/** Runs work to its end, unless the deadline passes first. */
async function complete<T>(work: Generator<void, T>, deadline?: Deadline): Promise<T | undefined> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (deadline?.hasPassed()) return undefined;
    const events = deadline?.letEventsRun();
    if (events) await events;
  }
}

/** The sample, with an assessment that draws nothing, since the answer is certified afterwards. */
function atFaceValue(sample: SetFunction): SetFunction {
  function assess(set: IndexSet, upperBound: number | null): Assessment {
    return { value: sample.value(set) as number, standardError: 0, upperBound };
  }
  return derive(sample, {
    ...SAME_FUNCTION,
    value: (set) => sample.value(set),
    measure: "keep",
    sample: { assess, sampling: "drop" },
  });
}

async function solveByDoubling(inner: Solver, problem: Instance, context: RunContext): Promise<Found> {
  const { deadline } = context;
  const gap = problem.gap!;
  let sample = problem.objective as SetFunction | undefined;
  let best: Found | undefined;
  let ending: StopReason = "completed";
  for (let round = 1; sample; round++) {
    const objective = atFaceValue(sample);
    const ofSample = context.child({ timed: false, anotherFunction: objective });
    const found = await inner.solve({ ...problem, objective, gap: SEARCH_SHARE * gap }, ofSample);
    const result = found.result as SetResult;
    const certifying = sample.sampling!.certify(result.selected, result.upperBound, 1 / (round * (round + 1)));
    // The first answer needs its value, however late it is.
    const certificate = await complete(certifying, best && deadline);
    if (!certificate) break;
    const { lowerBound, ...assessment } = certificate;
    const proven = provenGap(lowerBound, assessment.upperBound);
    if (!best || proven < best.provenGap) best = { ...found, result: { ...result, ...assessment }, provenGap: proven };
    if (result.stopReason === "query-budget" || context.queriesLeft < 1) ending = "query-budget";
    const futile = found.provenGap > gap && found.provenGap >= MOSTLY_SEARCH * proven;
    if (best.provenGap <= gap || futile || ending !== "completed" || deadline.hasPassed()) break;
    sample = await complete(sample.sampling!.doubled(), deadline);
  }
  if (deadline.hasPassed()) ending = deadline.reason;
  const stopReason = best!.provenGap <= gap ? "gap" : ending;
  return { ...best!, result: { ...best!.result, ...context.totals(), stopReason } };
}

/**
 * Solves a sampled objective on ever twice the samples until fresh ones prove the gap, as OPIM-C does (Tang, Tang, Xiao
 * and Yuan, 2018). Round r may take 1 / (r (r + 1)) of the risk. These sum to 1, so the bounds of all rounds hold
 * together with the objective's confidence, whichever round is reported.
 */
export const byDoubling: Reduction = searching(
  ({ gap, objective }) =>
    gap !== undefined && objective.domain === "set" && !!objective.sampling && !objective.feasibleOnly,
  solveByDoubling,
);
