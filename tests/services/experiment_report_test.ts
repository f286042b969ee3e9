import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { FUNCTION, problem } from "../black_box.ts";
import { folder } from "../cli.ts";

Deno.test("in Chromium the comparison on a problem file shows its plots, and names as text", async () => {
  const name = "<i>mine.json";
  const labels = Array.from({ length: 12 }, (_, i) => `<img src=${i} onerror=alert(1)>`);
  using dir = folder({ "f.mjs": FUNCTION, [name]: { ...problem({ type: "module", path: "f.mjs" }), labels } });
  const { code, err } = await dir.run("experiment", name, "--seeds", "2");
  assert.equal(code, 0, err);

  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(`file://${join(dir.path, "out/report.html")}`);
    const lines = page.locator('svg[aria-label="Value against queries"] g[aria-label="line"] > path');
    const bars = page.locator('svg[aria-label="Relative running time"] rect');
    // Only bcg does not apply, and random has no time worth a bar.
    assert.deepEqual([await lines.count(), await bars.count()], [15, 14]);
    assert.equal(await page.locator("h2").textContent(), name);
    assert.match(await page.locator("body").innerText(), /The best answer.*<img src=\d+[^]*bcg needs a continuous/);
    assert.deepEqual([await page.locator("img, i").count(), errors], [0, []]);
  } finally {
    await browser.close();
  }
});
