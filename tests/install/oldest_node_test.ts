import assert from "node:assert/strict";
import { clone } from "../clone.ts";

/** TypeScript's codes for a name, a property or an export that does not exist. */
const MISSING = /error TS(2304|2305|2339|2550|2551|2552|2583|2724):/;

// Deno's types have every new built-in, so only a check against Node 20's finds a call that would fail there.
Deno.test("the command and the packages call only what Node 20.16 has", () => {
  using dir = clone();
  dir.sh("npm install --silent --prefer-offline --ignore-scripts --no-save typescript@5.9 @types/node@20.16");
  const canary = ["Map.groupBy([1], String)", "[1].values().map(String)", "new Set().union(new Set())"];
  dir.write("canary", `${canary.join(";\n")};\n`);
  dir.sh("mkdir packages/canary && mv ../canary packages/canary/mod.ts");
  const missing = dir.sh("npx tsc -p apps/build/oldest_node.json || true").split("\n").filter((line) =>
    MISSING.test(line)
  );
  assert.deepEqual(missing.filter((line) => !line.startsWith("packages/canary/")), []);
  assert.equal(missing.length, canary.length);
});
