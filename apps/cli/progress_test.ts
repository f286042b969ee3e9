import assert from "node:assert/strict";
import { progressLine } from "./progress.ts";
import { Trace } from "./trace.ts";

Deno.test("progress calls a gap proven only if it assumes nothing, and gives no time that it cannot estimate", () => {
  const standing = { value: 90, upperBound: 100, queries: 50, seconds: 10 };
  const line = (change: object, horizon: object = {}, now = 10): string =>
    progressLine({ ...standing, ...change }, { paced: true, ...horizon }, now);
  assert.equal(line({}), "value 90, proven gap 10%, 50 queries in 10 s");
  assert.equal(
    line({ distance: 30 }, { maxSeconds: 14 }),
    "distance 30, proven gap 50%, up to 4 s left, 50 queries in 10 s",
  );
  assert.match(line({ assumes: ["submodular"] }), /90, gap 10% on assumptions/);
  assert.match(line({ confidence: 0.99 }), /90, gap 10% with 99% confidence/);
  assert.match(line({}, { maxQueries: 200 }), /up to 30 s left, 50\/200 queries/);
  assert.doesNotMatch(line({}, { maxQueries: 200 }, 41), /left/);
  assert.doesNotMatch(line({}, { maxQueries: 200, paced: false }), /left/);
  assert.doesNotMatch(line({ distance: 5 }), /gap/);
  assert.equal(line({ value: NaN }), "50 queries in 10 s");
});

Deno.test("a trace stays short, and forgets the bounds before one was withdrawn", () => {
  const trace = new Trace();
  const record = (value: number, upperBound?: number): void =>
    trace.record({ iteration: 0, queries: 0, value, upperBound, answer: () => [] }, false);
  for (let k = 0; k < 5000; k++) record(k, 20_000 - k);
  assert.ok(!trace.withdrawn && trace.moments.length <= 800);
  assert.deepEqual([trace.moments[0].bound, trace.moments.at(-1)!.bound], [20_000, 15_001]);
  record(16_000, 30_000);
  assert.ok(trace.withdrawn);
  assert.deepEqual(trace.moments.map(({ bound }) => bound).filter(Number.isFinite), [30_000]);
});
