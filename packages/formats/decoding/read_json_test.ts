import assert from "node:assert/strict";
import { utf16, utf8 } from "../_samples_test.ts";
import { readJson } from "./read_json.ts";

Deno.test("JSON may have a BOM, comments and trailing commas, but no key twice", async () => {
  assert.deepEqual(await readJson(utf16('\ufeff// a\n{ "a": [1, "//",], /* b */ }')), { a: [1, "//"] });
  assert.deepEqual(Object.keys(await readJson(utf8('{"__proto__": {}}')) as object), ["__proto__"]);
  await assert.rejects(readJson(utf8('{"k": 1,\n"k": 2}')), /line 2: "k" is given twice/);
  await assert.rejects(readJson(utf8('{"k": 1\n"j": 2}')), /line 2: this is not JSON: comma expected/);
});

Deno.test("deep nesting is refused", async () => {
  await assert.rejects(readJson(utf8("[".repeat(1e6))), /nested past the limit/);
});
