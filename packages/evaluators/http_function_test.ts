import assert from "node:assert/strict";
import process from "node:process";
import { httpFunction } from "./http_function.ts";

const LOCAL = { hostname: "127.0.0.1", port: 0, onListen() {} };
const TOKEN = "s3cret/+=";

/** Answers `/STATUS?to=…` with that status, `/hops/N` after N redirects, and all else with the size of the set. */
function service() {
  const seen: (string | null)[] = [];
  const server = Deno.serve(LOCAL, async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const { set } = await request.json();
    seen.push(request.headers.get("x-key"));
    const [, first, second] = pathname.split("/");
    if (Number(second) > 0) return new Response("", { status: 307, headers: { location: `${Number(second) - 1}` } });
    if (!Number(first)) return Response.json({ value: set.length });
    const location = searchParams.get("to");
    return new Response("", { status: Number(first), headers: location ? { location } : {} });
  });
  const origin = `http://127.0.0.1:${server.addr.port}`;
  async function ask(path: string, to?: string): Promise<number> {
    seen.length = 0;
    process.env.REDIRECT_TEST_KEY = `Bearer ${TOKEN}`;
    await using f = httpFunction({
      domain: "set",
      dimension: 5,
      url: `${origin}/${path}${to ? `?${new URLSearchParams({ to })}` : ""}`,
      headersFromEnv: { "x-key": "REDIRECT_TEST_KEY" },
      backoffSeconds: 0,
      onWarning() {},
    });
    return await f.value([1, 4]);
  }
  return { origin, seen, ask, [Symbol.asyncDispose]: () => server.shutdown() };
}

Deno.test("307 and 308 are followed within the origin, with the query and its headers, five times at most", async () => {
  await using own = service();
  for (const [status, to] of [["307", "/value"], ["308", `${own.origin}/value`]]) {
    assert.equal(await own.ask(status, to), 2);
    assert.deepEqual(own.seen, [`Bearer ${TOKEN}`, `Bearer ${TOKEN}`]);
  }
  assert.equal(await own.ask("hops/5"), 2);
  await assert.rejects(own.ask("hops/6"), /another redirect after 5/);
  assert.equal(own.seen.length, 6);
});

Deno.test("any other redirect is explained, is not retried, and takes no header anywhere", async () => {
  await using own = service();
  await using other = service();
  const cases: [string, string | undefined, RegExp][] = [
    ["307", `${other.origin}/value?session=s3cret`, /HTTP 307, a redirect to http:.*\/value, which is another origin/],
    ["308", other.origin.replace("http:", ""), /another origin/],
    ["308", own.origin.replace("http:", "https:"), /another origin/],
    ["307", `${other.origin}/${encodeURIComponent(TOKEN)}`, /\[hidden\]/],
    ["301", "/value", /HTTP 301, .* would drop the query.*set url/],
    ["302", "/value", /would drop the query/],
    ["303", "/value", /would drop the query/],
    ["307", undefined, /without a usable Location/],
    ["307", "http://[", /without a usable Location/],
    ["307", `blob:${own.origin}/value`, /without a usable Location/],
    ["307", own.origin.replace("//", "//ann:s3cret@"), /without a usable Location/],
  ];
  for (const [status, to, expected] of cases) {
    const message = await own.ask(status, to).then(String, (error) => error.message);
    assert.match(message, expected);
    assert.doesNotMatch(message, /s3cret/);
    assert.deepEqual([own.seen.length, other.seen.length], [1, 0], message);
  }
  await assert.rejects(own.ask("307", `/308?to=${other.origin}`), /another origin/);
  assert.deepEqual([own.seen.length, other.seen.length], [2, 0]);
});

Deno.test("only a status that may pass is retried", async () => {
  await using own = service();
  for (const [attempts, statuses] of [[1, [400, 501, 505, 511]], [4, [408, 429, 500, 502, 503, 504, 529]]] as const) {
    for (const status of statuses) {
      await assert.rejects(own.ask(`${status}`), new RegExp(`HTTP ${status}`));
      assert.equal(own.seen.length, attempts, `${status}`);
    }
  }
});
