import { queueFunction, serveQueue } from "@submax/evaluators/queue";
import { setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { join } from "node:path";
import { answerOf, FUNCTION, problem } from "../black_box.ts";
import { folder, start, until } from "../cli.ts";
import { redisServer } from "./redis.ts";

const MODULE = { type: "module", path: "f.mjs" };

/** A Redis server of the test's own, with workers and runs on it. */
async function cluster(persistent = false) {
  const dir = folder({
    "f.mjs": FUNCTION,
    "g.mjs": "export default ((calls) => () => ++calls > 2 ? NaN : 2)(0)",
    "set.json": problem(MODULE),
    "continuous.json": problem(MODULE, "continuous"),
    "other.json": problem({ ...MODULE, path: "g.mjs" }),
    "calls": "",
  });
  const server = await redisServer("--appendonly", persistent ? "yes" : "no");
  const { url, cli, stop, restart } = server;
  const started: ReturnType<typeof start>[] = [];
  const run = (...args: string[]) =>
    started[
      started.push(start(dir.path, [...args, "--redis", url], { CALLS: join(dir.path, "calls"), DELAY: "40" })) - 1
    ];
  return {
    cli,
    run,
    calls: () => dir.read("calls").split("\n").length - 1,
    local: async (file: string, ...args: string[]) =>
      answerOf((await dir.run("solve", file, "--json", "--width", "4", ...args)).json()),
    solve: (file: string, ...args: string[]) => run("solve", file, "--json", "--width", "4", ...args).done,
    async worker(file: string) {
      const worker = run("worker", file, "--concurrency", "2", "--lease", "2");
      await until(() => worker.seen.err.includes("Serving"));
      return worker;
    },
    stop,
    restart,
    async [Symbol.asyncDispose]() {
      await Promise.all(started.map(({ child, done }) => (child.kill("SIGKILL"), done)));
      await server[Symbol.asyncDispose]();
      dir[Symbol.dispose]();
    },
  };
}

Deno.test("runs that share a Redis get the local answers, do not mix, and leave no jobs", async () => {
  await using redis = await cluster();
  await Promise.all(["set.json", "continuous.json", "other.json"].map(redis.worker));
  const runs = [["set.json"], ["set.json", "--seed", "3"], ["continuous.json"]] as [string, ...string[]][];
  const [failed, ...solved] = await Promise.all([
    redis.solve("other.json"),
    ...runs.map((args) => redis.solve(...args)),
  ]);
  for (const [k, args] of runs.entries()) assert.deepEqual(answerOf(solved[k].json()), await redis.local(...args));
  assert.deepEqual([failed.code, failed.json().value], [1, 2]);
  assert.match(failed.err, /on a worker, it returned NaN/);
  await until(() => !/_\d+$/m.test(redis.cli("keys", "*")));
});

Deno.test("killing or stopping a worker changes nothing in the answer", async () => {
  await using redis = await cluster();
  const workers = await Promise.all([1, 2, 3].map(() => redis.worker("set.json"))), solving = redis.solve("set.json");
  for (const [k, signal] of (["SIGKILL", "SIGTERM"] as const).entries()) {
    await until(() => redis.calls() > 10 + 30 * k);
    workers[k].child.kill(signal);
  }
  assert.deepEqual(answerOf((await solving).json()), await redis.local("set.json"));
});

Deno.test("restarting Redis, with or without its data, changes nothing in the answer", async () => {
  for (const persistent of [false, true]) {
    await using redis = await cluster(persistent);
    await redis.worker("continuous.json");
    const solving = redis.solve("continuous.json");
    for (const calls of [10, 50]) await until(() => redis.calls() > calls).then(redis.restart);
    const { err, json } = await solving;
    assert.match(err, /Lost the connection/);
    assert.deepEqual(answerOf(json()), await redis.local("continuous.json"));
  }
});

Deno.test("a server that is not there is named at once", async () => {
  await using redis = await cluster();
  await redis.stop();
  const { code, err } = await redis.solve("set.json");
  assert.ok(code === 1 && /Cannot connect to Redis at 127\.0\.0\.1/.test(err), err);
});

Deno.test("workers drop the jobs of a run that was killed", async () => {
  await using redis = await cluster();
  const jobs = () => redis.cli("keys", "bull:*_*").match(/_\d+$/gm)?.length ?? 0;
  const solving = redis.run("solve", "set.json", "--width", "12");
  await until(jobs);
  solving.child.kill("SIGKILL");
  await solving.done;
  await redis.worker("set.json");
  await until(() => !jobs());
  assert.equal(redis.calls(), 0);
});

Deno.test("a port that stays silent yields to --max-seconds and Ctrl-C, and no password is shown", async () => {
  using dir = folder({ "f.mjs": FUNCTION, "set.json": problem(MODULE) });
  using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const url = ` Redis://:hunter#2@127.0.0.1:${silent.addr.port} `;
  const worker = dir.start("worker", "set.json", "--redis", url);
  using _accepted = await silent.accept();
  Deno.kill(worker.child.pid!, "SIGINT");
  const { code, err } = await worker.done;
  assert.deepEqual([code, err], [0, ""]);

  const [limited, ...mistyped] = await Promise.all(
    [["--redis", url, "--max-seconds", "1"], [url], [`--reddis=${url}`]].map((args) =>
      dir.run("solve", "set.json", ...args)
    ),
  );
  assert.match(limited.err, /accepts the connection but stays silent.*No more time was allowed/);
  assert.deepEqual([limited, ...mistyped].map(({ code }) => code), [1, 2, 2]);
  for (const { err } of [limited, ...mistyped]) assert.doesNotMatch(err, /hunter/);
});

Deno.test("a standard error crosses the queue", async () => {
  await using server = await redisServer();
  const shared = { redis: server.url, id: "mean" };
  const served = setFunction(3, (set) => ({ value: set.length, stderr: 0.5 }));
  await using _worker = await serveQueue({ ...shared, objective: served });
  await using objective = await queueFunction({ ...shared, domain: "set", dimension: 3 });
  assert.deepEqual([await objective.value([1]), await objective.measure!([1])], [1, { value: 1, stderr: 0.5 }]);
});
