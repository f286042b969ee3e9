// A worker's end of a queue.
import { checkNumber, messageOf } from "@submax/core/internal";
import { type Job, Worker } from "bullmq";
import { closable, warner, within } from "./_evaluate.ts";
import type { Reply } from "./_protocol.ts";
import { type JobData, replyKey, runChannel, strandedChannel } from "./_queue_names.ts";
import { RedisLink } from "./_redis.ts";
import { parseAddress } from "./_redis_address.ts";
import { EVICTED, evictedKeys, explain, isRefusal, withoutRepeats } from "./_redis_faults.ts";
import type { Closable } from "./evaluator.ts";

export interface ServerOptions {
  readonly redis: string;
  readonly concurrency?: number;
  readonly leaseSeconds?: number;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

/** The replies to a run that was killed are dropped after this long. */
const REPLY_SECONDS = 3600;
/** How often a worker looks for runs that wait on another database. */
const LOOK_MILLISECONDS = 2000;

/** What `replyTo` throws goes to the run as an error. */
export async function serveJobs(
  name: string,
  options: ServerOptions,
  replyTo: (data: JobData) => Promise<Reply>,
): Promise<Closable> {
  const { concurrency = 1, leaseSeconds = 10 } = options;
  const lease = 1000 * checkNumber("leaseSeconds", leaseSeconds, "positive");
  const warn = warner(options);
  const warnOfServer = withoutRepeats(warner(options));
  const address = parseAddress(options.redis, warn);
  const link = new RedisLink(address, warnOfServer);
  const { redis } = link;
  let worker: Worker<JobData> | undefined;
  let closed = false;

  async function answer(data: JobData): Promise<Reply> {
    try {
      return await replyTo(data);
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
    if (!data?.set && !data?.x && !data?.task && await evictedKeys(redis)) return warnOfServer(EVICTED);
    const reply = await answer(data);
    // A query that failed because this worker is stopping is left to another.
    if (closed) return;
    const key = replyKey(id);
    await redis.multi().rpush(key, JSON.stringify({ id, ...reply })).expire(key, REPLY_SECONDS).exec().catch(report);
  }

  async function start(): Promise<void> {
    const starting = new Worker(name, work, {
      connection: redis,
      concurrency,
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
