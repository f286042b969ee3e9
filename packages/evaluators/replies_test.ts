import assert from "node:assert/strict";
import { parseReply, valueOf } from "./_protocol.ts";
import { retryAfterSeconds } from "./_retry_after.ts";
import { commandFunction, httpFunction } from "./mod.ts";

const SET = { domain: "set", dimension: 9, backoffSeconds: 0.001, retries: 0, onWarning() {} } as const;
const ignore = Deno.build.os === "windows";
const GOOD = '{"id": ID, "value": ID}';

/** A program that prints these lines for each query, with its id for ID. A number is seconds to wait. */
function printing(...steps: (string | number)[]) {
  const body = steps.map((step) =>
    typeof step === "number" ? `sleep ${step}` : `echo '${step.replaceAll("ID", "'$id'")}'`
  );
  const script = `while read -r line; do id=\${line#*:}; id=\${id%%,*}; ${body.join("; ")}; done`;
  return commandFunction({ ...SET, argv: ["sh", "-c", script] });
}

const SOUND = [
  ...["false", "null", '""', "0", "[]", "{}"].map((none) => `{"id": ID, "value": ID, "error": ${none}}`),
  '{"id": ID, "spread": NaN, "value": ID, "range": [-Infinity, Infinity], "fit": {"r": -nan(ind), "s": +Inf}}',
  '{"note": "a \\"NaN, inf}", "value": ID, "id": ID, "msg": "ok"}',
];
const LOGS = [
  '{"level": "info", "value": 0.3}',
  '{"value": 0.3}',
  '{"error": "retrying the licence server"}',
  '{"id": ID, "status": "started", "error": null}',
  '{"id": "a1", "value": NaN}',
  '{"id": 77, "event": "step", "value": 3}',
  '{"state": {"id": ID, "value": 0.3}}',
];

Deno.test("a command's logs and extra fields change no value", { ignore }, async () => {
  const programs = [...SOUND.map((line) => [line]), ...LOGS.map((log) => [log, GOOD, log]), [`sent ${GOOD}`, GOOD]];
  for (const lines of programs) {
    await using f = printing(...lines);
    assert.deepEqual([await f.value([0]), await f.value([1]), await f.value([2])], [1, 2, 3], `${lines}`);
  }
});

Deno.test("a slow command's log is told from a faulty reply, which is named", { ignore }, async () => {
  const cases: [(string | number)[], RegExp][] = [
    [['{"value": 0.3}', 2.2, GOOD], /^1,2$/],
    [['{"value": 2.5}'], /has no id; expected id 1/],
    [['{"error": "no licence"}'], /has no id.*no licence/],
    [['{"id": "ID", "value": 1}'], /unknown id "1"/],
    [['{"id": ID, "value": 1, "x": None}'], /not one line of valid JSON/],
    [['{"id": ID, "error": false}'], /missing its "value"/],
    [['{"id": ID, "value": 0, "error": true, "why": "diverged"}'], /reported the error.*diverged/],
    [['{"id": ID, "value": 0.3, "step": 1}', GOOD], /answered one query twice/],
  ];
  await Promise.all(cases.map(async ([steps, expected]) => {
    await using f = printing(...steps);
    assert.match(await Promise.all([f.value([0]), f.value([1])]).then(String, (error) => error.message), expected);
  }));
});

Deno.test("NaN is never a value, and text that spells it is left alone", () => {
  for (const bare of ["NaN", "-Infinity", "inf", "NA"]) {
    assert.throws(() => valueOf(parseReply(`{"id":1,"value":${bare}}`)!, 1), /expected a finite number/);
  }
  assert.deepEqual(parseReply('{"error":"got \\"value\\": NaN, [inf]"}'), { error: 'got "value": NaN, [inf]' });
});

Deno.test("a service's extra fields, logs and broken error pages change no value", async () => {
  const start = (controller: ReadableStreamDefaultController) => controller.enqueue(new TextEncoder().encode("busy"));
  const responses: Response[] = [];
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => responses.shift()!);
  async function ask(...given: Response[]): Promise<number> {
    responses.push(...given);
    await using f = httpFunction({ ...SET, retries: 1, url: `http://127.0.0.1:${server.addr.port}` });
    return await f.value([]);
  }
  for (const body of [...SOUND, [...LOGS, GOOD].join("\n")]) {
    assert.equal(await ask(new Response(body.replaceAll("ID", "1"))), 1, body);
  }
  for (const page of ["x".repeat(3e6), new ReadableStream({ start })]) {
    assert.equal(await ask(new Response(page, { status: 503 }), Response.json({ value: 4 })), 4);
  }
  await assert.rejects(ask(new Response("x".repeat(3e6), { status: 404 })), /HTTP 404 x{300}$/);
  await assert.rejects(ask(new Response("x".repeat(3e6))), /longer than/);
});

Deno.test("Retry-After is read in each of HTTP's forms", () => {
  const now = Date.UTC(2061, 10, 6, 8, 49, 7);
  const wait = (after: string, more = {}) => retryAfterSeconds(new Headers({ "retry-after": after, ...more }), now);
  const forms = ["30", "Sun, 06 Nov 2061 08:49:37 GMT", "Sunday, 06-Nov-61 08:49:37 GMT", "Sun Nov  6 08:49:37 2061"];
  assert.deepEqual(forms.map((form) => wait(form)), [30, 30, 30, 30]);
  assert.deepEqual(["", "soon", "-5", "Sunday, 06-Nov-20 08:49:37 GMT"].map((form) => wait(form)), [0, 0, 0, 0]);
  assert.equal(wait("Sun Nov  6 08:49:37 1994", { date: "Sun, 06 Nov 1994 08:49:30 GMT" }), 7);
});
