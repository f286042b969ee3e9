// Runs and workers of different releases share queues. The other side is played here as the first release spells it.
import { queueFunction, serveQueue } from "@submax/evaluators/queue";
import { setFunction } from "@submax/oracles";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import assert from "node:assert/strict";
import { redisServer } from "./redis.ts";

const QUEUE = "submax-1-9e7b5f8e419fd69de7c7eded";

function client(url: string) {
  const connection = new Redis(url, { maxRetriesPerRequest: null, disconnectTimeout: 0 });
  return { connection, [Symbol.dispose]: () => connection.disconnect() };
}

Deno.test("a worker answers a run that gives no sign of life", async () => {
  await using server = await redisServer();
  await using _worker = await serveQueue({
    redis: server.url,
    id: "f",
    objective: setFunction(9, (set) => set.length),
  });
  using old = client(server.url);
  const queue = new Queue(QUEUE, { connection: old.connection });
  await queue.add("query", { set: [1, 2] }, { jobId: "run_1" });
  const popped = await old.connection.blpop("submax:replies:run", 30);
  await queue.close();
  assert.deepEqual(JSON.parse(popped![1]), { id: "run_1", value: 2 });
});

Deno.test("a run takes the answer of a worker that only reads the set", async () => {
  await using server = await redisServer();
  using old = client(server.url);
  const worker = new Worker<{ set: number[] }>(QUEUE, async ({ id = "", data }) => {
    await old.connection.rpush(`submax:replies:${id.split("_")[0]}`, JSON.stringify({ id, value: data.set.length }));
  }, { connection: old.connection });
  await using objective = await queueFunction({ redis: server.url, id: "f", domain: "set", dimension: 9 });
  assert.equal(await objective.value([1, 2]), 2);
  await worker.close();
});
