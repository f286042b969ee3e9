import { InputError } from "@submax/core";
import type { Closable } from "@submax/evaluators";
import { serveQueue } from "@submax/evaluators/queue";
import { buildObjective } from "@submax/problems/internal";
import { Flags } from "./flags.ts";
import { identify } from "./identity/identity.ts";
import { openProblem } from "./open_problem.ts";
import { interruptSignal, say, warn, write } from "./terminal.ts";

export async function workerCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "worker PROBLEM.json --redis URL [options]", {
    redis: ["URL", "the server, as redis://HOST:PORT"],
    concurrency: ["N", "how many queries to work on at once (the problem's)"],
    lease: ["S", "how long a silent worker keeps a job (10)"],
  });
  if (flags.has("help")) return await write(flags.help), 0;
  const redis = flags.text("redis"), leaseSeconds = flags.number("lease", "positive");
  if (!redis) throw new InputError(`--redis is missing\n\n${flags.help}`);
  const { name, inputs, spec: { objective: given, seed, labels, constraint } } = await openProblem(flags);
  if (given.type === "manual") throw new InputError("A manual objective has nothing for a worker to run");
  const signal = interruptSignal();
  // A module that kept this thread busy would keep the worker from renewing its jobs.
  const spec = given.type === "module"
    ? { ...given, workers: given.workers ?? given.concurrency ?? 1, concurrency: undefined }
    : given;
  const { objective } = await buildObjective({ objective: spec, seed, labels, constraint }, inputs);
  const id = await identify(spec, inputs);
  try {
    const worker = await serveQueue({ redis, id, objective, leaseSeconds, onWarning: warn, signal });
    say(`Serving ${name} (id ${id}), ${objective.concurrency ?? 1} at a time`);
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
    await worker.close();
  } catch (error) {
    // Ctrl-C is how a worker is meant to end, also while it connects.
    if (!signal.aborted) throw error;
  } finally {
    await (objective as Partial<Closable>).close?.();
  }
  return 0;
}
