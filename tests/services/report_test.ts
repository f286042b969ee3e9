import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { chromium } from "playwright-core";
import { folder } from "../cli.ts";
import { FILES, HOSTILE, REPORTS } from "./report_cases.ts";

const PHONE = { width: 375, height: 700 };

Deno.test("in Chromium each kind of report shows its plots on a phone, and labels as text", async (test) => {
  using dir = folder(FILES);
  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
  try {
    for (const [kind, { command, plots, bars = 0, says = [], plain, code = 0 }] of Object.entries(REPORTS)) {
      await test.step(kind, async () => {
        const run = await dir.run(...command.split(" "), "--report", `${kind}.html`);
        assert.equal(run.code, code, run.err);
        const page = await browser.newPage({ viewport: PHONE });
        const errors: string[] = [];
        const requests: string[] = [];
        page.on("pageerror", (error) => errors.push(error.message));
        page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
        page.on("request", (request) => requests.push(request.url()));
        await page.goto(`file://${dir.path}/${kind}.html`);

        assert.equal(await page.locator(".headline").innerText(), run.out.split("\n")[0]);
        assert.equal(await page.locator("figure").count(), plots.length);
        for (const label of plots) {
          const plot = page.locator(`svg[aria-label="${label}"]`).last();
          assert.ok((await plot.boundingBox())!.width > 300, label);
          assert.ok(
            await plot.locator("g:is([aria-label=dot], [aria-label=line], [aria-label=area]) > *").count() > 0,
            label,
          );
        }
        assert.equal(await page.locator("svg.bar .amount").count(), bars);
        for (const words of says) assert.ok((await page.locator("body").innerText()).includes(words), words);
        assert.equal(await page.locator("img, script").count(), 0);
        if (!plain) assert.ok((await page.locator("table").first().innerText()).includes(HOSTILE));

        await page.evaluate("document.querySelectorAll('details').forEach((folded) => folded.open = true)");
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.width);
        const paper = "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))";
        assert.ok(await page.evaluate<number>(paper) > 200);
        await page.emulateMedia({ colorScheme: "dark" });
        assert.ok(await page.evaluate<number>(paper) < 50);
        assert.deepEqual([errors, requests.length], [[], 1]);
        await page.close();
      });
    }
  } finally {
    await browser.close();
  }
});
