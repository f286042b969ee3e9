import { InputError, type Objective } from "@submax/core";
import type { Closable, Journaled } from "@submax/evaluators";
import { assignRows } from "@submax/oracles";
import { answerCsv } from "./answer_csv.ts";
import { ASSIGN_FLAG, assignmentCsv } from "./assign.ts";
import { buildObjective, type BuiltObjective } from "./build_objective.ts";
import { buildProblem } from "./build_problem.ts";
import { Flags, type FlagTable } from "./flags.ts";
import type { Inputs } from "./inputs.ts";
import { openProblem } from "./open_problem.ts";
import { checkOutput, replaceFile } from "./outputs.ts";
import { type Limits, limitsFrom, RUN_FLAGS, runJob, secondsLeft } from "./run.ts";
import { isBlackBox, type ObjectiveSpec } from "./schema.ts";
import { say, write } from "./terminal.ts";

const FLAGS: FlagTable = {
  ...RUN_FLAGS,
  out: ["FILE.csv", "write the answer, a row for each coordinate or chosen element"],
  ...ASSIGN_FLAG,
  journal: ["FILE", "keep every answer in this file, and reuse those in it"],
  concurrency: ["N", "how many queries may be under way at once (the problem's)"],
  width: ["N", "how many queries the search asks for at once (the concurrency)"],
  redis: ["URL", "send the queries to the workers on this server"],
};

/** More jobs than the width keep workers busy through large batches, and change no answer. */
const QUEUED_JOBS = 64;
/** However little of --max-seconds is left, a server that works gets the time to answer. */
const LEAST_CONNECT_SECONDS = 1;
const LONGEST_TIMER_SECONDS = 2 ** 31 / 1000 - 1;

async function idOf(spec: ObjectiveSpec, inputs: Inputs): Promise<string> {
  return await (await import("./identity.ts")).identify(spec, inputs);
}

async function onQueue(redis: string, spec: ObjectiveSpec, inputs: Inputs, limits: Limits): Promise<BuiltObjective> {
  const { width = 1, maxSeconds } = limits;
  if (!isBlackBox(spec)) throw new InputError("--redis needs a module, command or http objective");
  if (width === 1) {
    say("The width is 1, so most workers will wait. Set --width to the number of queries they can take.");
  }
  const options = await (await import("./black_box.ts")).evaluatorOptions(spec, inputs), id = await idOf(spec, inputs);
  const { queueFunction } = await import("@submax/evaluators/queue");
  const seconds = Math.max(secondsLeft(maxSeconds) ?? Infinity, LEAST_CONNECT_SECONDS);
  const signal = seconds < LONGEST_TIMER_SECONDS ? AbortSignal.timeout(Math.ceil(1000 * seconds)) : undefined;
  const concurrency = Math.max(width, QUEUED_JOBS);
  return { objective: await queueFunction({ ...options, redis, id, concurrency, signal }) };
}

export async function solveCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "solve PROBLEM.json [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const { name, inputs, spec } = await openProblem(flags), journal = flags.path("journal"), redis = flags.text("redis");
  const given: { type: string; workers?: number; concurrency?: number } = spec.objective;
  const limits = limitsFrom(flags, { ...spec, width: spec.width ?? given.workers ?? given.concurrency ?? 1 });
  const built = redis === undefined
    ? await buildObjective(spec.objective, inputs, limits)
    : await onQueue(redis, spec.objective, inputs, limits);
  let objective: Objective & Partial<Journaled & Closable> = built.objective;
  try {
    const id = journal && await idOf(spec.objective, inputs);
    const problem = await buildProblem(spec, built, inputs);
    const { labels } = problem;
    const out = flags.path("out");
    if (out) checkOutput(out, [...inputs.paths, ...journal ? [journal] : []]);
    const assign = flags.path("assign");
    const taken = [...inputs.paths, ...[journal, out].filter((path) => path !== undefined)];
    const compared = built.objective;
    if (assign && !("represent" in compared)) {
      throw new InputError(`--assign needs an objective that compares rows, such as medoids; found ${given.type}`);
    }
    if (assign) checkOutput(assign, taken);
    if (journal && id) {
      checkOutput(journal, inputs.paths);
      const code = (await import("./code_digests.ts")).codeDigests(spec.objective, inputs.folder, journal);
      objective = (await import("@submax/evaluators")).withJournal(objective, { path: journal, id, code });
      if ("incremental" in objective) {
        say("A built-in objective computes its own gains, so the journal will hold little.");
      }
    }
    return await runJob({
      title: name,
      problem: { ...problem, objective, ...spec.options, ...limits },
      labels,
      warnings: inputs.warnings(),
      inputs: assign ? [...taken, assign] : taken,
      async save(result): Promise<void> {
        if (out) replaceFile(out, await answerCsv(result, labels));
        if (!assign || !("selected" in result)) return;
        replaceFile(assign, await assignmentCsv(assignRows(compared, result.selected), { labels }));
      },
      rows: async () => (await import("./problem_rows.ts")).problemRows(spec.objective, inputs, compared),
      replayed: () => objective.replayed,
    }, flags);
  } finally {
    await objective.close?.();
  }
}
