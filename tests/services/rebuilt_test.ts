import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeDigests } from "../../apps/cli/identity/code_digests.ts";
import { folder } from "../cli.ts";

const ignore = Deno.build.os !== "linux";

function project(files: Record<string, unknown>) {
  const dir = folder();
  function write(name: string, content: unknown): void {
    mkdirSync(dirname(join(dir.path, name)), { recursive: true });
    dir.write(name, content);
    chmodSync(join(dir.path, name), 0o755);
  }
  for (const name in files) write(name, files[name]);
  return { ...dir, write };
}

Deno.test("a command's digests follow its code, and neither its launchers nor its output", { ignore }, () => {
  const binary = "\x7fELF\0";
  const files: Record<string, string> = {
    "bin/sim": binary,
    "tools/sim": binary,
    "plain": "print(1)\n",
    "start": '#!/bin/sh\ncd bin\nexec ./sim "$@" 2> ../out.log\n',
    "bin/start": '#!/bin/bash\nexec "$(dirname "$0")/sim"\n',
    "model.py": "",
    "pkg/__init__.py": "",
    "pkg/deep/core.py": "",
    "lib/other/__main__.py": "",
    "classes/Main.class": binary,
    "venv/bin/python3.12": binary,
    "pkg/__pycache__/core.pyc": "",
    "out.log": "",
    "results": "",
  };
  using dir = project(files);
  const cases: [argv: string[], code: string[]][] = [
    [["bin/sim", "results", "--log=out.log"], ["bin/sim"]],
    [[join(dir.path, "bin/sim")], ["bin/sim"]],
    [["timeout", "-s", "KILL", "60", "nice", "-n", "5", "bin/sim", "results"], ["bin/sim"]],
    [["env", "PATH=tools:$PATH", "sim", "out.log"], ["tools/sim"]],
    [["env", "-C", "bin", "./sim"], ["bin/sim"]],
    [["flock", "results", "bin/sim"], ["bin/sim"]],
    [["tools/sim", "--solver=bin/sim"], ["bin/sim", "tools/sim"]],
    [["sh", "-c", "X=1 exec bin/sim | tee out.log"], ["bin/sim"]],
    [["./start"], ["bin/sim", "start"]],
    [["bash", "bin/start"], ["bin/sim", "bin/start"]],
    [["venv/bin/python3.12", "-u", "plain", "results"], ["plain"]],
    [["python3", "-m", "model", "results"], ["model.py"]],
    [["timeout", "9", "python3", "-um", "pkg.deep.core"], ["pkg/__init__.py", "pkg/deep/core.py"]],
    [["env", "PYTHONPATH=lib", "python3", "-mother"], ["lib/other/__main__.py"]],
    [["python3", "-m", "cProfile", "-o", "results", "model.py"], ["model.py"]],
    [["java", "-cp", "classes", "Main"], ["classes/Main.class"]],
    [["no-such-program", "results"], []],
  ];
  for (const [argv, code] of cases) {
    const digests = () =>
      JSON.stringify(
        codeDigests({ type: "command", argv, domain: "set", dimension: 2 }, dir.path, join(dir.path, "j")),
      );
    const before = digests();
    const noticed = Object.keys(files).filter((name) => {
      dir.write(name, `${files[name]}#`);
      const after = digests();
      dir.write(name, files[name]);
      return after !== before;
    });
    assert.deepEqual(noticed.sort(), code, argv.join(" "));
    assert.equal(digests(), before);
  }
});

const SOURCE = String.raw`#include <stdio.h>
int main(void) {
  char line[999];
  int id;
  while (fgets(line, sizeof line, stdin) && sscanf(line, "{\"id\":%d", &id)) {
    printf("{\"id\":%d,\"value\":%d}\n", id, VALUE);
    fflush(stdout);
  }
}`;

Deno.test("a journal outlasts a touch and refuses a rebuild, also one that had no digests", { ignore }, async () => {
  const problem = (more = {}) => ({
    objective: { type: "command", argv: ["timeout", "60", "bin/sim"], domain: "set", dimension: 3, ...more },
    constraint: { type: "cardinality", k: 1 },
  });
  using dir = project({ "bin/sim.c": SOURCE, "p.json": problem() });
  const build = (value: number) =>
    execFileSync("cc", [`-DVALUE=${value}`, "-o", "bin/sim", "bin/sim.c"], { cwd: dir.path });
  const solve = () => dir.run("solve", "p.json", "--json", "--journal", "j");
  build(1);
  const { queries } = (await solve()).json();
  const journal = dir.read("j");
  dir.write("j", journal.replace(/,"code":\{.*?\}/, ""));
  assert.notEqual(dir.read("j"), journal);
  utimesSync(join(dir.path, "bin/sim"), new Date(), new Date(Date.now() + 5000));
  const touched = await solve();
  assert.match(touched.err, /bin\/sim is newer than the journal/);
  assert.deepEqual([touched.json().replayed, dir.read("j")], [queries, journal]);
  build(2);
  const refused = await solve();
  assert.match(refused.err, /"bin\/sim" has changed since the journal/);
  assert.deepEqual([refused.code, dir.read("j")], [2, journal]);
  dir.write("p.json", problem({ id: /set its id to "(\w+)"/.exec(refused.err)![1] }));
  assert.equal((await solve()).json().replayed, queries);
});
