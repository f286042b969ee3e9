import { OracleError } from "@submax/core";
import pLimit from "p-limit";
import { closable } from "./_evaluate.ts";
import { pack, unpack } from "./_packing.ts";
import { queueName } from "./_queue_names.ts";
import { openSender } from "./_queue_sender.ts";
import { serveJobs } from "./_queue_server.ts";
import type { Closable } from "./evaluator.ts";
import type { ServeQueueOptions } from "./serve_queue.ts";

/** Options for {@linkcode taskQueue}. Only workers with the same `id` get its tasks. */
export interface TaskQueueOptions extends Omit<ServeQueueOptions, "objective" | "leaseSeconds"> {
  /** How many tasks may be in the queue at once. The default is 64. */
  readonly concurrency?: number;
}

/** A queue that takes tasks. */
export interface TaskQueue extends Closable {
  /** What a worker answers. It rejects with an `OracleError` if the task failed there. */
  run(task: object): Promise<unknown>;
}

/** Options for {@linkcode serveTasks}. */
export interface ServeTasksOptions extends Omit<ServeQueueOptions, "objective"> {
  /** Does one task. It may get a task that another worker began, and must not block its thread past the lease. */
  run(task: unknown): Promise<unknown>;
}

function nameOf(id: string): string {
  return queueName({ domain: "task", dimension: 0 }, id);
}

/**
 * Sends work that is larger than one query, such as choosing within a shard, to the workers of {@linkcode serveTasks}.
 * A task that is lost, with a worker or with Redis itself, is sent again. Tasks and answers are JSON, in which a
 * `Uint8Array`, `Int32Array`, `Float32Array` or `Float64Array` may stand too.
 *
 * @example
 * ```ts
 * import { taskQueue } from "@submax/evaluators/queue";
 *
 * export async function countOn(redis: string) {
 *   await using queue = await taskQueue({ redis, id: "count-1" });
 *   return await Promise.all([0, 1, 2].map((shard) => queue.run({ shard })));
 * }
 * ```
 *
 * @param options The server, and the name of the work.
 */
export async function taskQueue(options: TaskQueueOptions): Promise<TaskQueue> {
  const { concurrency = 64 } = options;
  const limit = pLimit(concurrency);
  const sender = await openSender(nameOf(options.id), options);
  return {
    run: (task) =>
      limit(async () => {
        const { value, error } = await sender.ask({ task: pack(task) });
        if (error !== undefined) throw new OracleError(`A task failed: ${error}`);
        return unpack(value);
      }),
    ...closable(() => {
      limit.clearQueue();
      return sender.close();
    }),
  };
}

/**
 * Does the tasks of a {@linkcode taskQueue}, one at a time, until it is closed.
 *
 * @example
 * ```ts
 * import { serveTasks } from "@submax/evaluators/queue";
 *
 * export function workFor(redis: string, count: (task: unknown) => Promise<number>) {
 *   return serveTasks({ redis, id: "count-1", run: count });
 * }
 * ```
 *
 * @param options The server, and the work.
 */
export function serveTasks(options: ServeTasksOptions): Promise<Closable> {
  return serveJobs(nameOf(options.id), options, async ({ task }) => ({ value: pack(await options.run(unpack(task))) }));
}
