import type { Objective, Oracle, Query } from "@submax/core";
import { answerOf } from "@submax/core/internal";
import { checkedAnswer } from "./_evaluate.ts";
import { toQuery, toReply } from "./_protocol.ts";
import { NO_QUERY, queueName } from "./_queue_names.ts";
import { serveJobs } from "./_queue_server.ts";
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
  const { objective, id } = options;
  return await serveJobs(queueName(objective, id), { ...options, concurrency: objective.concurrency }, async (data) => {
    const query = toQuery(data, objective);
    if (!query) throw new Error(NO_QUERY);
    return toReply(checkedAnswer(await answerOf(objective as Oracle<Query>, query)));
  });
}
