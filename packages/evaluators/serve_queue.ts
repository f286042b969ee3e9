import type { Objective, Oracle, Query } from "@submax/core";
import { answerOf, checkNumber, messageOf } from "@submax/core/internal";
import { type Job, Worker } from "bullmq";
import { checkedAnswer, closable, warner, within } from "./_evaluate.ts";
import { type Reply, toQuery, toReply } from "./_protocol.ts";
import { type JobData, NO_QUERY, queueName, replyKey, runChannel, strandedChannel } from "./_queue_names.ts";
import { RedisLink } from "./_redis.ts";
import { parseAddress } from "./_redis_address.ts";
import { EVICTED, evictedKeys, explain, isRefusal, withoutRepeats } from "./_redis_faults.ts";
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
  /** Gives up connecting. It has no effect after that. */
  readonly signal?: AbortSignal;
}

/** The replies to a run that was killed are dropped after this long. */
const REPLY_SECONDS = 3600;
/** How often a worker looks for runs that wait on another database. */
const LOOK_MILLISECONDS = 2000;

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
  const name = queueName(objective, options.id);
  const warn = warner(options);
  const warnOfServer = withoutRepeats(warner(options));
  const address = parseAddress(options.redis);
  const link = new RedisLink(address, warnOfServer);
  const { redis } = link;
  let worker: Worker<JobData> | undefined;
  let closed = false;

  async function answer(data: unknown): Promise<Reply> {
    try {
      const query = toQuery(data, objective);
      if (!query) throw new Error(NO_QUERY);
      return toReply(checkedAnswer(await answerOf(objective as Oracle<Query>, query)));
    } catch (error) {
      if (!closed) warn(`A query failed: ${messageOf(error)}`);
      return { error: `on a worker, ${messageOf(error)}` };
    }
  }

  function report(error: unknown): void {
    if (isRefusal(error)) warnOfServer(`Redis refuses this worker: ${explain(error)}`);
  }

  /** When Redis will not say, the run counts as alive. */
  function runHasEnded(jobId: string): Promise<boolean> {
    return redis.pubsub("NUMSUB", runChannel(jobId)).then(([, listeners]) => listeners === 0, () => false);
  }

  // A job that ends without a reply is sent again by its run, if that still lives.
  async function work({ id = "", data }: Job<JobData>): Promise<void> {
    if (data?.watched && await runHasEnded(id)) return;
    if (!data?.set && !data?.x && await evictedKeys(redis)) return warnOfServer(EVICTED);
    const reply = await answer(data);
    // A query that failed because this worker is stopping is left to another.
    if (closed) return;
    const key = replyKey(id);
    await redis.multi().rpush(key, JSON.stringify({ id, ...reply })).expire(key, REPLY_SECONDS).exec().catch(report);
  }

  async function start(): Promise<void> {
    const starting = new Worker(name, work, {
      connection: redis,
      concurrency: objective.concurrency ?? 1,
      lockDuration: Math.ceil(lease),
      stalledInterval: Math.ceil(lease / 5),
      runRetryDelay: 500,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    });
    worker = starting;
    // BullMQ opens a connection of its own, and would retry a refused one for ever.
    await new Promise((resolve, reject) => starting.on("error", reject).waitUntilReady().then(resolve, reject));
    starting.on("error", report);
  }

  async function lookForStrandedRuns(): Promise<void> {
    const { db } = address.options;
    const channels = await redis.pubsub("CHANNELS", strandedChannel(name, "*")) as string[];
    for (const other of channels.map((channel) => Number(channel.split(":").at(-1)))) {
      if (other !== db) warnOfServer(`A run waits for workers on Redis database ${other}, but this worker uses ${db}`);
    }
  }

  async function stop(): Promise<void> {
    closed = true;
    if (worker) await within(2, worker.close(true));
    link.close();
  }

  await link.open(name, start, options.signal).catch(async (error) => {
    await stop();
    throw error;
  });
  const timer = setInterval(() => link.secondsDown || lookForStrandedRuns().catch(() => {}), LOOK_MILLISECONDS);
  return closable(() => {
    clearInterval(timer);
    return stop();
  });
}
