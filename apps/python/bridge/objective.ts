// The module of a problem whose objective is a Python function.
import type { Measurement } from "@submax/core";
import { interruptRun } from "../../cli/terminal.ts";
import { ask } from "./channel.ts";

/** Numbers come as text, which can also spell NaN and the infinities. Null is a call that Ctrl-C cut short. */
type Reply = { value: string; stderr?: string } | { error: string } | null;

interface Waiting {
  readonly query: number[];
  resolve(measurement: Measurement): void;
  reject(error: Error): void;
}

let waiting: Waiting[] = [];

function askAll(): void {
  const batch = waiting;
  waiting = [];
  for (const [k, reply] of ask<Reply[]>("values", batch.map(({ query }) => query)).entries()) {
    if (!reply) interruptRun();
    else if ("error" in reply) batch[k].reject(new Error(reply.error));
    else batch[k].resolve({ value: Number(reply.value), ...reply.stderr && { stderr: Number(reply.stderr) } });
  }
}

/** The queries that are asked at once go over together, for Python's threads to share. */
export default function value(query: ArrayLike<number>): Promise<Measurement> {
  if (!waiting.length) queueMicrotask(askAll);
  return new Promise((resolve, reject) => waiting.push({ query: Array.from(query), resolve, reject }));
}
