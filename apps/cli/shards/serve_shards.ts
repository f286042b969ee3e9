import type { Closable } from "@submax/evaluators";
import type { ServeTasksOptions } from "@submax/evaluators/queue";
import type { ShardJob } from "@submax/problems/internal";
import { say } from "../terminal.ts";
import { inThread } from "./job_thread.ts";
import { dataId } from "./shard_files.ts";

const DOING = { survey: "Surveying", pick: "Choosing within", value: "Measuring the answer on" };

/** Takes the jobs of any `select --redis` on these files. */
export async function serveShards(
  paths: readonly string[],
  maxMemory: number,
  options: Omit<ServeTasksOptions, "id" | "run">,
): Promise<Closable> {
  const id = await dataId(paths);
  // In a bundle each job's thread loads this file too, and has no use for the queue's client.
  const { serveTasks } = await import("@submax/evaluators/queue");
  const worker = await serveTasks({
    ...options,
    id,
    run(task): Promise<unknown> {
      const job = task as ShardJob;
      say(`${DOING[job.pass]} ${job.shard.name}`);
      return inThread({ job, paths, maxMemory });
    },
  });
  say(`Serving the shards of ${paths.length} ${paths.length === 1 ? "file" : "files"} (id ${id})`);
  return worker;
}
