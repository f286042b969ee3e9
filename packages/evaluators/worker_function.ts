import { unlessAborted } from "@submax/core/internal";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { evaluator, Fault } from "./_evaluate.ts";
import { type Member, pool } from "./_pool.ts";
import type { Domain, Evaluator, EvaluatorOptions } from "./evaluator.ts";

/** Options for {@linkcode workerFunction}. */
export interface WorkerFunctionOptions<D extends Domain> extends EvaluatorOptions<D> {
  /** The URL or path of a module whose default export gives the value. */
  readonly module: URL | string;
}

/** What the module prints goes to standard error, since standard output is for results. */
const THREAD = `
const { parentPort } = process.getBuiltinModule("node:worker_threads");
console.log = console.info = console.debug = console.error;
parentPort.on("message", async ({ url, query }) => {
  let loaded = false;
  try {
    const { default: value } = await import(url);
    if (typeof value !== "function") throw new Error("its default export is not a function");
    loaded = true;
    parentPort.postMessage({ value: await value(query) });
  } catch (error) {
    parentPort.postMessage({ error: String(error?.message ?? error), loaded });
  }
});`;

function startThread(url: string): Member {
  const worker = new Worker(THREAD, { eval: true });
  let alive = true, answer: (value: unknown) => void, fail: (fault: Fault) => void = () => {};
  const crash = (reason: unknown): void => (alive = false, fail(new Fault(`its thread crashed: ${reason}`, true)));
  const stop = (): Promise<unknown> => (alive = false, Promise.resolve(worker.terminate()));
  worker.on("error", (error: Error) => crash(error.message)).on("exit", (code) => crash(`exit code ${code}`));
  worker.on("message", ({ value, error, loaded }) => {
    if (error === undefined) answer(value);
    else fail(new Fault(loaded ? error : `cannot load ${url}: ${error}`, loaded || "fatal"));
  });
  return {
    get alive(): boolean {
      return alive;
    },
    stop,
    ask(query, signal): Promise<unknown> {
      const reply = new Promise((resolve, reject) => [answer, fail] = [resolve, reject]);
      worker.postMessage({ url, query });
      return unlessAborted(reply, signal).finally(() => void (signal.aborted && stop()));
    },
  };
}

/**
 * Runs a module in a pool of `concurrency` threads. A thread that crashes or times out is replaced.
 *
 * Under Deno it needs `--allow-read` for the module, and whatever the module needs.
 *
 * @example
 * ```ts
 * import { workerFunction } from "@submax/evaluators";
 * import assert from "node:assert/strict";
 *
 * const module = new URL("data:text/javascript,export default (set) => set.length");
 * await using objective = workerFunction({ domain: "set", dimension: 9, module, concurrency: 4 });
 * assert.equal(await objective.value([4, 5]), 2);
 * ```
 *
 * @param options The module and the size of the pool.
 */
export function workerFunction<D extends Domain>(options: WorkerFunctionOptions<D>): Evaluator<D> {
  const { module } = options,
    url = module instanceof URL || module.startsWith("file:") ? module : pathToFileURL(module);
  return evaluator<D>(options, pool(() => startThread(`${url}`)));
}
