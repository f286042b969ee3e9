import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import type { Objective, Query } from "@submax/core";
import { type Algorithm, ALGORITHMS, maximize, RunError } from "@submax/optimizers";
import { answerOf, ARGV, FUNCTION, program } from "../../tests/black_box.ts";
import { folder } from "../../tests/cli.ts";
import * as e from "./mod.ts";

const SET = { domain: "set", dimension: 12, backoffSeconds: 0.001, onWarning() {} } as const;
const serve = (handler: (request: Request) => Response | Promise<Response>) => {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  return Object.assign(server, { url: `http://127.0.0.1:${server.addr.port}/` });
};

Deno.test("every optimizer gives the same answer through every evaluator", async () => {
  using dir = folder({ "f.mjs": FUNCTION, "child.mjs": program() });
  const module = join(dir.path, "f.mjs"), { exact, default: slow } = await import(`${pathToFileURL(module)}`);
  await using server = serve(async (request) => {
    const { id, set, x } = await request.json();
    return Response.json({ id, value: await slow(set ?? Float64Array.from(x)) });
  });
  for (const domain of ["set", "continuous"] as const) {
    const options = { domain, dimension: 12, concurrency: 3 };
    const constraint = domain === "set" ? uniformMatroid({ k: 4 }) : budgetPolytope({ dimension: 12, budget: 4 });
    const evaluators = [
      e.asyncFunction({ ...options, concurrency: 7, value: slow }),
      e.batchFunction({ ...options, values: (queries) => queries.map((query) => exact(query)) }),
      e.workerFunction({ ...options, module }),
      e.commandFunction({ ...options, argv: ARGV, cwd: dir.path }),
      e.httpFunction({ ...options, url: server.url }),
    ];
    // The first-order methods need a gradient, which no continuous black box has.
    const algorithms: readonly Algorithm[] = domain === "set"
      ? ALGORITHMS.filter((name) => name !== "bcg")
      : ["auto", "bcg", "zga", "random"];
    for (const algorithm of algorithms) {
      const solve = (objective: Objective) =>
        maximize({ objective, constraint, algorithm, maxQueries: 60, width: 3, seed: 5 });
      const expected = answerOf(await solve({ ...options, value: (query: Query) => exact(query) })),
        run = e.askTell(options, solve);
      for (let questions; (questions = await run.ask()).length;) {
        for (const { id, query } of questions.reverse()) run.tell(id, exact(query));
      }
      for (const result of await Promise.all([run.result, ...evaluators.map(solve)])) {
        assert.deepEqual(answerOf(result), expected);
      }
    }
    await Promise.all(evaluators.map((evaluator) => evaluator.close()));
  }
});

Deno.test("the limit holds, batches fill, and retries are bounded", async () => {
  let open = 0, most = 0, attempts = 0;
  const sizes: number[] = [],
    ten = (f: e.Evaluator<"set">) => Promise.all(Array.from({ length: 10 }, (_, i) => f.value([i])));
  await ten(
    e.asyncFunction({
      ...SET,
      concurrency: 3,
      value: async () => (most = Math.max(most, ++open), await new Promise((go) => setTimeout(go)), open--),
    }),
  );
  await ten(
    e.batchFunction({ ...SET, concurrency: 4, values: (sets) => (sizes.push(sets.length), sets.map(() => 1)) }),
  );
  const hung = e.asyncFunction({
    ...SET,
    timeoutSeconds: 0.005,
    retries: 2,
    value: () => (attempts++, new Promise(() => {})),
  });
  await assert.rejects(async () => await hung.value([]), /after 3 attempts, it timed out/);
  assert.deepEqual([most, sizes, attempts], [3, [4, 4, 2], 3]);
  await assert.rejects(ten(e.batchFunction({ ...SET, values: () => [1] })), /for a batch of 10/);
  const run = e.askTell(SET, (objective) => maximize({ objective, constraint: uniformMatroid({ k: 1 }) }));
  assert.throws(() => run.tell(99, 1), /No open question/);
  await run.ask().then(run.close);
  await assert.rejects(run.result, RunError);
});

