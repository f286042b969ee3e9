import assert from "node:assert/strict";
import { join } from "node:path";
import { budgetPolytope } from "@submax/constraints";
import { InputError, type Oracle, type Query } from "@submax/core";
import { withJournal } from "@submax/evaluators";
import { maximize } from "@submax/optimizers";
import { continuousFunction, setFunction } from "@submax/oracles";
import { BEST_RESPONSE, checkPoint, near, response } from "../support.ts";
import { copyOf, type Folder, HERE } from "./support.ts";

interface Journal {
  readonly id: string;
  readonly domain: string;
  readonly dimension: number;
  readonly noisy: boolean;
  readonly code?: Record<string, string>;
  readonly entries: { set?: number[]; x?: number[]; repeat?: number; value: number; run?: string }[];
}

function journalIn(folder: string, name: string): Journal {
  const lines = Deno.readTextFileSync(join(folder, `${name}.jsonl`)).trim().split("\n");
  const [header, ...entries] = lines.map((line) => JSON.parse(line));
  return { ...header, entries };
}

function released(name: string): Journal {
  return journalIn(join(HERE, "journals"), name);
}

/** Asks for every released answer through the journal as it is now, over a function that must not be called. */
async function checkReplays(folder: Folder, name: string): Promise<void> {
  const { domain, dimension, noisy, entries } = released(name);
  const { id, code } = journalIn(folder.path, name);
  const make = domain === "set" ? setFunction : continuousFunction;
  const unused = make(dimension, () => assert.fail("asked again"), { noisy });
  await using journaled = withJournal(unused, { path: join(folder.path, `${name}.jsonl`), id, code });
  for (const entry of entries.toSorted((a, b) => (a.repeat ?? 0) - (b.repeat ?? 0))) {
    assert.equal(await (journaled as Oracle<Query>).value(entry.set ?? Float64Array.from(entry.x!)), entry.value);
  }
  assert.ok(entries.length > 5 && journaled.replayed === entries.length);
}

for (const name of ["library-points-exact", "library-points-noisy"]) {
  Deno.test(`${name} of 5007994 opens whole, feeds a new run, and refuses other code`, async () => {
    using folder = copyOf("journals");
    await checkReplays(folder, name);
    const { id, code, noisy, entries } = released(name);
    assert.ok(code && entries.filter(({ run }) => run).length === 2);
    const path = join(folder.path, `${name}.jsonl`);
    const plain = continuousFunction(3, response, { noisy });
    {
      await using objective = withJournal(plain, { path, id, code });
      const constraint = budgetPolytope({ dimension: 3, budget: 1.5 });
      const { x } = await maximize({ objective, constraint, maxQueries: 30, seed: 9 });
      checkPoint(x, 3, 1.5);
      near(response(x), BEST_RESPONSE, 0.02);
      const earlier = objective.earlierAnswers!("a new run").slice(0, entries.length);
      assert.deepEqual(earlier.map(({ x, value }) => [[...x], value]), entries.map(({ x, value }) => [x, value]));
    }
    await checkReplays(folder, name);
    const before = folder.read(`${name}.jsonl`);
    assert.throws(() => withJournal(plain, { path, id, code: { model: "another digest" } }), InputError);
    assert.equal(folder.read(`${name}.jsonl`), before);
  });
}

for (const name of ["cli-command-sets", "cli-command-points", "cli-floors-noisy", "cli-steps-target"]) {
  Deno.test(`${name} of 5007994 opens whole, and the command goes on from it`, async () => {
    using folder = copyOf("journals");
    const { domain, noisy, entries } = released(name);
    const result = await folder.json(`solve ${name}.json --journal ${name}.jsonl`);
    if (domain === "set") assert.deepEqual([result.value, result.replayed > 0], [8, true]);
    else checkPoint(result.x, 3, 1.5);
    const known = entries.map(({ set, x }) => JSON.stringify(set ?? x));
    if (!noisy) assert.deepEqual(folder.read("asked.txt").split("\n").filter((query) => known.includes(query)), []);
    await checkReplays(folder, name);
  });
}

Deno.test("a released digest tells that the command's program has changed", async () => {
  using folder = copyOf("journals");
  assert.ok(released("cli-command-points").code);
  folder.write("either.mjs", `${folder.read("either.mjs")}// Edited.\n`);
  const before = folder.read("cli-command-points.jsonl");
  const { code } = await folder.run("solve cli-command-points.json --journal cli-command-points.jsonl");
  assert.deepEqual([code, folder.read("cli-command-points.jsonl")], [2, before]);
});
