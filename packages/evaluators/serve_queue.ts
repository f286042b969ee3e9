import type { Objective, Oracle, Query } from "@submax/core";
import { checkNumber, describe, messageOf } from "@submax/core/internal";
import { Worker } from "bullmq";
import { closable, warner, within } from "./_evaluate.ts";
import { type Reply, toQuery } from "./_protocol.ts";
import { connect, queueName, replyKey } from "./_redis.ts";
import type { Closable } from "./evaluator.ts";

/** Options for {@linkcode serveQueue}. */
export interface ServeQueueOptions {
  /** The server, as `redis://HOST:PORT`. */
  readonly redis: string;
  /** Names the function, as in {@linkcode queueFunction}. */
  readonly id: string;
  /** The function. Its `concurrency` is how many jobs this worker takes at once. */
  readonly objective: Objective;
  /**
   * How long a silent worker keeps a job before another takes it. The default is 10. A function that blocks its thread
   * for longer belongs in `workerFunction`.
   */
  readonly leaseSeconds?: number;
  /** Hears of trouble that the worker survives. The default is `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** The replies to a run that was killed are dropped after this long. */
const REPLY_SECONDS = 3600;

/**
 * Answers queries from a queue with one objective, until it is closed. Jobs carry sets and points, never code.
 *
 * @example
 * ```ts
 * import { serveQueue } from "@submax/evaluators/queue";
 * import { setFunction } from "@submax/oracles";
 *
 * export function workFor(redis: string) {
 *   return serveQueue({ redis, id: "sim-1", objective: setFunction(99, (set) => Math.sqrt(set.length)) });
 * }
 * ```
 *
 * @param options The server and the function.
 */
export async function serveQueue(options: ServeQueueOptions): Promise<Closable> {
  const { objective, leaseSeconds = 10 } = options,
    lease = 1000 * checkNumber("leaseSeconds", leaseSeconds, "positive");
  const warn = warner(options), redis = await connect(options.redis, warn);
  let closed = false;

  async function answer(data: unknown): Promise<Reply> {
    try {
      const query = toQuery(data, objective);
      if (!query) throw new Error("the job is no query for this objective");
      const value = await (objective as Oracle<Query>).value(query);
      if (Number.isFinite(value)) return { value };
      throw new Error(`it returned ${describe(value)}; expected a finite number`);
    } catch (error) {
      if (!closed) warn(`A query failed: ${messageOf(error)}`);
      return { error: `on a worker, ${messageOf(error)}` };
    }
  }

  const worker = new Worker(queueName(objective, options.id), async ({ id = "", data }) => {
    const reply = await answer(data), key = replyKey(id);
    // A query that failed because this worker is stopping is left to another.
    if (!closed) await redis.multi().rpush(key, JSON.stringify({ id, ...reply })).expire(key, REPLY_SECONDS).exec();
  }, {
    connection: redis,
    concurrency: objective.concurrency ?? 1,
    lockDuration: Math.ceil(lease),
    stalledInterval: Math.ceil(lease / 5),
    runRetryDelay: 500,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  }).on("error", () => {});
  await worker.waitUntilReady();

  return closable(async () => {
    closed = true;
    await within(2, worker.close(true));
    redis.disconnect();
  });
}
