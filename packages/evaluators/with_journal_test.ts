import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { uniformMatroid } from "@submax/constraints";
import { Random } from "@submax/core";
import { maximize } from "@submax/optimizers";
import { setFunction } from "@submax/oracles";
import { answerOf } from "../../tests/black_box.ts";
import { folder } from "../../tests/cli.ts";
import { randomCover } from "../../tests/support.ts";
import { withJournal } from "./mod.ts";

// Format version 1, as released. Every later release must open this text.
const HEADER = '{"format":"submax-journal","version":1,"id":"f","domain":"set","dimension":9,"noisy":false}\n';
const JOURNAL = `${HEADER}{"set":[1,4],"value":2.5}\n`, f = setFunction(9, (set) => set.length);

Deno.test("a journal cut at any byte keeps its whole entries and goes on", async () => {
  using dir = folder();
  for (let length = 0; length <= JOURNAL.length; length++) {
    dir.write("j", JOURNAL.slice(0, length));
    const objective = withJournal(f, { path: join(dir.path, "j"), id: "f" }), whole = length >= JOURNAL.length - 1;
    assert.deepEqual([objective.value([4, 1]), objective.value([0])], [whole ? 2.5 : 2, 1]);
    await objective.close();
    assert.equal(dir.read("j"), `${whole ? JOURNAL : JOURNAL.replace("2.5", "2")}{"set":[0],"value":1}\n`);
  }
});

Deno.test("a file that is foreign, later, damaged or in use is refused and left as it is", async () => {
  using dir = folder();
  const open = () => withJournal(f, { path: join(dir.path, "j"), id: "f" });
  const cases: [string, RegExp][] = [
    [`${JOURNAL.replace('"f"', '"g"')}{"se`, /another problem.*set its id to "g"/],
    [JOURNAL.replace("9", "8"), /its dimension is 8/],
    [JOURNAL.replace(":1,", ":2,"), /format version 2/],
    ["1,2,3", /not a submax journal/],
    ["version https://git-lfs.github.com/spec/v1\nsize 9\n", /Git LFS pointer/],
    [`${HEADER}{"set":[1\n{"set":[2],"value":1}\n`, /damaged at line 2/],
  ];
  for (const [text, message] of cases) {
    dir.write("j", text);
    assert.throws(open, message);
    assert.deepEqual([dir.read("j"), readdirSync(dir.path)], [text, ["j"]]);
  }
  dir.write("j", JOURNAL);
  await using _held = open();
  assert.throws(open, /in use by process/);
  assert.equal(dir.read("j"), JOURNAL);
});

Deno.test("noisy repeats replay one by one, and a larger budget reuses them", async () => {
  using dir = folder();
  const random = new Random(1), cover = randomCover(9, random);
  let calls = 0;
  const noisy = setFunction(9, async (set) => {
    calls++;
    for (let turns = random.integer(30); turns--;) await null;
    return cover(set) + random.normal();
  }, { noisy: true, concurrency: 4 });
  const solve = async (maxQueries: number) => {
    await using objective = withJournal(noisy, { path: join(dir.path, "j"), id: "f" });
    return await maximize({ objective, constraint: uniformMatroid({ k: 3 }), maxQueries });
  };
  const first = await solve(300);
  assert.ok(first.standardError! > 0);
  assert.deepEqual([answerOf(await solve(300)), calls], [answerOf(first), first.queries]);
  const larger = await solve(600);
  assert.ok(calls < first.queries + larger.queries - 30);
});

Deno.test("failures are replayed under skip, unless they were an outage", async () => {
  const path = await Deno.makeTempFile();
  async function calls(onFailure: "skip" | "stop", elements: number[]): Promise<number> {
    let count = 0;
    const value = ([i]: readonly number[]): number => (count++, i < 2 ? i : NaN);
    await using objective = withJournal(setFunction(20, value, { onFailure }), { path, id: "f" });
    for (const i of elements) await Promise.resolve().then(() => objective.value([i])).catch(() => {});
    return count;
  }
  assert.equal(await calls("skip", [0, 2, 1, 3]), 4);
  assert.equal(await calls("skip", [0, 2, 1, 3]), 0);
  assert.equal(await calls("stop", [0, 2]), 1);
  const outage = [4, 5, 6, 7, 8, 9, 10, 11];
  assert.equal(await calls("skip", outage), 8);
  assert.equal(await calls("skip", [2, ...outage]), 8);
  await Deno.remove(path);
});
