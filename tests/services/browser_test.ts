import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { clone } from "../clone.ts";
import { assertClose } from "../support.ts";

const PROGRAM = `
import { linearConstraint, uniformMatroid } from "@submax/constraints";
import { readTable } from "@submax/formats";
import { maximize } from "@submax/optimizers";
import { facilityLocation, setFunction } from "@submax/oracles";

// Three clusters of equal rows, enough of them for the SIMD kernel.
const csv = Array.from({ length: 900 }, (_, i) => ["2,0,0", "0,2,0", "0,0,2"][i % 3]).join("\\n");
const { matrix } = await readTable(new TextEncoder().encode(csv));
const results = [
  await maximize({ objective: facilityLocation({ features: matrix }), constraint: uniformMatroid({ k: 2 }) }),
  await maximize({
    objective: setFunction(4, (set) => Math.sqrt(set.reduce((total, i) => total + i + 1, 0))),
    constraint: linearConstraint({ A: [[1, 1, 1, 1], [0, 0, 2, 3]], b: [2, 4] }),
  }),
];
document.body.textContent = JSON.stringify(results);`;

Deno.test("in Chromium the report shows its plots, and the library tarballs solve", async () => {
  using dir = clone();
  dir.write("page.js", PROGRAM);
  dir.write("package.json", {});
  dir.sh("deno task -q experiment --seeds 2 --iterations 30 --out ../site; deno task -q pack");
  dir.sh(
    `npm install --silent --prefer-offline submax/dist/submax-[a-z]*.tgz
    npx -y esbuild@0.28.2 page.js --bundle --format=esm '--external:node:*' --outfile=site/page.js --log-level=error
    cp node_modules/highs/build/highs.wasm site/`,
    dir.path,
  );
  dir.write(
    "site/index.html",
    '<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="page.js"></script>',
  );
  const types: Record<string, string> = { html: "text/html", js: "text/javascript", wasm: "application/wasm" };
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) =>
      new Response(readFileSync(join(dir.path, "site", new URL(url).pathname)), {
        headers: { "content-type": types[url.split(".").at(-1)!] },
      }),
  );

  const browser = await chromium.launch({ executablePath: dir.sh("command -v chromium").trim() });
  try {
    const page = await browser.newPage(), errors: string[] = [], requests: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message)).on(
      "request",
      (request) => requests.push(request.url()),
    );
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(`file://${dir.path}/site/report.html`);
    const { experiments } = JSON.parse(dir.read("site/results.json"));
    for (const label of ["Value against queries", "Relative running time"]) {
      const plots = await page.locator(`svg[aria-label="${label}"]`).all();
      assert.equal(plots.length, experiments.length);
      for (const plot of plots) {
        assert.ok((await plot.boundingBox())!.width > 200 && await plot.locator("path, rect").count() > 3);
      }
    }
    assert.equal(requests.length, 1, "the report is self-contained");

    await page.goto(`http://127.0.0.1:${server.addr.port}/index.html`);
    const text = await page.getByText("upperBound").textContent().catch(() => assert.fail(errors.join("\n")));
    const [clusters, rows] = JSON.parse(text!);
    assertClose(clusters.value, 600);
    assertClose(rows.value, Math.sqrt(6));
    assert.deepEqual([errors, clusters.warnings, rows.warnings], [[], [], []]);
  } finally {
    await browser.close();
  }
});
