import { messageOf } from "@submax/core/internal";
import type { Redis } from "ioredis";

export const CLUSTER = "it is a cluster, and the queue needs a single server";
export const HUNG_UP = "it closed the connection; check whether it needs TLS (rediss://) or has none (redis://)";
export const EVICTED =
  "Redis is full and evicts the queue's keys; raise its maxmemory, and set its policy to noeviction";

/** What Redis says, and what that means for the user. The first match counts. */
const CAUSES: [RegExp, string][] = [
  [/NOPERM.*'(eval|script)|unknown command .eval/i, "the queue needs scripting, so allow this user +@scripting"],
  [/NOPERM.*key|can't access .* keys/i, "this user needs the keys ~bull:* and ~submax:*"],
  [/NOPERM|can't run this command/, "this user's ACL forbids a command that the queue needs"],
  [/NOAUTH/, "it needs a password, as in redis://:PASSWORD@HOST:PORT"],
  [/WRONGPASS/, "the user or the password is wrong"],
  [/\bOOM\b/, "its memory is full, so free some or raise its maxmemory"],
  [/max number of clients/, "it is full of connections, so close some or raise its maxclients"],
  [/READONLY/, "it is a read-only replica, so give the address of its primary"],
  [/CROSSSLOT|CLUSTERDOWN|MOVED|cluster mode/, CLUSTER],
  [/DB index/, "it has no database of that number"],
  [/ECONNRESET|EPIPE/, HUNG_UP],
  [/Protocol error/, "what answers there is not Redis"],
];

/** Whether Redis itself said no, which a lost connection does not. */
export function isRefusal(error: unknown): boolean {
  return error instanceof Error && error.name === "ReplyError";
}

/** The cause of an error, as text only: the client's errors carry their command, which may hold the password. */
export function explain(error: unknown): string {
  const { previousErrors, code = "" } = error as { previousErrors?: Error[]; code?: string };
  const said = (messageOf(previousErrors?.[0] ?? error) || code).replace(/,? with args beginning.*| script: .*/s, "");
  const cause = CAUSES.find(([pattern]) => pattern.test(said));
  return cause ? `${cause[1]} (${said})` : said;
}

/** How many keys the server has evicted since it started. */
export async function evictedKeys(redis: Redis): Promise<number> {
  return Number(/^evicted_keys:(\d+)/m.exec(await redis.info("stats"))?.[1] ?? 0);
}

const REPEAT_MILLISECONDS = 60_000;

/** Passes on each warning at most once a minute, since a fault of the server hits every job alike. */
export function withoutRepeats(warn: (message: string) => void): (message: string) => void {
  const lastSaid = new Map<string, number>();
  return (message) => {
    if (Date.now() - (lastSaid.get(message) ?? -Infinity) < REPEAT_MILLISECONDS) return;
    lastSaid.set(message, Date.now());
    warn(message);
  };
}
