import { InputError, OracleError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { Redis } from "ioredis";
import { createHash } from "node:crypto";

/** Runs and workers meet in a queue only if they agree on all of these. */
export function queueName(
  { domain, dimension, noisy }: { domain: string; dimension: number; noisy?: boolean },
  id: string,
): string {
  return `submax-1-${
    createHash("sha256").update(JSON.stringify([id, domain, dimension, !!noisy])).digest("hex").slice(0, 24)
  }`;
}

/** Each run has its own list of replies. */
export function replyKey(jobId: string): string {
  return `submax:replies:${jobId.replace(/_.*/, "")}`;
}

/** Connects, or fails at once. From then on, commands wait out any loss of the connection. */
export async function connect(address: string, warn?: (message: string) => void): Promise<Redis> {
  // The address may hold a password, so messages name only its host.
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.host || !/^rediss?:$/.test(url.protocol)) {
    throw new InputError("The Redis address must look like redis://HOST:PORT");
  }
  const redis = new Redis(address, {
    maxRetriesPerRequest: null,
    disconnectTimeout: 0,
    retryStrategy: (tries) => Math.min(2000, 100 * tries),
  });
  await new Promise((resolve, reject) => redis.once("ready", resolve).on("error", reject)).catch((error) => {
    redis.disconnect();
    throw new OracleError(`Cannot connect to Redis at ${url.host}: ${messageOf(error) || error.code}`);
  });
  let up = true;
  redis.on("ready", () => up = true).on("reconnecting", () => {
    if (up) warn?.(`Lost the connection to Redis at ${url.host}; waiting for it to come back`);
    up = false;
  });
  return redis;
}
