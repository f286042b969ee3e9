// `select` on several files, or on parts of one.
import { InputError } from "@submax/core";
import { unlessAborted } from "@submax/core/internal";
import type { TaskQueue } from "@submax/evaluators/queue";
import type { SelectChoices } from "@submax/problems";
import { fileOf, MODULE_PATH, selectFromShards, type Shard, type ShardJob } from "@submax/problems/internal";
import { assignmentCsv } from "../assign.ts";
import { chosenCsv } from "../chosen_csv.ts";
import type { Flags } from "../flags.ts";
import type { LocalInputs } from "../local_inputs.ts";
import { replaceFile } from "../outputs.ts";
import { asJson, summary } from "../present.ts";
import { limitsFrom, secondsLeft } from "../run.ts";
import { interruptSignal, warn, write } from "../terminal.ts";
import { inThread, type Outcome, outcomeOf } from "./job_thread.ts";
import { dataId, readShardBytes, shardsOf } from "./shard_files.ts";

type Run = (job: ShardJob) => Promise<Outcome>;

/** These need the whole table at once. */
const REFUSED = ["gap", "frontier", "frontier-out", "report", "print-problem"];
const LONGEST_TIMER = 2 ** 31 - 1;
/** A shard of fewer rows leaves little memory behind, and is done before a thread has started. */
const LEAST_FOR_THREAD = 4000;

function answerIn({ answer, badInput }: Outcome): NonNullable<Outcome["answer"]> {
  if (badInput !== undefined) throw new InputError(badInput);
  return answer!;
}

/** Jobs wait for each other, so that one shard is in memory. After a failure, none begins. */
function oneAtATime(run: Run): Run {
  let last: Promise<unknown> = Promise.resolve();
  return (job) => {
    const next = last.then(() => run(job));
    last = next.then(answerIn);
    last.catch(() => {});
    return next;
  };
}

/** Once `signal` aborts, the jobs that are left run here, so that there is an answer with or without workers. */
function onWorkers(queue: TaskQueue, here: Run, signal: AbortSignal): Run {
  return async (job) => {
    const outcome = signal.aborted ? undefined : await unlessAborted(queue.run(job), signal).catch((error) => {
      if (!signal.aborted) throw error;
    }) as Outcome | undefined;
    return outcome ?? await here(job);
  };
}

export async function selectShards(
  paths: readonly string[],
  choices: SelectChoices,
  flags: Flags,
  inputs: LocalInputs,
): Promise<number> {
  const refused = REFUSED.find((name) => flags.has(name));
  if (refused) throw new InputError(`--${refused} does not go with shards`);
  const { seed, algorithm, maxQueries, maxSeconds } = limitsFrom(flags);
  if (MODULE_PATH.test(algorithm ?? "")) throw new InputError("With shards, --algorithm must be a built-in one");
  const shards = await shardsOf(paths, flags.number("shards", "positive count") ?? 1, fileOf(choices.table));
  const { maxMemory } = inputs;
  const signal = interruptSignal();
  const host = { maxMemory, signal, read: (shard: Shard) => readShardBytes(paths, shard, maxMemory) };
  const here = oneAtATime((job) => {
    const small = job.pass === "survey" || job.size < LEAST_FOR_THREAD;
    return (small ? outcomeOf : inThread)({ job, paths, maxMemory }, signal);
  });
  const redis = flags.text("redis");
  const queue = redis === undefined ? undefined : await (await import("@submax/evaluators/queue"))
    .taskQueue({ redis, id: await dataId(paths), onWarning: warn, signal });
  const patience = new AbortController();
  signal.addEventListener("abort", () => patience.abort());
  setTimeout(() => patience.abort(), Math.min(LONGEST_TIMER, 1000 * (secondsLeft(maxSeconds) ?? Infinity)));

  const out = flags.path("out");
  const assign = flags.path("assign");
  const counts = flags.has("counts");
  const wanted = { cells: !!out, assignment: counts || !!assign, labels: !!assign };
  const run = queue ? onWorkers(queue, here, patience.signal) : here;
  const cluster = { ...host, shards, run: (job: ShardJob) => run(job).then(answerIn) };
  const options = { seed, algorithm, maxQueries, secondsLeft: () => secondsLeft(maxSeconds), wanted };
  const answer = await selectFromShards(choices, cluster, inputs, options).finally(() => queue?.close());
  const { labels, table, assignment } = answer;
  answer.result.warnings.forEach(warn);
  const result = { ...answer.result, warnings: [...inputs.warnings(), ...answer.result.warnings] };
  await write(flags.has("json") ? asJson(result, labels, { shards: answer.shards }) : summary(result, labels));
  if (out) replaceFile(out, await chosenCsv(table, result.selected, counts ? assignment : undefined));
  if (assign) replaceFile(assign, await assignmentCsv(assignment!, { labels }));
  return 0;
}
