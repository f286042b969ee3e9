import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { Ledger } from "./ledger.ts";

Deno.test("an answer that reaches a sample's bound drops it, is not optimal and refutes nothing", () => {
  for (const value of [8, 9]) {
    const ledger = new Ledger(assert.fail);
    ledger.record(10, []);
    ledger.recordSampled(() => 8, []);
    assert.deepEqual([ledger.bound, ledger.confidence], [8, 0.99]);
    assert.ok(!ledger.provesOptimal(value));
    assert.deepEqual([ledger.bound, ledger.confidence], [10, undefined]);
  }
});

Deno.test("the risks of a run's samples add up to no more than its confidence leaves", () => {
  const ledger = new Ledger(assert.fail);
  const risks: number[] = [];
  for (const bound of range(20)) {
    ledger.recordSampled((risk) => {
      risks.push(risk);
      return 100 - bound;
    }, []);
  }
  assert.equal(ledger.bound, 81);
  assert.ok(sum(risks) <= 1 - ledger.confidence!);
});
