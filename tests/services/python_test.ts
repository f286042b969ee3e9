import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folder, ROOT } from "../cli.ts";

const example = (name: string) => readFileSync(join(ROOT, "examples", name), "utf8");

Deno.test("the Python example solves, and without its flush it is diagnosed", async () => {
  using dir = folder({ "p.json": example("python.json").replace("30", "8"), "simulator.py": example("simulator.py") });
  // Five masts of the longest reach, 9, cover 19 houses each.
  assert.equal((await dir.run("solve", "p.json", "--json")).json().value, 95);
  dir.write(
    "simulator.py",
    example("simulator.py").replace("flush=True", "file=out").replace("import sys", 'import sys\nout = open(1, "w")'),
  );
  const { code, err } = await dir.run("solve", "p.json");
  assert.equal(code, 1);
  assert.match(err, /error: .*answered only once its input was closed: it must flush/);
});
