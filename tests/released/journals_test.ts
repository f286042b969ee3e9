import assert from "node:assert/strict";
import { join } from "node:path";
import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { InputError, type Objective, type Oracle, type Query } from "@submax/core";
import { withJournal } from "@submax/evaluators";
import { maximize } from "@submax/optimizers";
import { continuousFunction, setFunction } from "@submax/oracles";
import { checkPoint, copyOf, covered, HERE, response, sorted } from "./support.ts";

interface Entry {
  set?: number[];
  x?: number[];
  repeat?: number;
  value: number;
}

const KINDS = ["sets-exact", "sets-noisy", "points-exact", "points-noisy"];

function released(name: string) {
  const lines = Deno.readTextFileSync(join(HERE, "journals", `${name}.jsonl`)).trim().split("\n");
  const header: { id: string; domain: string; dimension: number; noisy: boolean } = JSON.parse(lines[0]);
  const entries: Entry[] = lines.slice(1).map((line) => JSON.parse(line));
  const queries = entries.map((entry) => JSON.stringify(entry.set ?? entry.x));
  return { ...header, entries, queries };
}

/** Asks for every released answer through the journal as it is now, over a function that must not be called. */
async function checkWhole(folder: string, name: string) {
  const { domain, dimension, noisy, entries } = released(name);
  const path = join(folder, `${name}.jsonl`);
  // A run may have brought the header up to date.
  const { id } = JSON.parse(Deno.readTextFileSync(path).split("\n")[0]);
  const value = () => assert.fail("a query in the journal was asked again");
  const unused = (domain === "set" ? setFunction : continuousFunction)(dimension, value, { noisy });
  await using journaled = withJournal(unused, { path, id });
  for (const { set, x, value } of entries.toSorted((a, b) => (a.repeat ?? 0) - (b.repeat ?? 0))) {
    assert.equal(await (journaled as Oracle<Query>).value(set ?? Float64Array.from(x!)), value);
  }
  assert.ok(entries.length > 5);
  assert.equal(journaled.replayed, entries.length);
}

function checkAnswer(result: { selected?: number[]; x?: ArrayLike<number> }) {
  if (result.x) checkPoint(result.x, 3, 1.5);
  else assert.ok(result.selected!.length <= 2 && covered(result.selected!) >= 4);
}

for (const name of KINDS.map((kind) => `library-${kind}`)) {
  Deno.test(`${name} opens whole, and a run goes on from it`, async () => {
    using folder = copyOf("journals");
    await checkWhole(folder.path, name);
    const { id, domain, noisy, queries } = released(name);
    const path = join(folder.path, `${name}.jsonl`);
    const asked: string[] = [];
    const note = (query: number[], value: number) => {
      asked.push(JSON.stringify(query));
      return value;
    };
    const objective: Objective = domain === "set"
      ? setFunction(6, (set) => note(sorted(set), covered(set)), { noisy })
      : continuousFunction(3, (x) => note([...x], response(x)), { noisy });
    const constraint = domain === "set" ? uniformMatroid({ k: 2 }) : budgetPolytope({ dimension: 3, budget: 1.5 });
    {
      await using journaled = withJournal<Objective>(objective, { path, id });
      checkAnswer(await maximize<Objective>({ objective: journaled, constraint, maxQueries: 120 }));
    }
    // A noisy function is rightly asked again once the journal's samples are used up.
    if (!noisy) assert.deepEqual(asked.filter((query) => queries.includes(query)), []);
    await checkWhole(folder.path, name);
    const before = folder.read(`${name}.jsonl`);
    assert.throws(() => withJournal(objective, { path, id: "another function" }), InputError);
    assert.equal(folder.read(`${name}.jsonl`), before);
  });
}

for (const name of [...KINDS, "command"].map((kind) => `cli-${kind}`)) {
  Deno.test(`${name} opens whole, and the command goes on from it`, async () => {
    using folder = copyOf("journals");
    const { domain, noisy, queries } = released(name);
    const result = await folder.json(`solve ${name}.json --journal ${name}.jsonl`);
    checkAnswer(result);
    assert.ok(Number.isInteger(result.replayed));
    // No search of six elements can avoid all the sets that the journal holds. One over points can.
    if (domain === "set") assert.ok(result.replayed > 0);
    if (!noisy) assert.deepEqual(folder.read("asked.txt").split("\n").filter((query) => queries.includes(query)), []);
    await checkWhole(folder.path, name);
  });
}
