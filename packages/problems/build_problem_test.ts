import { InputError } from "@submax/core";
import { maximize } from "@submax/optimizers";
import assert from "node:assert/strict";
import { buildProblem } from "./mod.ts";

const constraint = { type: "cardinality", k: 1 };
const BOX = { domain: "set", dimension: 3 };

Deno.test("a spec is refused where the host lacks a means that it needs", async () => {
  const needs = {
    readFile: { type: "log-det", features: "rows.csv" },
    loadModule: { type: "module", path: "f.mjs", ...BOX },
    openBlackBox: { type: "command", argv: ["simulate"], ...BOX },
  };
  for (const [means, objective] of Object.entries(needs)) {
    await assert.rejects(
      buildProblem({ objective, constraint }),
      (error) => error instanceof InputError && error.message.includes(means),
    );
  }
});

Deno.test("a plain module needs only loadModule", async () => {
  const loadModule = (): Promise<object> => Promise.resolve({ default: (set: number[]) => set.includes(2) ? 5 : 0 });
  const objective = { type: "module", path: "f.mjs", ...BOX };
  const problem = await buildProblem({ objective, constraint }, { loadModule });
  assert.equal((await maximize(problem)).value, 5);
});
