import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { folder } from "./cli.ts";

const TOPICS = ["oil barrels crude opec", "wheat grain harvest farmers", "bank rates dollar loans"];
const ARTICLES = range(9).map((i) => {
  const words = TOPICS[i % 3].split(" ");
  return `The ${words[i % 4]} and the ${words[(i + 1) % 4]}, they said,\nare up with ${TOPICS[i % 3]} on day${i}.`;
});

/** Rows 9 and 10 are copies of row 0, and row 11 has no words. */
const NEWS = [
  "id,body,cost",
  ...[...ARTICLES, ARTICLES[0], ARTICLES[0], "..."].map((text, i) => `n${i},"${text}",${i === 9 ? 1 : 2}`),
].join("\n");

const topicsOf = (selected: number[]): number[] => selected.map((i) => i % 3).sort();

Deno.test("select compares a column by its words, and names empty texts", async () => {
  using files = folder({ "news.csv": NEWS, "old.csv": `body\n"${ARTICLES[0]}"\n"${ARTICLES[1]}"` });
  for (const flags of [["--text", "body"], ["--columns", "body"], ["--ignore", "cost", "--objective", "k-center"]]) {
    const { json, err } = await files.run("select", "news.csv", "--k", "3", "--json", ...flags);
    assert.match(err, /read as free text[^]*without words.*"n11"/);
    assert.deepEqual(topicsOf(json().selected), [0, 1, 2]);
  }
  const added = await files.run("select", "news.csv", "--k", "1", "--text", "body", "--existing", "old.csv", "--json");
  assert.deepEqual(topicsOf(added.json().selected), [2]);
  const mixed = await files.run("select", "news.csv", "--k", "3", "--columns", "body,cost");
  assert.match(mixed.err, /free text, which is no category.*--text/);
  assert.equal(mixed.code, 2);
});

Deno.test("of the copies of a text, only the cheapest is chosen, however relevant they are", async () => {
  using files = folder({ "news.csv": NEWS, "query.txt": ARTICLES[0] });
  const flags = ["--text", "body", "--query", "query.txt", "--cost", "cost", "--budget", "5", "--json"];
  const { json } = await files.run("select", "news.csv", ...flags);
  assert.deepEqual(json().labels.sort(), ["n3", "n6", "n9"]);
});

Deno.test("a folder of documents is one table, in select and in a problem file, and one of tables is shards", async () => {
  using files = folder({
    "p.json": { objective: { type: "max-min", features: "docs" }, constraint: { type: "cardinality", k: 3 } },
  });
  for (const name of ["docs/old", "parts"]) mkdirSync(join(files.path, name), { recursive: true });
  for (const [i, text] of ARTICLES.entries()) files.write(i < 6 ? `docs/${i}.txt` : `docs/old/${i}.md`, text);
  for (const part of range(2)) {
    files.write(
      `parts/${part}.txt`,
      range(5).map((i) => `${i}.5 ${part + i * i}`).join("\n"),
    );
  }
  for (const args of [["select", "docs", "--k", "3"], ["select", "docs/*.txt", "--k", "3"], ["solve", "p.json"]]) {
    const { selected, labels } = (await files.run(...args, "--json")).json();
    assert.deepEqual(topicsOf(selected), [0, 1, 2]);
    assert.deepEqual(labels, selected.map((i: number) => i < 6 ? `${i}.txt` : `old/${i}.md`));
  }
  assert.match((await files.run("select", "parts", "--k", "2")).err, /10 rows.*2 files as one table/);
});

Deno.test("bit strings get jaccard, beside existing rows in another form and within classes", async () => {
  const prints = ["0000000000001111", "0000000000000111", "1111000000000000", "0111000000000000", "0000011110000000"];
  using files = folder({
    "m.csv": ["name,kind,fp", ...prints.map((bits, i) => `m${i},${i < 2 ? "a" : "b"},${bits}`)].join("\n"),
    "old.csv": "fp\n0x000f\n0xf000\n",
  });
  const added = await files.run("select", "m.csv", "--k", "1", "--existing", "old.csv", "--json");
  assert.match(added.err, /Chose medoids by jaccard distance/);
  assert.deepEqual([added.json().labels, added.json().distance], [["m4"], 0.5]);
  const flags = ["--k", "3", "--stratify", "kind", "--metric", "hamming", "--json", "--report", "r.html"];
  assert.equal((await files.run("select", "m.csv", ...flags)).json().distance, 2);
});
