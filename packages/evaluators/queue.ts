/**
 * Queries on many machines, through BullMQ on Redis. Nothing else in submax loads either.
 *
 * @module
 */
export * from "./queue_function.ts";
export * from "./serve_queue.ts";
export * from "./task_queue.ts";
