import type { IndexSet, Objective } from "@submax/core";
import type { MaximizeOptions, Progress } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import process from "node:process";
import { embedder } from "./embedder.ts";
import { Trace } from "./trace.ts";

export interface Watcher {
  readonly trace: Trace;
  /** Absent where nobody looks. */
  readonly onProgress?: (progress: Progress) => void;
  stop(): void;
}

/** The latest progress, when it came, and the answer's total distance if the objective has one. */
export interface Standing extends Omit<Progress, "answer" | "iteration"> {
  readonly seconds: number;
  readonly distance?: number;
}

/** What ends a run at the latest. It is `paced` if its queries take about equally long, as a black box's do. */
export interface Horizon {
  readonly maxQueries?: number;
  readonly maxSeconds?: number;
  readonly paced: boolean;
}

/** The pace of a run means little before it has lasted this long and made this many queries. */
const SETTLED = { seconds: 1, queries: 5 };

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${short(seconds / 3600, 2)} h`;
}

/** Rounded up, so that it never claims too much. As in a result, the gap of a distance is a share of its bound. */
function gapText(standing: Standing): string | undefined {
  const { value, upperBound, lowerBound, distance, assumes = [], confidence } = standing;
  const bound = upperBound ?? lowerBound;
  if (bound === undefined || Number.isNaN(value)) return undefined;
  const room = upperBound === undefined ? value - bound : bound - value;
  const whole = distance === undefined ? Math.abs(bound) : distance - room;
  if (room > 0 && whole <= 0) return undefined;
  const gap = `${room > 0 ? Math.ceil(1e4 * room / whole) / 100 : 0}%`;
  if (assumes.length) return `gap ${gap} on assumptions`;
  return confidence ? `gap ${gap} with ${short(100 * confidence)}% confidence` : `proven gap ${gap}`;
}

/** A run may end before its limits, so this is the most that is left. */
function timeLeftText({ queries, seconds }: Standing, horizon: Horizon, now: number): string | undefined {
  const { maxQueries = Infinity, maxSeconds = Infinity, paced } = horizon;
  const settled = paced && seconds >= SETTLED.seconds && queries >= SETTLED.queries;
  const ends = [maxSeconds, settled ? seconds * maxQueries / queries : Infinity];
  const end = Math.min(...ends.filter((time) => time > now));
  return end < Infinity ? `up to ${duration(Math.ceil(end - now))} left` : undefined;
}

/** What matters most comes first, since a narrow terminal cuts the line. */
export function progressLine(standing: Standing, horizon: Horizon, now: number): string {
  const { value, distance, queries } = standing;
  const best = distance === undefined ? `value ${short(value, 6)}` : `distance ${short(distance, 6)}`;
  return [
    Number.isNaN(value) ? undefined : best,
    gapText(standing),
    timeLeftText(standing, horizon, now),
    `${queries}${horizon.maxQueries ? `/${horizon.maxQueries}` : ""} queries in ${duration(now)}`,
  ].filter(Boolean).join(", ");
}

/** Whether values are all that an objective gives, as with a black box. */
export function isPaidByRun(objective: Objective): boolean {
  return !(objective.domain === "set" ? objective.incremental : objective.gradient);
}

/** Records a run if it is to be `traced`, and shows how it stands if standard error is a terminal. */
export async function watch(problem: MaximizeOptions, traced: boolean): Promise<Watcher> {
  const { objective, maxQueries, maxSeconds } = problem;
  const bars = process.stderr.isTTY ? (await import("cli-progress")).default : undefined;
  const trace = new Trace(problem.minimize);
  const horizon = { maxQueries, maxSeconds, paced: isPaidByRun(objective) };
  let standing: Standing = { queries: 0, value: NaN, seconds: 0 };
  const line = bars && new bars.SingleBar({
    format: () => progressLine(standing, horizon, trace.seconds),
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  line?.start(Infinity, 0);

  // A distance takes long to compute, but it falls as the value rises.
  let valueAtNoDistance = NaN;
  function distanceOf({ value, answer }: Progress): number | undefined {
    if (objective.domain !== "set" || !objective.distance || Number.isNaN(value)) return undefined;
    if (!Number.isFinite(valueAtNoDistance)) valueAtNoDistance = value + objective.distance(answer() as IndexSet);
    return Math.max(0, valueAtNoDistance - value);
  }

  function onProgress(progress: Progress): void {
    if (traced) trace.record(progress, objective.domain === "set");
    if (!line && !embedder.onProgress) return;
    const distance = distanceOf(progress);
    standing = { ...progress, seconds: trace.seconds, distance, ...(distance === Infinity && { value: NaN }) };
    line?.update(progress.queries);
    embedder.onProgress?.(() => progressLine(standing, horizon, trace.seconds), standing);
  }
  return {
    trace,
    onProgress: traced || line || embedder.onProgress ? onProgress : undefined,
    stop: () => line?.stop(),
  };
}
