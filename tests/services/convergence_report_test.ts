import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { chromium } from "playwright-core";
import type { ConvergenceRecord } from "../../apps/convergence/record.ts";
import { folder } from "../cli.ts";

Deno.test("in Chromium the convergence report shows its plots and claims, with no errors", async () => {
  using dir = folder();
  const flags = "convergence --max-queries 3000 --seeds 1 --iterations 20 --out site".split(" ");
  const { code, err } = await dir.run("experiment", ...flags);
  assert.equal(code, 0, err);
  const { problems, claims }: ConvergenceRecord = JSON.parse(dir.read("site/results.json")).convergence;

  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    const requests: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(`file://${dir.path}/site/report.html`);

    const values = await page.locator('svg[aria-label="Value against budget"]').all();
    const rates = await page.locator('svg[aria-label="Gradient error against iterations"]').all();
    assert.deepEqual([problems.length, values.length, rates.length], [5, 5, 5]);
    for (const [k, { series }] of problems.entries()) {
      const marks = await values[k].locator('.curve > path[d$="Z"]').count();
      assert.equal(marks, series.flatMap(({ budgets }) => budgets).length);
      assert.ok(await values[k].getByText("1 − 1/e").isVisible());
      const lines = await rates[k].locator('.curve > path[fill="none"]:not([stroke="currentColor"])').count();
      assert.ok(lines > 0 && (await rates[k].boundingBox())!.width > 200);
      assert.equal(lines, 2 * series.filter(({ gradient }) => gradient).length, "a measured and a predicted line each");
    }
    const failed = claims.filter(({ series, from }) => series === "batch 1" && from === null);
    assert.equal(await page.locator("td:nth-child(2)", { hasText: "not at 3,000" }).count(), failed.length);
    assert.deepEqual([errors, requests.length], [[], 1]);
  } finally {
    await browser.close();
  }
});
