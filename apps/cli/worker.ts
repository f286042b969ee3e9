import { InputError } from "@submax/core";
import type { Closable } from "@submax/evaluators";
import { serveQueue, type ServeQueueOptions } from "@submax/evaluators/queue";
import { buildObjective } from "@submax/problems/internal";
import { Flags } from "./flags.ts";
import { identify } from "./identity/identity.ts";
import { memoryLimit } from "./local_inputs.ts";
import { openProblem } from "./open_problem.ts";
import { dataFiles } from "./shards/data_files.ts";
import { interruptSignal, say, warn, write } from "./terminal.ts";

type Serving = Omit<ServeQueueOptions, "id" | "objective">;

async function serveUntilInterrupted(signal: AbortSignal, start: () => Promise<Closable>): Promise<void> {
  try {
    const worker = await start();
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
    await worker.close();
  } catch (error) {
    // Ctrl-C is how a worker is meant to end, also while it connects.
    if (!signal.aborted) throw error;
  }
}

async function serveProblem(flags: Flags, serving: Serving): Promise<void> {
  const { name, inputs, spec: { objective: given, seed, labels, constraint } } = await openProblem(flags);
  if (given.type === "manual") throw new InputError("A manual objective has nothing for a worker to run");
  const signal = interruptSignal();
  // A module that kept this thread busy would keep the worker from renewing its jobs.
  const spec = given.type === "module"
    ? { ...given, workers: given.workers ?? given.concurrency ?? 1, concurrency: undefined }
    : given;
  const { objective } = await buildObjective({ objective: spec, seed, labels, constraint }, inputs);
  const id = await identify(spec, inputs);
  await serveUntilInterrupted(signal, async () => {
    const worker = await serveQueue({ ...serving, id, objective, signal });
    say(`Serving ${name} (id ${id}), ${objective.concurrency ?? 1} at a time`);
    return worker;
  }).finally(() => (objective as Partial<Closable>).close?.());
}

async function serveData(flags: Flags, serving: Serving): Promise<void> {
  if (flags.has("concurrency")) throw new InputError("A worker takes one shard at a time; start more workers");
  const paths = dataFiles([...flags.texts("data"), ...flags.positionals]);
  const maxMemory = memoryLimit(flags.text("max-memory"));
  const { serveShards } = await import("./shards/serve_shards.ts");
  const signal = interruptSignal();
  await serveUntilInterrupted(signal, () => serveShards(paths, maxMemory, { ...serving, signal }));
}

export async function workerCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "worker PROBLEM.json --redis URL [options]", {
    "redis": [
      "URL",
      "the server, as redis://HOST:PORT",
      "`solve` describes the address. The server must be single and writable, best with `maxmemory-policy " +
      "noeviction`: an evicted job is sent up to 5 times. A run takes three connections and a worker two. An ACL " +
      "user needs `~bull:* ~submax:* &submax:* +@all -@admin`, and with `+client|list` a run can tell where its " +
      "workers are. A silent port fails after 5 s at the start, and is waited for later. A server that stops " +
      "taking writes fails a run after about 10 s.",
    ],
    "data": ["PATH…", "in place of a problem, the files or the folder that select takes shards from"],
    "concurrency": ["N", "how many queries to work on at once (the problem's)"],
    "lease": [
      "S",
      "how long a silent worker keeps a job (10)",
      "Time-outs and retries apply on the worker. If `solve` is killed, workers finish the queries that they have " +
      "begun and drop the rest. Different releases can share a queue, though an older one may still evaluate " +
      "those jobs.",
    ],
    "max-memory": ["SIZE", "refuse a job that needs more, such as 4GB (80% of the machine's)"],
  });
  if (flags.has("help")) return await write(flags.help), 0;
  const redis = flags.text("redis");
  if (!redis) throw new InputError(`--redis is missing\n\n${flags.help}`);
  const serving = { redis, leaseSeconds: flags.number("lease", "positive"), onWarning: warn };
  await (flags.has("data") ? serveData : serveProblem)(flags, serving);
  return 0;
}
