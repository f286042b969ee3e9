// A run's end of a queue.
import { Queue } from "bullmq";
import { randomUUID } from "node:crypto";
import { warner, within } from "./_evaluate.ts";
import { parseReply, type Reply } from "./_protocol.ts";
import { type JobData, NO_QUERY, replyKey, runChannel, strandedChannel } from "./_queue_names.ts";
import { RedisLink } from "./_redis.ts";
import { parseAddress } from "./_redis_address.ts";
import { EVICTED, evictedKeys, explain, isRefusal, withoutRepeats } from "./_redis_faults.ts";

export interface SenderOptions {
  readonly redis: string;
  readonly id: string;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

export interface Sender {
  /** A job that is lost, with a worker or with Redis itself, is sent again. */
  ask(request: JobData): Promise<Reply>;
  close(): Promise<void>;
}

interface Pending {
  readonly request: JobData;
  settle(reply: Reply): void;
  /** The checks in a row that found no such job. */
  misses: number;
  /** The times that it was sent. */
  sent: number;
  /** The server's count of evictions before it was last sent. */
  evictions: number;
  /** Why Redis refused it, the last time. */
  refusal?: string;
}

const CHECK_MILLISECONDS = 1000;
const MAX_SENDS = 5;
/** A finished job is gone a moment before its reply is read, so one miss proves nothing. */
const MISSES_OF_A_LOST_JOB = 2;
const MAX_OUTAGE_SECONDS = 600;
/** Checks in a row without a reply before workers are counted. */
const QUIET_CHECKS = 5;

export async function openSender(name: string, options: SenderOptions): Promise<Sender> {
  const run = randomUUID();
  const pending = new Map<string, Pending>();
  const warn = withoutRepeats(warner(options));
  const address = parseAddress(options.redis, warn);
  const { db } = address.options;
  const link = new RedisLink(address, warn);
  const { redis } = link;
  const listener = link.add();
  const presence = link.add();
  let count = 0;
  let quiet = 0;
  let evictions = 0;
  let watched = false;
  let stranded = false;
  let closed = false;
  let checking = false;

  await link.open(name, async () => {
    evictions = await evictedKeys(redis);
    watched = await presence.subscribe(runChannel(run)).then(() => true, () => false);
    if (!watched) warn("This Redis user lacks the channels &submax:*, so workers cannot tell if this run is killed");
  }, options.signal);
  const queue = new Queue<JobData>(name, {
    connection: redis,
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 100 } },
  }).on("error", () => {});

  function send(jobId: string, job: Pending): void {
    job.misses = 0;
    job.sent++;
    job.evictions = evictions;
    job.refusal = undefined;
    // A job that was dropped while this run was reconnecting must not be dropped again.
    queue.add("query", { ...job.request, watched: watched && job.sent === 1 }, { jobId }).catch((error) => {
      job.refusal = `Redis refused a job: ${explain(error)}`;
      if (!closed) warn(job.refusal);
    });
  }

  async function sendAgain(jobId: string, job: Pending): Promise<void> {
    const cause = job.refusal ?? (evictions > job.evictions ? EVICTED : undefined);
    if (job.sent >= MAX_SENDS) {
      return job.settle({ error: `its job was lost ${MAX_SENDS} times; ${cause ?? "it may crash workers"}` });
    }
    if (cause) warn(cause);
    // What eviction left of the job would make the new one a duplicate.
    await redis.del(queue.toKey(jobId)).catch(() => {});
    if (pending.has(jobId)) send(jobId, job);
  }

  function ask(request: JobData): Promise<Reply> {
    const jobId = `${run}_${++count}`;
    return new Promise<Reply>((settle) => {
      pending.set(jobId, { request, settle, misses: 0, sent: 0, evictions });
      send(jobId, pending.get(jobId)!);
    }).finally(() => pending.delete(jobId));
  }

  async function receive(reply: Reply): Promise<void> {
    quiet = 0;
    const job = pending.get(reply.id as string);
    if (job && `${reply.error}`.endsWith(NO_QUERY)) {
      // Older workers say this of a job whose data was evicted. The next checks find it lost.
      if (await evictedKeys(redis).catch(() => 0) > job.evictions) return;
    }
    job?.settle(reply);
  }

  async function listen(): Promise<void> {
    while (!closed) {
      const popped = await listener.blpop(replyKey(run), 5).catch((error) => {
        if (isRefusal(error)) warn(`Redis refuses to hand over replies: ${explain(error)}`);
        return closed || new Promise((next) => setTimeout(next, 200));
      });
      const reply = Array.isArray(popped) ? parseReply(popped[1]) : undefined;
      if (reply) await receive(reply);
    }
  }

  async function isQueued(jobId: string, job: Pending): Promise<boolean> {
    if (!await redis.exists(queue.toKey(jobId))) return false;
    if (evictions <= job.evictions) return true;
    // Eviction may take the list that a job waits in, and leave the job.
    return await queue.getJobState(jobId) !== "unknown" || await redis.exists(`${queue.toKey(jobId)}:lock`) > 0;
  }

  async function checkWorkers(): Promise<void> {
    const workers = await queue.getWorkers().catch(() => undefined);
    if (!workers) {
      if (await queue.getActiveCount()) return;
      return warn(`No worker has taken a job (id ${options.id}); waiting for one on database ${db}`);
    }
    if (!workers.length) return warn(`No worker serves this objective (id ${options.id}); waiting for one`);
    // The list of clients spans all databases. Some hosted servers do not say which one a client uses.
    const databases = new Set(workers.map((worker) => Number(worker.db ?? db)));
    if (databases.has(db)) return;
    warn(
      `This run uses Redis database ${db}, but its workers use ${[...databases].join(" and ")}; ` +
        "end both addresses with the same /NUMBER",
    );
    stranded = watched;
    if (stranded) await presence.subscribe(strandedChannel(name, db));
  }

  async function check(): Promise<void> {
    evictions = await evictedKeys(redis);
    await Promise.all([...pending].map(async ([jobId, job]) => {
      job.misses = await isQueued(jobId, job) ? 0 : job.misses + 1;
      if (job.misses >= MISSES_OF_A_LOST_JOB && listener.status === "ready") await sendAgain(jobId, job);
    }));
    if (stranded && quiet === 0) {
      stranded = false;
      await presence.unsubscribe(strandedChannel(name, db));
    }
    if (pending.size && ++quiet % QUIET_CHECKS === 0) await checkWorkers();
  }

  const timer = setInterval(() => {
    if (link.secondsDown > MAX_OUTAGE_SECONDS) {
      for (const job of pending.values()) job.settle({ error: "Redis did not come back" });
    }
    if (redis.status !== "ready" || checking) return;
    checking = true;
    check().catch((error) => {
      if (isRefusal(error)) warn(`Redis refuses to check on the jobs: ${explain(error)}`);
    }).finally(() => checking = false);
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
    link.close();
  }

  listen();
  return { ask, close };
}
