import { OracleError } from "@submax/core";
import { unlessAborted } from "@submax/core/internal";
import { Redis } from "ioredis";
import { within } from "./_evaluate.ts";
import { replyKey } from "./_queue_names.ts";
import type { RedisAddress } from "./_redis_address.ts";
import { CLUSTER, explain, FULL_OF_CLIENTS, HUNG_UP, isFullOfClients } from "./_redis_faults.ts";

/** A server that says nothing for this long is reported. */
const SILENT_SECONDS = 5;
const RECONNECT_MILLISECONDS = { step: 100, most: 2000 };
const TRIAL_WRITE = "for _, key in ipairs(KEYS) do redis.call('rpush', key, 1) redis.call('del', key) end";

/** The connections of one run or worker. Once they are open, commands wait out any loss of them. */
export class RedisLink {
  /** For commands that do not block. */
  readonly redis: Redis;
  readonly #address: RedisAddress;
  readonly #warn: (message: string) => void;
  readonly #connections: Redis[] = [];
  #timer?: ReturnType<typeof setInterval>;
  #secondsDown = 0;

  constructor(address: RedisAddress, warn: (message: string) => void) {
    this.#address = address;
    this.#warn = warn;
    this.redis = this.add();
  }

  /** How long the server has been away or silent. */
  get secondsDown(): number {
    return this.#secondsDown;
  }

  /** Another connection for {@linkcode open} to open. */
  add(): Redis {
    const redis = new Redis({
      ...this.#address.options,
      replyMapping: "legacy",
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 0,
      retryStrategy: (tries) => Math.min(RECONNECT_MILLISECONDS.most, RECONNECT_MILLISECONDS.step * tries),
    }).on("error", () => {});
    this.#connections.push(redis);
    return redis;
  }

  /** Connects, checks that the server can hold the queue, and runs `setUp`. A failure closes all, and says why. */
  async open(queue: string, setUp: () => Promise<void>, signal = new AbortController().signal): Promise<void> {
    const opening = (async (): Promise<void> => {
      await Promise.all(this.#connections.map(connect));
      await this.#checkServer(queue);
      await setUp();
    })();
    try {
      const abandoned = unlessAborted(opening, signal);
      while (!await within(SILENT_SECONDS, abandoned)) {
        if (!await this.#isLoading()) throw new Error(this.#silence());
        this.#warn(`Redis at ${this.#address.server} is loading its data; waiting for it`);
      }
      await abandoned;
    } catch (error) {
      let cause = signal.aborted ? `${this.#silence()}. No more time was allowed` : explain(error);
      if (cause.startsWith(HUNG_UP) && await isFullOfClients(this.#address)) cause = FULL_OF_CLIENTS;
      const verb = this.redis.status === "ready" ? "use" : "connect to";
      this.close();
      throw new OracleError(`Cannot ${verb} Redis at ${this.#address.server}: ${cause}`);
    }
    this.#watch();
  }

  close(): void {
    clearInterval(this.#timer);
    for (const redis of this.#connections) redis.disconnect();
  }

  async #checkServer(queue: string): Promise<void> {
    if (/^cluster_enabled:1/m.test(await this.redis.info())) throw new Error(CLUSTER);
    // BullMQ writes through scripts, so this meets what it would: an ACL, a full memory, a replica.
    await this.redis.eval(TRIAL_WRITE, 2, `bull:${queue}:trial`, replyKey("trial"));
  }

  async #isLoading(): Promise<boolean> {
    const info = this.redis.info("persistence");
    return await within(1, info) && /^loading:1/m.test(await info);
  }

  #silence(): string {
    if (this.redis.status === "ready") return "it has stopped answering";
    if (this.redis.stream?.connecting !== false) return "nothing answers there; check the address and any firewall";
    const other = this.#address.options.tls ? "have no TLS (redis://)" : "need TLS (rediss://)";
    return `the port accepts the connection but stays silent; the server may be stuck, ${other}, or not be Redis`;
  }

  /** Counts in ticks, not by the clock, so that a busy thread here is not taken for silence there. */
  #watch(): void {
    const { server } = this.#address;
    let up = true;
    this.redis.on("ready", () => up = true).on("reconnecting", () => {
      if (up) this.#warn(`Lost the connection to Redis at ${server}; waiting for it to come back`);
      up = false;
    });
    let asking = false;
    this.#timer = setInterval(() => {
      if (asking) {
        this.#secondsDown++;
        if (up && this.#secondsDown === SILENT_SECONDS) this.#warn(`Redis at ${server} is silent; waiting for it`);
        return;
      }
      asking = true;
      this.redis.ping().catch(() => {}).finally(() => {
        asking = false;
        this.#secondsDown = 0;
      });
    }, 1000);
  }
}

function connect(redis: Redis): Promise<void> {
  return new Promise((resolve, reject) => {
    // The event has the cause. The promise says only that the connection closed.
    redis.once("error", reject).connect().then(
      resolve,
      () => reject(new Error(HUNG_UP)),
    );
  });
}
