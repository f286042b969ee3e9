/**
 * Objectives whose queries run somewhere else: in promises, batches, your own loop, threads, a command or a web
 * service. Also the journal, which keeps every answer. `@submax/evaluators/queue` adds many machines.
 *
 * @module
 */
export * from "./ask_tell.ts";
export * from "./async_function.ts";
export * from "./batch_function.ts";
export * from "./command_function.ts";
export * from "./evaluator.ts";
export * from "./http_function.ts";
export * from "./with_journal.ts";
export * from "./worker_function.ts";
