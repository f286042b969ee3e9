import { InputError, type Objective, type SetFunction } from "@submax/core";
import type { Closable, Journaled } from "@submax/evaluators";
import type { BlackBox, PartSpec } from "@submax/problems";
import { isBlackBox, objectiveOf, problemAround } from "@submax/problems/internal";
import { answerCsv } from "./answer_csv.ts";
import { Flags, type FlagTable } from "./flags.ts";
import type { LocalInputs } from "./local_inputs.ts";
import { HISTORY_FLAG, openProblem } from "./open_problem.ts";
import { checkOutputs, type Limits, limitsFrom, RUN_FLAGS, runJob, secondsLeft, solverOf } from "./run.ts";
import { say, warn, write } from "./terminal.ts";

const FLAGS: FlagTable = {
  ...RUN_FLAGS,
  out: [
    "FILE.csv",
    "write the answer, a row for each coordinate or chosen element",
    "A coordinate's row has its label, amount, start and marginal return, and under noise that return's error.",
  ],
  ...HISTORY_FLAG,
  minimize: ["", "the objective is a cost, to be made least"],
  "max-active": ["M", "the most coordinates that may be above zero"],
  journal: [
    "FILE",
    "keep every query's value in this file, and reuse those in it",
    "Replayed queries count toward the query limit, and `--json` reports them as `replayed`. Over points, the " +
    "search also learns from up to 200 points of earlier runs, at no cost in queries. The objective's `id` says " +
    "when a journal still fits its function.",
  ],
  concurrency: ["N", "how many queries may be under way at once (the problem's)"],
  width: ["N", "how many queries the search asks for at once (the concurrency)"],
  redis: [
    "URL",
    "send the queries to the workers on this server",
    "The address is `redis://[USER:PASSWORD@]HOST:PORT[/DATABASE]`, or `rediss://` for TLS. A password needs " +
    "percent-encoding only if it holds something like `%41`. No message shows it, but `deno task` prints its " +
    "command line unless you give it `-q`. To trust a private authority, set `NODE_EXTRA_CA_CERTS` under Node " +
    "or `DENO_CERT` under Deno. Options may follow, as in `?family=6&keepAlive=30000`: `db`, `port`, " +
    "`username`, `password`, `path` (a Unix socket), `family`, `tls`, `ssl`, `servername`, `ssl_cert_reqs` " +
    "(`none` accepts any certificate), `connectTimeout` and `keepAlive` (milliseconds), `connectionName`, " +
    "`protocol`, `noDelay` and `enableReadyCheck`. Any other is ignored with a warning.",
  ],
};

/** More jobs than the width keep workers busy through large batches, and change no answer. */
const QUEUED_JOBS = 64;
/** However little of --max-seconds is left, a server that works gets the time to answer. */
const LEAST_CONNECT_SECONDS = 1;
const LONGEST_TIMER_SECONDS = 2 ** 31 / 1000 - 1;

const MANUAL = `A manual objective has no function that solve could query. Instead:
  submax ask PROBLEM.json --history runs.csv --count 4 --append    proposes runs, whose values you then fill in
  submax solve PROBLEM.json --history runs.csv --max-queries 0     says where things stand`;

async function idOf(spec: PartSpec, inputs: LocalInputs): Promise<string> {
  return await (await import("./identity/identity.ts")).identify(spec, inputs);
}

async function onQueue(redis: string, box: BlackBox, id: string, limits: Limits): Promise<Objective> {
  const { width = 1, maxSeconds } = limits;
  if (width === 1) {
    say("The width is 1, so most workers will wait. Set --width to the number of queries they can take.");
  }
  const { queueFunction } = await import("@submax/evaluators/queue");
  const seconds = Math.max(secondsLeft(maxSeconds) ?? Infinity, LEAST_CONNECT_SECONDS);
  const signal = seconds < LONGEST_TIMER_SECONDS ? AbortSignal.timeout(Math.ceil(1000 * seconds)) : undefined;
  const concurrency = Math.max(width, QUEUED_JOBS);
  return await queueFunction({ ...box, onWarning: warn, redis, id, concurrency, signal });
}

export async function solveCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "solve PROBLEM.json [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const { name, inputs, spec: inFile } = await openProblem(flags);
  const given: PartSpec & { workers?: number; concurrency?: number } = inFile.objective;
  const width = inFile.width ?? given.workers ?? given.concurrency ?? 1;
  const spec = {
    ...inFile,
    ...limitsFrom(flags, { ...inFile, width }),
    minimize: flags.has("minimize") || inFile.minimize,
    maxActive: flags.number("max-active", "positive count") ?? inFile.maxActive,
  };
  if (given.type === "manual" && spec.maxQueries !== 0) throw new InputError(MANUAL);
  const journal = flags.path("journal");
  const redis = flags.text("redis");
  if (redis !== undefined) {
    if (!isBlackBox(given)) throw new InputError("--redis needs a module, command or http objective");
    inputs.host.openBlackBox = async (box) => await onQueue(redis, box, await idOf(given, inputs), spec);
  }
  const built = await objectiveOf(spec, inputs, () => secondsLeft(spec.maxSeconds));
  let objective: Objective & Partial<Journaled & Closable> = built.objective;
  try {
    const id = journal && await idOf(given, inputs);
    const problem = await problemAround(spec, built, inputs);
    const counted = flags.has("assign");
    const compared = built.objective as SetFunction;
    if (counted && !compared.represent) {
      throw new InputError(`--assign needs an objective that compares rows, such as medoids; found ${given.type}`);
    }
    checkOutputs(flags, inputs.paths);
    if (journal && id) {
      const code = (await import("./identity/code_digests.ts")).codeDigests(given, inputs.folder, journal);
      objective = (await import("@submax/evaluators")).withJournal(objective, { path: journal, id, code });
      if ("incremental" in objective) {
        say("A built-in objective computes its own gains, so the journal will hold little.");
      }
    }
    return await runJob({
      solve: solverOf(spec, built),
      title: spec.title || name,
      unit: spec.unit,
      problem: { ...problem, objective },
      warnings: inputs.warnings(),
      inputs: inputs.paths,
      csv: (result) => answerCsv(result, problem.labels),
      rows: { ...built, compared, counted },
      replayed: () => objective.replayed,
    }, flags);
  } finally {
    await objective.close?.();
  }
}
