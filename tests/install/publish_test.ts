import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { importsOf, packages, siblingsOf } from "../../apps/build/workspace.ts";
import { uploads } from "./jsr.ts";

Deno.test("on JSR, the packages import each other at their exact version", async () => {
  const archives = await uploads();
  for (const one of packages()) {
    const text = execFileSync("tar", ["xzOf", "-", "--wildcards", "*.ts"], {
      input: archives.get(one.name),
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const code = text.replace(/\/\*\*[^]*?\*\//g, "");
    const found = importsOf(code).flatMap((specifier) => /@submax\/[^/]+/.exec(specifier) ?? []);
    const expected = siblingsOf(one).map((name) => `@submax/${name}@${one.config.version}`);
    assert.deepEqual([...new Set(found)].sort(), expected, one.name);
  }
});
