import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { folder, ROOT } from "../cli.ts";

const run = promisify(execFile);

// Undici's limits are lowered from 300 s, and a plain `fetch` shows that they bite.
const PROGRAM = `
import { createServer } from "node:http";
import { httpFunction } from ${JSON.stringify(join(ROOT, "packages/evaluators/http_function.ts"))};

await fetch("data:,");
for (const key of [1, 2].map((version) => Symbol.for("undici.globalDispatcher." + version)).reverse()) {
  if (!globalThis[key]) continue;
  globalThis[key] = new globalThis[key].constructor({ headersTimeout: 200, bodyTimeout: 200 });
  break;
}
const asked = [];
const server = createServer((request, response) => {
  if (request.url === "/busy") {
    asked.push(Date.now());
    const [weekday, day, month, year, time] = new Date(Date.now() + 2000).toUTCString().split(/,? /);
    response.writeHead(asked.length > 1 ? 200 : 503, { "retry-after": [weekday, month, day, time, year].join(" ") });
    return response.end(asked.length > 1 ? '{"value":7}' : "x".repeat(3e6));
  }
  if (request.url === "/body") response.write(" ");
  setTimeout(() => response.end('{"value":7}'), 3000);
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const url = (path) => "http://127.0.0.1:" + server.address().port + path;
const ask = (path, options) =>
  httpFunction({ domain: "set", dimension: 2, url: url(path), retries: 0, onWarning() {}, ...options }).value([])
    .catch((error) => error.message);
const plain = (path) => fetch(url(path)).then((response) => response.text()).catch((error) => error.cause.code);
const outcomes = await Promise.all([
  plain("/headers"), plain("/body"), ask("/headers"), ask("/body"),
  ask("/headers", { timeoutSeconds: 0.5 }), ask("/body", { timeoutSeconds: 0.5 }), ask("/busy", { retries: 1 }),
]);
console.log(JSON.stringify({ outcomes, waited: asked[1] - asked[0] }));
server.close();
server.closeAllConnections();`;

Deno.test("under Node only timeoutSeconds ends a slow request, and an asctime date is in GMT", async () => {
  using dir = folder({ "main.js": PROGRAM });
  const bundle = join(dir.path, "bundle.mjs");
  const args = ["bundle", "-q", "--config", join(ROOT, "deno.json"), "-o", bundle, join(dir.path, "main.js")];
  await run(Deno.execPath(), args);
  await Promise.all(["Asia/Tokyo", "America/Denver"].map(async (TZ) => {
    const { stdout } = await run("node", [bundle], { env: { ...Deno.env.toObject(), TZ } });
    const { outcomes, waited } = JSON.parse(stdout);
    const late = "it timed out after 0.5 s";
    assert.deepEqual(outcomes, ["UND_ERR_HEADERS_TIMEOUT", "UND_ERR_BODY_TIMEOUT", 7, 7, late, late, 7]);
    assert.ok(waited >= 990, `${waited} ms`);
  }));
});
