import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { Random } from "@submax/core";
import { answerOf, ARGV, FUNCTION, problem, program } from "./black_box.ts";
import { folder, start, until } from "./cli.ts";

const COMMAND = { type: "command", argv: ARGV, concurrency: 3 }, ignore = Deno.build.os !== "linux";

Deno.test("kill -9 at random moments loses only the queries in flight", { ignore }, async () => {
  await Promise.all(["set", "continuous"].map(async (domain) => {
    const files = { "f.mjs": FUNCTION, "child.mjs": program(), "calls": "" };
    using dir = folder({
      ...files,
      "p.json": problem(COMMAND, domain),
      "q.json": problem({ type: "module", path: "f.mjs", workers: 3 }, domain),
    });
    const expected = answerOf((await dir.run("solve", "q.json", "--json")).json()), random = new Random(1);
    const calls = () => dir.read("calls").split("\n").length - 1, kills = 3;
    const solve = () =>
      start(dir.path, ["solve", "p.json", "--json", "--journal", "j"], { CALLS: join(dir.path, "calls"), DELAY: "30" });
    for (let kill = 0; kill < kills; kill++) {
      const target = calls() + 4 + random.integer(20), { child, done } = solve();
      await until(() => calls() >= target);
      child.kill("SIGKILL");
      await done;
    }
    const resumed = (await solve().done).json();
    assert.deepEqual(answerOf(resumed), expected);
    assert.ok(resumed.replayed > 0 && calls() <= expected.queries + 3 * kills, `${calls()} calls`);
    const other = await dir.run("solve", "q.json", "--journal", "j");
    assert.ok(other.code === 2 && /another problem/.test(other.err));
  }));
});

Deno.test("the ids in released journals are still recognised", async () => {
  const header = {
    format: "submax-journal",
    version: 1,
    id: "c386f32508922ba8d9e1de0f",
    domain: "set",
    dimension: 12,
    noisy: false,
  };
  using dir = folder({
    "f.mjs": "export default () => 1;\n",
    "p.json": problem({ type: "module", path: "f.mjs" }, "set", 0),
    "j": header,
  });
  const { code, err } = await dir.run("solve", "p.json", "--journal", "j");
  assert.equal(code, 0, err);
});

Deno.test("a final failure gives the best answer so far, the cause and exit code 1", async () => {
  const body =
    'if (query.length === 3) console.error("disk full"), process.exit(9); reply({ id, value: await f(query) })';
  using dir = folder({ "f.mjs": FUNCTION, "child.mjs": program(body), "p.json": problem({ ...COMMAND, retries: 1 }) });
  const { code, err, json } = await dir.run("solve", "p.json", "--json");
  assert.deepEqual([code, json().selected.length, json().stopReason], [1, 4, "failed"]);
  assert.match(err, /error: .*exited with code 9\n.*\ndisk full/);
});

Deno.test("no child or grandchild outlives the run, however it ends", { ignore }, async () => {
  const body = `const grandchild = (await import("node:child_process")).spawn("sleep", ["600"]);
    fs.writeFileSync("pids", process.pid + " " + grandchild.pid); for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)`;
  await Promise.all((["SIGINT", "SIGTERM", "SIGKILL"] as const).map(async (signal) => {
    using dir = folder({ "f.mjs": FUNCTION, "child.mjs": program(body), "p.json": problem(COMMAND), "pids": "" });
    const { child, done } = dir.start("solve", "p.json");
    await until(() => dir.read("pids"));
    const running = () =>
      dir.read("pids").split(" ").filter((pid) =>
        /^State:\s+[^Z]\b/m.test(`${spawnSync("cat", [`/proc/${pid}/status`]).stdout}`)
      );
    assert.equal(running().length, 2);
    child.kill(signal);
    await done;
    await until(() => !running().length);
  }));
});
