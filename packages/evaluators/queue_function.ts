import { Queue } from "bullmq";
import { randomUUID } from "node:crypto";
import { evaluator, Fault, warner, within } from "./_evaluate.ts";
import { parseReply, type Reply, type Request, toRequest } from "./_protocol.ts";
import { connect, queueName, replyKey } from "./_redis.ts";
import type { Domain, Evaluator, EvaluatorOptions } from "./evaluator.ts";

/** Options for {@linkcode queueFunction}. Time-outs and retries are the workers' to apply. */
export interface QueueFunctionOptions<D extends Domain>
  extends Omit<EvaluatorOptions<D>, "timeoutSeconds" | "retries" | "backoffSeconds"> {
  /** The server, as `redis://HOST:PORT`. */
  readonly redis: string;
  /** Names the function. Only workers started with the same id get its queries. */
  readonly id: string;
}

interface Pending {
  readonly request: Request;
  settle(reply: Reply): void;
  /** The checks in a row that found no such job, and the times that it was sent. */
  misses: number;
  sent: number;
}

const CHECK_MILLISECONDS = 1000, MAX_SENDS = 5;
/** Checks in a row without a connection before the run fails, and without a reply before workers are counted. */
const MAX_OUTAGE = 600, QUIET = 5;

/**
 * Sends queries through BullMQ to the workers that {@linkcode serveQueue} starts, on any number of machines. A job
 * that is lost, with a worker or with Redis itself, is sent again.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { queueFunction } from "@submax/evaluators/queue";
 * import { maximize } from "@submax/optimizers";
 *
 * export async function solveOn(redis: string) {
 *   await using objective = await queueFunction({ redis, id: "sim-1", domain: "set", dimension: 99, concurrency: 16 });
 *   return await maximize({ objective, constraint: uniformMatroid({ k: 5 }) });
 * }
 * ```
 *
 * @param options The server and the function. `concurrency` is how many jobs may be in the queue at once.
 */
export async function queueFunction<D extends Domain>(options: QueueFunctionOptions<D>): Promise<Evaluator<D>> {
  const run = randomUUID(), pending = new Map<string, Pending>(), warn = warner(options);
  let count = 0, quiet = 0, outage = 0, closed = false, checking = false;
  const objective = evaluator({ ...options, timeoutSeconds: undefined, retries: 0 }, { call, close });
  const redis = await connect(options.redis, warn), listener = await connect(options.redis);
  const queue = new Queue(queueName(options, options.id), {
    connection: redis,
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 100 } },
  }).on("error", () => {});

  function send(jobId: string, job: Pending): void {
    job.misses = 0;
    if (++job.sent > MAX_SENDS) {
      return job.settle({ error: `its job was lost ${MAX_SENDS} times; it may crash workers` });
    }
    queue.add("query", job.request, { jobId }).catch((error) =>
      closed || warn(`Redis refused a job: ${error.message}`)
    );
  }

  async function call(query: number[] | Float64Array): Promise<unknown> {
    const jobId = `${run}_${++count}`;
    const { value, error } = await new Promise<Reply>((settle) => {
      pending.set(jobId, { request: toRequest(query), settle, misses: 0, sent: 0 });
      send(jobId, pending.get(jobId)!);
    }).finally(() => pending.delete(jobId));
    if (error !== undefined) throw new Fault(`${error}`, false);
    return value;
  }

  async function listen(): Promise<void> {
    while (!closed) {
      const popped = await listener.blpop(replyKey(run), 5).catch(() =>
        closed || new Promise((next) => setTimeout(next, 200))
      );
      const reply = Array.isArray(popped) ? parseReply(popped[1]) : undefined;
      if (reply) quiet = 0, pending.get(reply.id as string)?.settle(reply);
    }
  }

  async function check(): Promise<void> {
    // A finished job is gone a moment before its reply is read, so one miss proves nothing.
    await Promise.all([...pending].map(async ([jobId, job]) => {
      job.misses = await redis.exists(queue.toKey(jobId)) ? 0 : job.misses + 1;
      if (job.misses >= 2 && pending.has(jobId) && listener.status === "ready") send(jobId, job);
    }));
    if (pending.size && ++quiet === QUIET && !await queue.getWorkersCount()) {
      warn(`No worker serves this objective (id ${options.id}); waiting for one`);
    }
  }

  const timer = setInterval(() => {
    outage = redis.status === "ready" ? 0 : outage + 1;
    if (outage > MAX_OUTAGE) { for (const job of pending.values()) job.settle({ error: "Redis did not come back" }); }
    if (outage || checking) return;
    checking = true;
    check().catch(() => {}).finally(() => checking = false);
  }, CHECK_MILLISECONDS);

  async function close(): Promise<void> {
    closed = true;
    clearInterval(timer);
    listener.disconnect();
    await within(
      2,
      Promise.all([...[...pending.keys()].map((jobId) => queue.remove(jobId)), redis.del(replyKey(run))]),
    );
    await within(1, queue.close());
    redis.disconnect();
  }

  listen();
  return objective;
}
