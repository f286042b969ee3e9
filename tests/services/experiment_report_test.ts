import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { FUNCTION, problem } from "../black_box.ts";
import { folder } from "../cli.ts";

Deno.test("in Chromium the comparison on a problem file shows its plots, hides a line, and keeps names as text", async () => {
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
    const lines = page.locator('svg[aria-label="Value against queries"] .curve');
    const bars = page.locator('svg[aria-label="Relative running time"] rect');
    // Only bcg does not apply, and random has no time worth a bar.
    assert.deepEqual([await lines.count(), await bars.count()], [15, 14]);
    assert.equal(await page.locator("h2").textContent(), name);
    assert.match(await page.locator("body").innerText(), /The best answer.*<img src=\d+[^]*bcg needs a continuous/);

    const texts = await page.locator('svg[aria-label="Value against queries"] .label').all();
    const boxes = await Promise.all(texts.map(async (label) => (await label.boundingBox())!));
    boxes.sort((a, b) => a.y - b.y);
    assert.equal(boxes.length, 16, "each line and the best known value");
    assert.ok(boxes.slice(1).every(({ y }, k) => y >= boxes[k].y + boxes[k].height), "labels do not overlap");

    const visible = (kind: string) => page.locator(`.${kind}:visible`);
    const bands = await visible("band").count();
    const box = page.getByRole("checkbox", { name: "dbg" });
    await box.uncheck();
    assert.deepEqual([await visible("curve").count(), await visible("band").count()], [14, bands - 1]);
    assert.ok(!(await visible("curve").allTextContents()).includes("dbg"));
    await page.keyboard.press("Space");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Space");
    const shown = await visible("curve").allTextContents();
    assert.deepEqual([shown.length, shown.includes("dbg")], [14, true]);

    assert.deepEqual([await page.locator("img, i").count(), errors], [0, []]);

    await page.getByRole("link", { name: "SVG" }).first().click();
    await page.waitForURL(/figure-i-mine-value\.svg$/);
    assert.equal(await page.locator("svg > title").textContent(), `${name}: value against queries`);
    assert.deepEqual([await visible("curve").count(), await page.locator("parsererror").count()], [15, 0]);
  } finally {
    await browser.close();
  }
});
