// Runs a job in a thread of its own. That gives back the kernel's memory, which the collector is slow to do, and leaves
// a worker free to renew its lease.
import { InputError } from "@submax/core";
import type { FileContent } from "@submax/formats";
import { runShardJob, type Shard, type ShardJob } from "@submax/problems/internal";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { readShardBytes } from "./shard_files.ts";

/** Bad input is an answer too, so that the run can end with its own exit code. */
export interface Outcome {
  readonly answer?: Awaited<ReturnType<typeof runShardJob>>;
  readonly badInput?: string;
}

interface Order {
  readonly job: ShardJob;
  readonly paths: readonly string[];
  readonly maxMemory: number;
}

/** `signal` shortens the job's search. */
export function inThread(order: Order, signal?: AbortSignal): Promise<Outcome> {
  const thread = new Worker(new URL(import.meta.url), { workerData: { shardOrder: order, aborted: signal?.aborted } });
  const abort = (): void => thread.postMessage("abort");
  signal?.addEventListener("abort", abort);
  return new Promise<Outcome>((resolve, reject) => {
    thread.on("message", resolve).on("error", reject).on("exit", () => reject(new Error("its thread ended early")));
  }).finally(() => {
    signal?.removeEventListener("abort", abort);
    return thread.terminate();
  });
}

export async function outcomeOf({ job, paths, maxMemory }: Order, signal: AbortSignal): Promise<Outcome> {
  try {
    const read = (shard: Shard): Promise<FileContent> => readShardBytes(paths, shard, maxMemory);
    return { answer: await runShardJob(job, { read, maxMemory, signal }) };
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}

if (workerData?.shardOrder) {
  const controller = new AbortController();
  if (workerData.aborted) controller.abort();
  parentPort!.on("message", () => controller.abort());
  outcomeOf(workerData.shardOrder, controller.signal).then((outcome) => parentPort!.postMessage(outcome));
}
