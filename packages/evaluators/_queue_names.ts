// What runs and workers agree on. Those of different releases share queues, so nothing here may change.
import { createHash } from "node:crypto";
import type { Request } from "./_protocol.ts";

export interface JobData extends Request {
  /** Set if the run listens on its {@linkcode runChannel} while it lives. Without a listener, the job is dropped. */
  readonly watched?: boolean;
  /** In a queue of tasks, in place of a query. */
  readonly task?: unknown;
}

/** A worker's reply to a job that it cannot read. */
export const NO_QUERY = "the job is no query for this objective";

/** Runs and workers meet in a queue only if they agree on all of these. */
export function queueName(
  { domain, dimension, noisy }: { domain: string; dimension: number; noisy?: boolean },
  id: string,
): string {
  return `submax-1-${
    createHash("sha256").update(JSON.stringify([id, domain, dimension, !!noisy])).digest("hex").slice(0, 24)
  }`;
}

function runOf(jobId: string): string {
  return jobId.replace(/_.*/, "");
}

/** Each run has its own list of replies. */
export function replyKey(jobId: string): string {
  return `submax:replies:${runOf(jobId)}`;
}

/** A subscription ends with its process, at once. Unlike a key that expires, it outlasts a busy thread or eviction. */
export function runChannel(jobId: string): string {
  return `submax:runs:${runOf(jobId)}`;
}

/** A run listens here while its only workers are on other databases. Channels span databases, so those can tell. */
export function strandedChannel(queue: string, database: number | "*"): string {
  return `submax:stranded:${queue}:${database}`;
}
