// A worker's jobs run in a thread, or a long one would keep the worker from renewing its lease.
import { InputError } from "@submax/core";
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

/** Each job has a thread of its own, which takes the shard's memory with it. */
export function inThread(order: Order): Promise<Outcome> {
  const thread = new Worker(new URL(import.meta.url), { workerData: { shardOrder: order } });
  return new Promise<Outcome>((resolve, reject) => {
    thread.on("message", resolve).on("error", reject).on("exit", () => reject(new Error("its thread ended early")));
  }).finally(() => thread.terminate());
}

async function outcomeOf({ job, paths, maxMemory }: Order): Promise<Outcome> {
  try {
    const read = (shard: Shard): Promise<Uint8Array> => readShardBytes(paths, shard, maxMemory);
    return { answer: await runShardJob(job, { read, maxMemory }) };
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}

if (workerData?.shardOrder) parentPort!.postMessage(await outcomeOf(workerData.shardOrder));
