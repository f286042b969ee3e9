import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { problem } from "../black_box.ts";
import { folder, ROOT, until } from "../cli.ts";

const ignore = Deno.build.os !== "linux";
const EVALUATORS = JSON.stringify(pathToFileURL(join(ROOT, "packages/evaluators/mod.ts")));
const DENO_RUN = ["run", "--no-prompt", "--config", join(ROOT, "deno.json")];

function isRunning(pid: string | number): boolean {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, "utf8"));
  } catch {
    return false;
  }
}

/** Starts sleepers in another group, another session, as a daemon, and without the environment. */
const family = (ending: string) => `
read -r line
timeout 100 sh sleeper &
setsid sh sleeper &
(setsid sh sleeper &)
(env -i timeout 100 sh sleeper &)
setsid timeout 100 env -i setsid sh sleeper &
until [ "$(wc -l < pids)" = 5 ]; do sleep 0.05; done
${ending}`;
const SLEEPER = "echo $$ >> pids; exec sleep 100";

Deno.test(
  "what a command starts in other groups and sessions ends with the run, and nothing else",
  { ignore },
  async () => {
    const bystander = spawn("sleep", ["100"]);
    const answer = `while id=\${line#*:}; echo '{"id":'\${id%%,*}',"value":1}'; read -r line; do :; done`;
    const cases: { ending: string; signal?: NodeJS.Signals; timeoutSeconds?: number; code?: number }[] = [
      { ending: answer, code: 0 },
      { ending: "exit 3", code: 1 },
      { ending: "sleep 100", timeoutSeconds: 3, code: 1 },
      { ending: "sleep 100", signal: "SIGINT" },
      { ending: "sleep 100", signal: "SIGKILL" },
    ];
    try {
      for (const { ending, signal, timeoutSeconds, code } of cases) {
        const objective = { type: "command", argv: ["sh", "family"], retries: 0, timeoutSeconds };
        using dir = folder({ "family": family(ending), "sleeper": SLEEPER, "pids": "", "p.json": problem(objective) });
        const pids = () => dir.read("pids").split("\n").filter(Boolean);
        const { child, done } = dir.start("solve", "p.json");
        await until(() => pids().length === 5);
        if (signal) {
          assert.equal(pids().filter(isRunning).length, 5);
          child.kill(signal);
        }
        const outcome = await done;
        if (!signal) assert.equal(outcome.code, code, outcome.err);
        await until(() => !pids().some(isRunning));
      }
      assert.ok(isRunning(bystander.pid!));
    } finally {
      bystander.kill();
      await once(bystander, "close");
    }
  },
);

Deno.test("the documented permissions are enough to end a command's descendants", { ignore }, async () => {
  const main = `import { commandFunction } from ${EVALUATORS};
    await using f = commandFunction({ domain: "set", dimension: 2, argv: ["sh", "family"] });
    console.log(await f.value([]));`;
  using dir = folder({
    "family": family(`echo '{"id":1,"value":4}'`),
    "sleeper": SLEEPER,
    "pids": "",
    "main.ts": main,
  });
  const args = [...DENO_RUN, "--allow-run", "--allow-env", "main.ts"];
  const { stdout, stderr } = spawnSync(Deno.execPath(), args, { cwd: dir.path, encoding: "utf8" });
  assert.match(stdout, /4/, stderr);
  await until(() => !dir.read("pids").trim().split("\n").some(isRunning));
});

/** A program that keeps a journal under the documented permissions, and asks about each element that it is sent. */
function keeper(path: string, ...wrapper: string[]) {
  const main = `import { withJournal } from ${EVALUATORS};
    import { createInterface } from "node:readline";
    import process from "node:process";
    const objective = { domain: "set", dimension: 99, value: ([i]) => i / 7 };
    await using f = withJournal(objective, { path: "j", id: "f", code: { [Deno.args[0]]: "1" } });
    console.log(String(process.pid));
    for await (const line of createInterface(process.stdin)) {
      try {
        for (const i of line.split(" ")) f.value([+i]);
        console.log("replayed " + f.replayed);
      } catch (error) {
        console.log(error.message);
      }
    }`;
  Deno.writeTextFileSync(join(path, "main.js"), main);
  const permissions = [`--allow-read=${path}`, `--allow-write=${path}`, "--allow-sys"];
  const [command, ...args] = [...wrapper, Deno.execPath(), ...DENO_RUN, ...permissions, "main.js", crypto.randomUUID()];
  const child = spawn(command, args, { cwd: path });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const next = async (): Promise<string> => (await lines.next()).value ?? "";
  let errors = "";
  child.stderr.on("data", (text) => errors += text);
  const ended = once(child, "close").then(() => errors);
  return {
    child,
    ended,
    pid: next(),
    ask: (line: string) => (child.stdin.write(`${line}\n`), next()),
    close: () => (child.stdin.end(), ended),
  };
}

Deno.test("under the documented permissions a live lock holds and a stale one is taken over", { ignore }, async () => {
  using dir = folder();
  const first = keeper(dir.path);
  assert.equal(await first.ask("1 2"), "replayed 0");
  assert.match(await keeper(dir.path).close(), new RegExp(`in use by process ${await first.pid}`));
  first.child.kill("SIGKILL");
  await first.ended;
  const second = keeper(dir.path);
  assert.equal(await second.ask("1 2 3"), "replayed 2");
  assert.equal(await second.close(), "");
  assert.deepEqual(readdirSync(dir.path).sort(), ["j", "main.js"]);
});

Deno.test(
  "a write that the disk cuts short damages nothing, and loses nothing once there is room",
  { ignore },
  async () => {
    using dir = folder();
    // Ignoring the signal makes the size limit an error, as a full disk is.
    const first = keeper(dir.path, "sh", "-c", 'trap "" XFSZ; exec "$@"', "sh");
    await first.ask("1");
    const limit = async (size: number | string) => spawnSync("prlimit", ["--pid", await first.pid, `--fsize=${size}:`]);
    await limit(dir.read("j").length + 10);
    for (const element of ["2", "3"]) assert.match(await first.ask(element), /cannot write to the journal/);
    assert.ok(dir.read("j").endsWith('\n{"set":[2]'));
    await limit("unlimited");
    await first.ask("4");
    await first.close();
    const second = keeper(dir.path);
    assert.equal(await second.ask("1 2 3 4"), "replayed 4");
    await second.close();
  },
);

const noStrace = ignore || spawnSync("strace", ["-o", "/dev/null", "true"]).status !== 0;

Deno.test("the last of a burst of answers is synced without waiting for another", { ignore: noStrace }, async () => {
  using dir = folder();
  const run = keeper(dir.path, "strace", "-f", "-y", "-o", "trace", "-e", "trace=write,fdatasync");
  await run.ask("1 2 3 4 5");
  await until(() => /\[5\][^]*fdatasync\(\d+<[^>]*\/j>/.test(dir.read("trace")));
  await run.close();
});