Deno.test("a command's faults are survived or named", async () => {
  const once = 'if (!fs.existsSync("once")) { fs.writeFileSync("once", "");', good = "reply({ id, value: 7 })";
  const cases: [body: string, outcome: RegExp, warning?: RegExp, timeoutSeconds?: number][] = [
    [`${once} process.exit(3) } ${good}`, /^7$/, /exited with code 3/],
    [`${once} reply({ id, error: "busy" }); continue } ${good}`, /^7$/, /busy/],
    [`console.log("loading", { id }); fs.writeSync(1, "50%"); ${good}`, /^7$/, /printed "loading/],
    [
      'console.error("no licence"); process.exit(1)',
      /after 2 attempts, the command exited with code 1\n.*\nno licence/,
    ],
    ['console.log(`{"id": ${id}, "value": NaN}`)', /value is "NaN"/],
    ["reply({ id, value: null })", /value is null/],
    ["reply({ id })", /missing its "value"/],
    ["reply({ id: 99, value: 1 })", /unknown id 99/],
    [`process.on("exit", () => ${good})`, /flush/, undefined, 1],
  ];
  await Promise.all(cases.map(async ([body, outcome, warning, timeoutSeconds]) => {
    using dir = folder({ "f.mjs": FUNCTION, "child.mjs": program(body) });
    const warnings: string[] = [], onWarning = (message: string) => void warnings.push(message);
    await using f = e.commandFunction({ ...SET, argv: ARGV, cwd: dir.path, retries: 1, timeoutSeconds, onWarning });
    assert.match(await Promise.resolve(f.value([1])).then(String, (error) => error.message), outcome);
    if (warning) assert.match(warnings.join(), warning);
  }));
  await using missing = e.commandFunction({ ...SET, argv: ["no-such-program; echo"] });
  await assert.rejects(async () => await missing.value([]), /cannot start "no-such-program; echo"/);
});

Deno.test("a thread that hangs or crashes is replaced", async () => {
  using dir = folder({
    "f.mjs":
      "export default ([i]) => { while (i === 0); return i === 1 ? new Promise(() => setTimeout(() => boom())) : i }",
  });
  await using f = e.workerFunction({ ...SET, module: join(dir.path, "f.mjs"), timeoutSeconds: 3, retries: 0 });
  await assert.rejects(async () => await f.value([0]), /timed out/);
  await assert.rejects(async () => await f.value([1]), /crashed.*boom/);
  assert.equal(await f.value([2]), 2);
});

Deno.test("HTTP honours Retry-After, follows no 302, and never shows a header", async () => {
  Deno.env.set("SUBMAX_TEST_TOKEN", "Bearer s3cret");
  const paths: string[] = [], warnings: string[] = [], times: number[] = [];
  await using server = serve((request) => {
    const { pathname } = new URL(request.url), token = request.headers.get("authorization")!;
    paths.push(pathname), times.push(Date.now());
    if (pathname === "/moved") return new Response(null, { status: 302, headers: { location: "/" } });
    if (pathname === "/denied") return new Response(`bad token ${token.slice(7)}`, { status: 401 });
    return paths.length === 1
      ? new Response(token, { status: 429, headers: { "retry-after": "1" } })
      : Response.json({ value: token.length });
  });
  const headersFromEnv = { Authorization: "SUBMAX_TEST_TOKEN" };
  const ask = async (path: string) =>
    await e.httpFunction({ ...SET, url: server.url + path, headersFromEnv, onWarning: (m) => warnings.push(m) }).value(
      [],
    );
  assert.equal(await ask(""), 13);
  assert.ok(times[1] - times[0] >= 990);
  assert.match(warnings[0], /HTTP 429 \(Retry-After: 1\) \[hidden\]$/);
  await assert.rejects(ask("denied"), /HTTP 401 bad token \[hidden\]$/);
  await assert.rejects(ask("moved"), /HTTP 302/);
  assert.deepEqual(paths, ["/", "/", "/denied", "/moved"]);
  assert.throws(
    () => e.httpFunction({ ...SET, url: server.url, headersFromEnv: { Key: "SUBMAX_UNSET" } }),
    /SUBMAX_UNSET, which is not set/,
  );
});
