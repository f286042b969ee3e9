import { messageOf } from "@submax/core/internal";
import type { Redis } from "ioredis";
import { connect } from "node:net";
import { within } from "./_evaluate.ts";
import type { RedisAddress } from "./_redis_address.ts";

export const CLUSTER = "it is a cluster, and the queue needs a single server";
export const HUNG_UP =
  "it closed the connection; it may need TLS (rediss://), have none (redis://), or be at its maxclients";
export const FULL_OF_CLIENTS = "it is full of connections, so close some or raise its maxclients";
export const EVICTED =
  "Redis is full and evicts the queue's keys; raise its maxmemory, and set its policy to noeviction";

const GREETING_SECONDS = 0.5;

/** What Redis says, and what that means for the user. The first match counts. */
const CAUSES: [RegExp, string][] = [
  [/NOPERM.*'(eval|script)|unknown command .eval/i, "the queue needs scripting, so allow this user +@scripting"],
  [/NOPERM.*key|can't access .* keys/i, "this user needs the keys ~bull:* and ~submax:*"],
  [/NOPERM|can't run this command/, "this user's ACL forbids a command that the queue needs"],
  [/NOAUTH/, "it needs a password, as in redis://:PASSWORD@HOST:PORT"],
  [/WRONGPASS/, "the user or the password is wrong"],
  [/\bOOM\b/, "its memory is full, so free some or raise its maxmemory"],
  [/max number of clients/, FULL_OF_CLIENTS],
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

/** A server at its limit says so and hangs up. A client that writes first may see only the hang-up, so this listens. */
export async function isFullOfClients({ options: { host, port } }: RedisAddress): Promise<boolean> {
  const socket = connect({ host, port }).on("error", () => {});
  let said = "";
  socket.on("data", (data) => said += data);
  await within(GREETING_SECONDS, new Promise((resolve) => socket.on("close", resolve)));
  socket.destroy();
  return said.includes("max number of clients");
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
