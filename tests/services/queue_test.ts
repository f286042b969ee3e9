import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { answerOf, FUNCTION, problem } from "../black_box.ts";
import { folder, start, until } from "../cli.ts";

const MODULE = { type: "module", path: "f.mjs" };

/** A Redis server of the test's own, with workers and runs on it. */
async function cluster(persistent = false) {
  const dir = folder({
    "f.mjs": FUNCTION,
    "g.mjs": "export default (set) => set.length > 2 && set.length < 12 ? NaN : set.length",
    "set.json": problem(MODULE),
    "continuous.json": problem(MODULE, "continuous"),
    "other.json": problem({ ...MODULE, path: "g.mjs" }),
    "calls": "",
  });
  const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 }),
    port = `${probe.addr.port}`,
    url = `redis://127.0.0.1:${port}`;
  probe.close();
  const cli = (...args: string[]) => `${spawnSync("redis-cli", ["-h", "127.0.0.1", "-p", port, ...args]).stdout}`;
  const launch = async () => {
    const args = [
      "--bind",
      "127.0.0.1",
      "--port",
      port,
      "--dir",
      dir.path,
      "--save",
      "",
      "--appendonly",
      persistent ? "yes" : "no",
    ];
    const server = spawn("redis-server", args, { stdio: "ignore" });
    await until(() => cli("ping").includes("PONG"));
    return server;
  };
  let server = await launch();
  const stop = () => (server.kill("SIGKILL"), once(server, "close")), started: ReturnType<typeof start>[] = [];
  const run = (...args: string[]) =>
    started[
      started.push(start(dir.path, [...args, "--redis", url], { CALLS: join(dir.path, "calls"), DELAY: "40" })) - 1
    ];
  return {
    cli,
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
    restart: async () => void (await stop(), server = await launch()),
    async [Symbol.asyncDispose]() {
      await Promise.all(started.map(({ child, done }) => (child.kill("SIGKILL"), done)));
      if (server.signalCode === null) await stop();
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
