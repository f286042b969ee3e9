import { InputError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import {
  ALGORITHMS,
  maximize,
  type MaximizeOptions,
  type Result,
  RunError,
  type SetResult,
  TargetError,
} from "@submax/optimizers";
import { assignRows, type RowAssignment } from "@submax/oracles";
import type { ProblemSpec } from "@submax/problems";
import { type Built, maximizeStrata, MODULE_PATH } from "@submax/problems/internal";
import { assignmentCsv } from "./assign.ts";
import { embedder } from "./embedder.ts";
import type { Flags, FlagTable } from "./flags.ts";
import { frontierCsv } from "./frontier_csv.ts";
import { checkOutput, replaceFile } from "./outputs.ts";
import { asJson, summary } from "./present.ts";
import { isPaidByRun, watch } from "./progress.ts";
import type { Subject } from "./report/page.ts";
import { countRuns, standingLine } from "./standing.ts";
import { interruptSignal, say, warn, write } from "./terminal.ts";
import { reachFields, shortOfAll, type Terms, termsOf } from "./terms.ts";

export const RUN_FLAGS: FlagTable = {
  "json": ["", "print the result as one JSON object"],
  "seed": ["N", "fix every random choice (0)"],
  "algorithm": ["NAME", `${ALGORITHMS.join(", ")}, or a module of your own, such as ./mine.mjs`],
  "max-queries": ["N", "the most queries to make"],
  "max-seconds": [
    "S",
    "stop this long after the command began",
    "It draws fewer cascades to fit, and leaves the search half a second however long the setup took. It does not cut " +
    "short the reading of files, or the totals over all pairs that saturated-coverage and graph-cut start from. " +
    "Ctrl-C during the setup ends the command without an answer.",
  ],
  "gap": ["SHARE", "go on until the answer is proven this close to the best, such as 1% or 0.01"],
  "target": ["VALUE", "reach this value with the least spending, or the fewest elements; all for the most there is"],
  "target-distance": ["D", "the same for a distance: the total one of medoids, or the worst of k-center"],
  "frontier": ["", "also find the best answer at each smaller size or budget"],
  "frontier-out": ["FILE.csv", "the same, and write a row for each"],
  "max-memory": ["SIZE", "refuse a job that needs more, such as 4GB (80% of the machine's)"],
  "assign": [
    "FILE.csv",
    "write every row with its representative and the distance to it",
    "The columns are `index`, counted from 0, `label`, `representative`, `representative_label` and `distance`. The " +
    "distance leaves out the row's weight. It is 1 − cos for cosine and feature-based, and Euclidean for rbf. A " +
    "kernel gives `similarity` in its place. With existing rows, `representative_in` says `selected` or `existing`, " +
    "and with a radius there is `within_radius`. A row has no representative if it has no cell to compare, lacks a " +
    "coordinate, or is like no chosen row. After a run that only had time to estimate its value, a few rows may go " +
    "to one that is not quite the nearest, with a warning.",
  ],
  "report": [
    "FILE.html",
    "also write a page that shows the answer and its bound",
    "The map of rows uses latitude and longitude, or the columns if there are one or two, or else two principal " +
    "components. It draws a random 5,000 rows of a larger table, and bits get no map. Long tables are cut. What was " +
    "learnt of a black box draws on past trials too, so it works with `--max-queries 0`. Its model is fitted after " +
    "the run, which can take a few seconds beyond `--max-seconds`. Bad input writes no report.",
  ],
};

export const OUTPUT_FLAGS: readonly string[] = ["journal", "out", "assign", "frontier-out", "report"];

export type Limits = Pick<
  ProblemSpec,
  "seed" | "algorithm" | "maxQueries" | "maxSeconds" | "gap" | "width" | "target" | "targetDistance" | "frontier"
>;

export function targetsOf(flags: Flags): Pick<Limits, "target" | "targetDistance"> {
  return {
    target: flags.text("target") === "all" ? "all" : flags.number("target", "finite"),
    targetDistance: flags.number("target-distance", "non-negative"),
  };
}

/** Flags take precedence over `defaults`. */
export function limitsFrom(flags: Flags, defaults: Limits = {}): Limits {
  const seed = flags.number("seed", "finite") ?? defaults.seed;
  if (seed !== undefined && !Number.isSafeInteger(seed)) {
    throw new InputError(`--seed must be a whole number, found ${seed}`);
  }
  const isModule = MODULE_PATH.test(flags.text("algorithm") ?? "");
  return {
    seed,
    algorithm: isModule ? flags.path("algorithm") : flags.choice("algorithm", ALGORITHMS) ?? defaults.algorithm,
    maxQueries: flags.number("max-queries", "count") ?? defaults.maxQueries,
    maxSeconds: flags.number("max-seconds", "non-negative") ?? defaults.maxSeconds,
    gap: flags.share("gap") ?? defaults.gap,
    ...flags.has("target") || flags.has("target-distance")
      ? targetsOf(flags)
      : { target: defaults.target, targetDistance: defaults.targetDistance },
    frontier: flags.has("frontier") || flags.has("frontier-out") || defaults.frontier,
    width: flags.number("width", "positive count") ?? defaults.width,
  };
}

/** However long the setup took, the search gets this many seconds, which is enough for a first answer. */
const LEAST_SEARCH_SECONDS = 0.5;

/** What is left of a time limit, which counts from the start of the process. */
export function secondsLeft(limit: number | undefined): number | undefined {
  if (limit === undefined) return undefined;
  return Math.max(limit - performance.now() / 1000, Math.min(limit, LEAST_SEARCH_SECONDS));
}

export interface Job extends Subject {
  /** Files that must not be overwritten. */
  readonly inputs: Iterable<string>;
  /** How many of the queries a journal answered. */
  readonly replayed?: () => number | undefined;
  /** In place of `maximize`. */
  solve?(problem: MaximizeOptions): Promise<Result>;
  /** What `--out` writes. */
  csv(result: Result, assignment?: RowAssignment): Promise<string>;
}

/** To find a row's representative and to write its line. */
const SECONDS_TO_ASSIGN_A_ROW = 5e-6;

/** A stratified problem is solved a class at a time. */
export function solverOf({ constraint }: ProblemSpec, built: Built): Job["solve"] {
  return built.strata && ((problem) => maximizeStrata(built, constraint.k as number, problem));
}

/** Fails before a run, rather than after it, if a file that the flags name cannot be written or is one of `inputs`. */
export function checkOutputs(flags: Flags, inputs: Iterable<string>): void {
  const outputs = OUTPUT_FLAGS.flatMap((name) => flags.path(name) ?? []);
  for (const [k, path] of outputs.entries()) checkOutput(path, [...inputs, ...outputs.slice(0, k)]);
}

/** Where the time limit left no room for an exact value, it leaves none for comparing all rows with the answer. */
function assigned({ rows: { compared }, problem }: Job, { selected, standardError }: SetResult): RowAssignment {
  const quick = problem.maxSeconds !== undefined && standardError !== undefined && !!compared.nearby;
  if (!quick) return assignRows(compared, selected);
  warn("To keep to the time limit, a few rows may be assigned to a chosen row that is only nearly the nearest");
  return assignRows({ dimension: compared.dimension, represent: (set) => compared.represent!(set, true) }, selected);
}

/** The seconds for the search: what is left, less those that assigning the rows will take. */
function searchSeconds({ rows, problem }: Job): number | undefined {
  const left = secondsLeft(problem.maxSeconds);
  return left && rows.counted ? Math.max(left / 2, left - SECONDS_TO_ASSIGN_A_ROW * rows.compared.dimension) : left;
}

async function save(job: Job, result: Result, terms: Terms, flags: Flags): Promise<void> {
  const { rows, problem: { labels }, csv } = job;
  const assignment = rows.counted && "selected" in result ? assigned(job, result) : undefined;
  const out = flags.path("out");
  const assign = flags.path("assign");
  const frontier = flags.path("frontier-out");
  if (out) replaceFile(out, await csv(result, assignment));
  if (frontier && result.frontier) replaceFile(frontier, await frontierCsv(result, labels, terms));
  if (assign) {
    const radius = rows.siting?.type === "k-center" ? job.problem.targetDistance : rows.siting?.radius;
    replaceFile(
      assign,
      await assignmentCsv(assignment!, {
        ...rows,
        labels,
        servedLabels: rows.siting?.served.labels,
        radius,
      }),
    );
  }
}

/** Solves a job and prints the answer, even after a failure or Ctrl-C. Returns the exit code. */
export async function runJob(job: Job, flags: Flags): Promise<number> {
  const { problem } = job;
  const { labels } = problem;
  const report = flags.path("report");
  checkOutputs(flags, job.inputs);
  let failure: RunError | TargetError | undefined;
  const maxSeconds = searchSeconds(job);
  const { trace, onProgress, stop } = await watch({ ...problem, maxSeconds }, !!report);
  const learn = !!report && isPaidByRun(problem.objective) && !job.rows.siting;
  const options = { ...problem, maxSeconds, learn, onProgress, signal: interruptSignal() };
  const running = (job.solve ?? maximize)(options).finally(stop);
  const found = await running.catch(async (error) => {
    if (error instanceof RunError || error instanceof TargetError) return (failure = error).best;
    // Bad input is no run, and leaves an earlier report as it is.
    if (report && !(error instanceof InputError)) {
      replaceFile(report, (await import("./report/page.ts")).renderFailure(job, messageOf(error)));
    }
    throw error;
  });
  trace.end(found);

  const result = { ...found, warnings: [...job.warnings, ...found.warnings] };
  const replayed = job.replayed?.();
  if (replayed) say(`The journal answered ${replayed} of ${result.queries} queries.`);
  found.warnings.forEach(warn);
  const terms = termsOf(job, result);
  if (failure instanceof TargetError && problem.target === "all") failure.message = shortOfAll(failure, terms);
  if (failure) say(`error: ${failure.message}`);
  const { history } = problem;
  // What is printed is the same with and without a report.
  const extra = { learnt: undefined, replayed, pastRuns: history && countRuns(history), error: failure?.message };
  const standing = history ? `\n${standingLine(history)}` : "";
  embedder.onSummary?.(summary(result, labels, terms) + standing);
  await write(
    flags.has("json")
      ? asJson(result, labels, { ...reachFields(terms), ...extra })
      : summary(result, labels, terms) + standing,
  );
  try {
    // A file of chosen rows would pass for one that reaches the target.
    if (!(failure instanceof TargetError)) await save(job, result, terms, flags);
  } finally {
    if (report) {
      replaceFile(report, (await import("./report/page.ts")).renderReport(job, result, trace, failure?.message));
    }
  }
  const cutShort = result.stopReason === "aborted" || result.stopReason === "time-limit";
  if (failure instanceof TargetError && !cutShort) return 2;
  return failure ? 1 : 0;
}
