import { evaluator, Fault } from "./_evaluate.ts";
import { answerIn, toRequest } from "./_protocol.ts";
import { queueName } from "./_queue_names.ts";
import { openSender } from "./_queue_sender.ts";
import type { Domain, Evaluator, EvaluatorOptions } from "./evaluator.ts";

/** Options for {@linkcode queueFunction}. Time-outs and retries are the workers' to apply. */
export interface QueueFunctionOptions<D extends Domain>
  extends Omit<EvaluatorOptions<D>, "timeoutSeconds" | "retries" | "backoffSeconds"> {
  /** The server, as `redis://HOST:PORT`. */
  readonly redis: string;
  /** Names the function. Only workers started with the same id get its queries. */
  readonly id: string;
  /** Gives up connecting. It has no effect after that. */
  readonly signal?: AbortSignal;
}

/**
 * Sends queries through BullMQ to the workers that {@linkcode serveQueue} starts, on any number of machines. A job
 * that is lost, with a worker or with Redis itself, is sent again.
 *
 * Under Deno it needs `--allow-net` for Redis, `--allow-env`, `--allow-read` and `--allow-sys`.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { queueFunction } from "@submax/evaluators/queue";
 * import { maximize } from "@submax/optimizers";
 *
 * export async function solveOn(redis: string) {
 *   await using objective = await queueFunction({ redis, id: "sim-1", domain: "set", dimension: 99, concurrency: 16 });
 *   return await maximize({ objective, constraint: uniformMatroid({ k: 5 }) });
 * }
 * ```
 *
 * @param options The server and the function. `concurrency` is how many jobs may be in the queue at once.
 */
export async function queueFunction<D extends Domain>(options: QueueFunctionOptions<D>): Promise<Evaluator<D>> {
  async function call(query: number[] | Float64Array): Promise<unknown> {
    const reply = await sender.ask(toRequest(query));
    if (reply.error !== undefined) throw new Fault(`${reply.error}`, false);
    return answerIn(reply);
  }

  // The options are checked before anything connects.
  const objective = evaluator({ ...options, timeoutSeconds: undefined, retries: 0 }, {
    call,
    close: () => sender.close(),
  });
  const sender = await openSender(queueName(options, options.id), options);
  return objective;
}
