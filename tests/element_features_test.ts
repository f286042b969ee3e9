import { uniformMatroid } from "@submax/constraints";
import type { SetFunction } from "@submax/core";
import { asyncFunction, batchFunction, withJournal } from "@submax/evaluators";
import { maximize } from "@submax/optimizers";
import { mixture, setFunction, withNoise } from "@submax/oracles";
import { buildProblem } from "@submax/problems";
import assert from "node:assert/strict";
import { join } from "node:path";
import { folder } from "./cli.ts";

const features = [[0, 1], [2, 3], [4, 5]];
const size = (set: readonly number[]) => set.length;

Deno.test("features pass through evaluators and wrappers", async () => {
  using files = folder();
  const plain = setFunction(3, size, { features });
  await using journaled = withJournal(plain, { path: join(files.path, "j.jsonl"), id: "size" });
  const wrapped = [
    journaled,
    withNoise(plain, { sigma: 1 }),
    mixture({ parts: [{ objective: plain }, { objective: plain }, { objective: setFunction(3, size) }] }),
    asyncFunction({ domain: "set", dimension: 3, features, value: size }),
    batchFunction({ domain: "set", dimension: 3, features, values: (sets) => sets.map(size) }),
  ];
  for (const objective of wrapped) assert.deepEqual(objective.features, features);
});

Deno.test("faulty features are refused, with their place", async () => {
  const faults: [unknown, RegExp][] = [
    [[[1], [2]], /a row for each of the 3 elements, found 2/],
    [[[1], [2, 3], [4]], /features\[1\] must have 1 entries, found 2/],
    [[[1], [2], [NaN]], /features\[2\]\[0\] must be a finite number, found NaN/],
    [[1, 2, 3], /features\[0\] must be an array/],
    [[[], [], []], /features\[0\] is empty/],
  ];
  for (const [given, message] of faults) {
    const box = { domain: "set", dimension: 3, features: given as number[][], value: size } as const;
    assert.throws(() => setFunction(3, size, box), message);
    assert.throws(() => asyncFunction(box), message);
    await assert.rejects(maximize({ objective: box, constraint: uniformMatroid({ k: 1 }) }), message);
  }
  assert.throws(() => asyncFunction({ domain: "continuous", dimension: 3, features, value: () => 0 }), /only for set/);
});

async function read(given: unknown, text: string = "", labels?: string[]) {
  const notes: string[] = [];
  const objective = { type: "module", path: "f.mjs", domain: "set", dimension: 3, features: given };
  const problem = await buildProblem({ objective, labels, constraint: { type: "cardinality", k: 1 } }, {
    readFile: () => new TextEncoder().encode(text),
    loadModule: () => Promise.resolve({ default: size }),
    onNote: (note) => notes.push(note),
  });
  return { rows: (problem.objective as SetFunction).features!.map((row) => Array.from(row)), notes: notes.join("\n") };
}

Deno.test("a table of features is matched by label, with its text and gaps made numbers", async () => {
  const table = 'site,height,soil\nridge,9,rock\n"mill, old",,clay\nford,1,clay\n';
  const { rows, notes } = await read("f.csv", table, ["ford", "ridge", "mill, old"]);
  assert.deepEqual(rows, [[1, 1, 0], [9, 0, 1], [5, 1, 0]]);
  assert.match(notes, /columns of text \(1\).*\n.*missing cells \(1\)/);
  await assert.rejects(read("f.csv", table, ["ford", "ridge", "weir"]), /f\.csv.*missing ids: "weir".*unknown ids/);
  assert.deepEqual((await read("f.csv", "id,x\n2,0.5\n0,1.5\n1,2.5\n")).rows, [[1.5], [2.5], [0.5]]);
  assert.deepEqual((await read("f.csv", "0,1\n2,3\n4,5\n")).rows, features);
  const unnamed = await read("f.csv", "soil,x\nclay,0.5\nrock,1.5\nclay,2.5\n", ["a", "b", "c"]);
  assert.deepEqual(unnamed.rows, [[0.5, 1, 0], [1.5, 0, 1], [2.5, 1, 0]]);
  await assert.rejects(read("f.csv", "0.5,1\n2,3\n"), /f\.csv: features must have a row for each of the 3 elements/);
  assert.deepEqual((await read([[1, "a"], [null, "b"], [3, null]])).rows, [[1, 1, 0], [2, 0, 1], [3, 0.5, 0.5]]);
});

Deno.test("a journal outlives a change of features", async () => {
  const objective = { type: "module", path: "f.mjs", domain: "set", dimension: 3, workers: 1 };
  const constraint = { type: "cardinality", k: 1 };
  using files = folder({
    "f.mjs": "export default (set) => Math.max(0, ...set)",
    "f.csv": "x,y\n0.5,1\n2,3\n4,5\n",
    "before.json": { objective, constraint },
    "after.json": { objective: { ...objective, features: "f.csv" }, constraint },
  });
  await files.run("solve", "before.json", "--journal", "j.jsonl");
  const { value, replayed } = (await files.run("solve", "after.json", "--journal", "j.jsonl", "--json")).json();
  assert.ok(value === 2 && replayed > 0);
});
