// Needs a Python with pip, pytest, NumPy, pandas and SciPy. The variable PYTHON names it.
import assert from "node:assert/strict";
import { basename } from "node:path";
import { assertShown, clone, samples } from "../clone.ts";

const PYTHON = Deno.env.get("PYTHON") ?? "python3";

Deno.test("the wheel works where it is installed", async (t) => {
  using dir = clone();
  dir.write("readme.py", samples("apps/python/README.md", "python").join("\n"));
  const outside = (script: string) => dir.sh(script, dir.path);
  outside(`'${PYTHON}' -m venv bare`);
  const install = samples("docs/install.md", "sh").find((script) => script.includes("pip install"));
  dir.sh(`export PATH="${dir.path}/bare/bin:$PATH" PIP_NO_INDEX=1\n${install}`);

  await t.step("without a runtime, it says how to get one", () => {
    assert.match(outside("! env -i PATH=/nowhere bare/bin/python readme.py 2>&1"), /pip install deno/);
  });
  for (const runtime of ["node", "deno"]) {
    await t.step(`with ${runtime} alone in its environment, and no other package`, () => {
      const program = runtime === "deno" ? Deno.execPath() : outside("node -p process.execPath").trim();
      outside(`ln -s '${program}' bare/bin/${runtime}`);
      // An empty cache would show any download.
      outside(`env -i PATH=/nowhere HOME=$PWD/${runtime}-home bare/bin/python readme.py`);
      assert.equal(outside(`rm bare/bin/${runtime}; find . -path './${runtime}-home/*' -name package.json`), "");
    });
  }

  outside(`'${PYTHON}' -m venv --system-site-packages full`);
  outside("full/bin/pip install --quiet --no-index --ignore-installed submax/dist/*.whl");
  for (const runtime of ["node", "deno"]) {
    await t.step(`its tests pass on ${runtime}`, () => {
      outside(`SUBMAX_RUNTIME=${runtime} full/bin/python -m pytest -q -p no:cacheprovider submax/apps/python/tests`);
    });
  }
  await t.step("the manual's samples run, and the tutorials print what they show", () => {
    for (const page of dir.sh("git grep -l '^import submax' -- '*.md'").trim().split("\n")) {
      dir.write("page.py", samples(page, "python").join("\n"));
      const out = dir.sh("../full/bin/python ../page.py");
      if (!page.startsWith("docs/tutorials/")) continue;
      assertShown(page, out);
      assert.match(dir.read(`submax/${basename(page, ".md")}.html`), /<h1>/);
    }
  });
});
