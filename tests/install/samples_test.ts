import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../cli.ts";
import { assertShown, clone, samples } from "../clone.ts";

/** These have tests of their own. `deno task test` runs the TypeScript samples of every page. */
const RUN_ELSEWHERE = ["docs/install.md", "docs/recipes.md"];
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`),
];
const WRITTEN = PAGES.filter((page) => !page.startsWith("docs/reference/"));

Deno.test("the shell samples and problem files in the docs run in a fresh clone", async (t) => {
  using dir = clone();
  let count = 0;
  for (const page of WRITTEN.filter((page) => !RUN_ELSEWHERE.includes(page))) {
    await t.step(page, () => {
      // .ci/run has run the tests already.
      const printed = samples(page, "sh").map((script) => dir.sh(script.replace(/^.* task test .*$/m, "")));
      count += printed.length;
      // python_test.ts checks the tutorials that are in Python.
      if (page.startsWith("docs/tutorials/") && printed.length) assertShown(page, printed.join(""));
      for (const problem of samples(page, "json")) {
        dir.write("submax/examples/sample.json", problem);
        assert.ok(JSON.parse(dir.sh("deno task -q solve examples/sample.json --json")).value > 0, problem);
        count++;
      }
    });
  }
  assert.ok(count >= 8, `only ${count} samples were found`);
});

Deno.test("the modules that a tutorial shows are those that it runs", () => {
  const shown = samples("docs/tutorials/own-algorithm.md", "js");
  for (const [k, name] of ["one-per-row.mjs", "own_algorithm.mjs"].entries()) {
    assert.ok(readFileSync(join(ROOT, "examples", name), "utf8").endsWith(shown[k]), name);
  }
});

/** The anchors that GitHub gives a page's headings. */
function anchors(text: string): string[] {
  const headings = text.replace(/^```[^]*?^```$/gm, "").matchAll(/^#+ (.*)$/gm);
  return [...headings].map(([, title]) => title.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

Deno.test("links in the docs lead to a file, and to a heading in it", () => {
  const readmes = readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}/README.md`);
  const dead = [...PAGES, ...readmes, "data/README.md"].flatMap((page) => {
    const links = readFileSync(join(ROOT, page), "utf8").matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g);
    return [...links].filter(([, file, anchor]) => {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      return !existsSync(target) || anchor !== undefined && !anchors(readFileSync(target, "utf8")).includes(anchor);
    }).map(([link]) => `${page}: ${link}`);
  });
  assert.deepEqual(dead, []);
});
