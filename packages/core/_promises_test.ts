import assert from "node:assert/strict";
import { unlessAborted, whenAnswered } from "./_promises.ts";

Deno.test("unlessAborted settles as its work does, or with the signal's reason", async () => {
  const controller = new AbortController();
  const never = new Promise(() => {});
  assert.equal(await unlessAborted(3, controller.signal), 3);
  await assert.rejects(unlessAborted(Promise.reject(new Error("failed")), controller.signal), /failed/);
  const waiting = unlessAborted(never, controller.signal);
  controller.abort(new Error("stopped"));
  await assert.rejects(waiting, /stopped/);
  await assert.rejects(unlessAborted(never, controller.signal), /stopped/);
});

Deno.test("whenAnswered waits only for a promise", async () => {
  assert.equal(whenAnswered(4, Math.sqrt), 2);
  assert.equal(await whenAnswered(Promise.resolve(9), Math.sqrt), 3);
});
