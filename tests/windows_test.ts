// What differs on Windows, as far as another system can show it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { windowsNames } from "../apps/cli/identity/command_code.ts";
import { type FileMarks, isSameFile, marksOf } from "../apps/cli/same_file.ts";
import { folder, ROOT } from "./cli.ts";

const ignore = Deno.build.os === "windows";

Deno.test("an inode that is 0 or rounded does not make two files one", () => {
  const file = (realPath: string, ino: bigint, more = {}): FileMarks => ({
    realPath,
    stats: { dev: 1n, ino, size: 9n, mtimeMs: 5n, birthtimeMs: 3n, ...more },
  });
  const large = 2n ** 60n;
  const cases: [FileMarks, FileMarks, boolean][] = [
    [file("a", 0n), file("b", 0n), false],
    [file("a", 0n), file("A", 0n), true],
    [file("a", 7n), file("b", 7n), true],
    [file("a", 7n), file("b", 7n, { dev: 2n }), false],
    [file("a", large), file("b", large + 1n), false],
    [file("a", large), file("b", large, { birthtimeMs: 4n }), false],
    [file("a", -1n), file("b", -1n, { size: 4n }), false],
    [file("a", large), file("b", large), true],
    [{ realPath: "out.csv" }, { realPath: "OUT.csv" }, true],
  ];
  for (const [k, [a, b, same]] of cases.entries()) assert.equal(isSameFile(a, b, "win32"), same, `case ${k}`);
  assert.ok(!isSameFile({ realPath: "out.csv" }, { realPath: "OUT.csv" }, "linux"));
});

Deno.test("a file is known through links, even before it exists", { ignore }, () => {
  using dir = folder({ a: "1", b: "1" });
  linkSync(join(dir.path, "a"), join(dir.path, "hard"));
  symlinkSync(dir.path, join(dir.path, "here"));
  const same = (a: string, b: string) => isSameFile(marksOf(join(dir.path, a)), marksOf(join(dir.path, b)));
  assert.deepEqual([same("a", "hard"), same("a", "here/a"), same("new", "here/new")], [true, true, true]);
  assert.deepEqual([same("a", "b"), same("a", "new"), same("new", "other")], [false, false, false]);
});

Deno.test("a program's code is looked for through PATHEXT", () => {
  assert.deepEqual(windowsNames("sim", ".EXE;.CMD;"), ["sim.exe", "sim.cmd", "sim"]);
  assert.equal(windowsNames("sim.bat")[0], "sim.bat");
});

const AS_WINDOWS = `
import process from "node:process";
Object.defineProperty(process, "platform", { value: "win32" });
const { commandFunction } = await import(${JSON.stringify(join(ROOT, "packages/evaluators/mod.ts"))});
for (const argv of [["sim", "a & b", "%PATH%", 'say "hi"', ""], ["sim", "two\\nlines"]]) {
  await using f = commandFunction({ domain: "set", dimension: 2, argv });
  console.log(await f.value([]).then(String, (error) => error.message));
}`;

Deno.test("a batch file found through PATHEXT goes to cmd.exe with quoted arguments, and ends with its tree", {
  ignore,
}, () => {
  using dir = folder({ "main.js": AS_WINDOWS, "sim.cmd": "" });
  mkdirSync(join(dir.path, "System32"));
  const standIns = {
    "cmd.exe": `printf '%s\\n' "$*" > started; read -r line; echo '{"id":1,"value":4}'; exec sleep 20`,
    "System32/taskkill.exe": 'echo "$*" > killed',
  };
  for (const [name, code] of Object.entries(standIns)) {
    dir.write(name, `#!/bin/sh\n${code}`);
    chmodSync(join(dir.path, name), 0o755);
  }
  const { stdout, stderr } = spawnSync(Deno.execPath(), ["run", "-A", "-c", join(ROOT, "deno.json"), "main.js"], {
    cwd: dir.path,
    env: { ...Deno.env.toObject(), PATHEXT: ".exe;.cmd", comspec: join(dir.path, "cmd.exe"), SystemRoot: dir.path },
    encoding: "utf8",
  });
  assert.match(stdout, /^4\ncannot start "sim": .*line breaks/, stderr);
  assert.match(dir.read("started"), /\/v:off .*sim\.cmd" "a & b" "%%cd:~,%PATH%%cd:~,%" "say ""hi""" """\n$/);
  assert.match(dir.read("killed"), /^\/pid \d+ \/t \/f/);
});
