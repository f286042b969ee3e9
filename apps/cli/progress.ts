import type { Progress } from "@submax/optimizers";
import process from "node:process";
import { short } from "./numbers.ts";

export type Trace = { queries: number; value: number }[];

export interface Watcher {
  /** The best value over the run, thinned to a few hundred points. */
  readonly trace: Trace;
  onProgress(progress: Progress): void;
  stop(): void;
}

/** Records a run, and shows a bar if standard error is a terminal. */
export async function watch(maxQueries: number | undefined): Promise<Watcher> {
  const trace: Trace = [];
  const bar = process.stderr.isTTY
    ? new (await import("cli-progress")).default.SingleBar({
      format: `${maxQueries ? "{bar} {value}/{total}" : "{value}"} queries{best}, {duration_formatted}`,
      clearOnComplete: true,
      linewrap: true,
      gracefulExit: false,
    })
    : undefined;
  bar?.start(maxQueries || Infinity, 0, { best: "" });
  return {
    trace,
    onProgress({ queries, value }): void {
      bar?.update(queries, { best: Number.isNaN(value) ? "" : `, best ${short(value)}` });
      const last = trace.at(-1);
      if (Number.isNaN(value) || last?.value === value) return;
      if (trace.length > 1 && queries < 1.02 * trace.at(-2)!.queries) trace.pop();
      trace.push({ queries, value });
    },
    stop: () => bar?.stop(),
  };
}
