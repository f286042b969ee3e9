import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../cli.ts";
import { clone, samples } from "../clone.ts";

/** These have tests of their own. `deno task test` runs the TypeScript samples of every page. */
const RUN_ELSEWHERE = ["docs/install.md", "docs/recipes.md"];
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
];

Deno.test("the shell samples and problem files in the docs run in a fresh clone", () => {
  using dir = clone();
  let count = 0;
  for (const page of PAGES.filter((page) => !RUN_ELSEWHERE.includes(page))) {
    // .ci/run has run the tests already.
    for (const script of samples(page, "sh")) count++, dir.sh(script.replace(/^.* task test .*$/m, ""));
    for (const problem of samples(page, "json")) {
      dir.write("submax/examples/sample.json", problem);
      assert.ok(JSON.parse(dir.sh("deno task -q solve examples/sample.json --json")).value > 0, problem);
      count++;
    }
  }
  assert.ok(count >= 8, `only ${count} samples were found`);
});

Deno.test("links in the docs lead somewhere", () => {
  for (const page of PAGES) {
    for (const [, target] of readFileSync(join(ROOT, page), "utf8").matchAll(/\]\(([^)#:]+)[)#]/g)) {
      assert.ok(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`);
    }
  }
});
