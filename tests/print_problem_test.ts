import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { folder } from "./cli.ts";
import { times } from "./support.ts";

const csv = (header: string, rows: unknown[][]): string => [header, ...rows.map((row) => row.join(","))].join("\n");
const wave = (i: number, j: number): number => +(1.1 + Math.sin(i * i * j + j)).toFixed(3);
const ROWS = 24;
const REGIONS = ["north", "south", "west"];
const FILES = {
  "plain.csv": csv(
    "name,a,b,c,region,price,score",
    times(ROWS, (i) => [`n${i}`, wave(i, 1), wave(i, 2), wave(i, 3), REGIONS[i % 3], 1 + i % 4, wave(i, 5)]),
  ),
  "like.csv": csv("name,c,b,a", [["q", 2, 0.1, 1], ["n3", wave(3, 3), wave(3, 2), wave(3, 1)]]),
  "towns.csv": csv("town,lat,lon,people", times(ROWS, (i) => [`t${i}`, 40 * wave(i, 1), 70 * wave(i, 2), 10 + i])),
  "open.csv": csv("town,lat,lon", [["old", 50, 60]]),
  "people.csv": csv("age,income,kind", times(ROWS, (i) => [i === 4 ? "" : 20 + i, 3e4 * wave(i, 1), REGIONS[i % 3]])),
  "person.csv": csv("age,income,kind", [[30, 4e4, "west"]]),
  "words.csv": csv("colour,region", times(ROWS, (i) => [["red", "blue"][i % 2], REGIONS[i % 3]])),
  "odd.txt": `made today\n${
    times(ROWS, (i) => [1, 2, 3].map((j) => `${wave(i, j)}`.replace(".", ",")).join(";")).join("\n")
  }`,
  "sparse.svm": times(ROWS, (i) => `0 ${1 + i % 3}:${wave(i, 1)} ${4 + i % 5}:${wave(i, 2)}`).join("\n"),
};

const ABC = "plain.csv --columns a,b,c";
const CASES = [
  "plain.csv --k 3 --seed 7 --algorithm stochastic-greedy",
  "plain.csv --k 6 --max-queries 40",
  "plain.csv --group-by region --per-group 2 --cost price --budget 7 --weight score --include n2 --exclude row:5",
  "plain.csv --group-by 5 --min-per-group 1 --objective saturated-coverage --similarity rbf --gamma 2",
  "plain.csv --target 22.5 --cost price --budget 30",
  "plain.csv --k 3 --relevance score --ignore price --diversity 0.3",
  `${ABC} --k 3 --objective feature-based --concave log --label region`,
  `${ABC} --k 3 --objective log-det --existing like.csv`,
  `${ABC} --k 3 --objective graph-cut --query like.csv`,
  `${ABC} --k 3 --query like.csv --weight price`,
  `${ABC} --k 3 --metric manhattan --existing like.csv --gap 1%`,
  "plain.csv --k 3 --columns a,region",
  "towns.csv --k 3 --weight people --existing open.csv",
  "towns.csv --k 3 --query open.csv",
  "people.csv --k 3",
  "people.csv --k 3 --categories kind --query person.csv",
  "words.csv --k 2",
  "odd.txt --k 3 --skip 1 --delimiter ; --decimal , --header false --objective medoids",
  "sparse.svm --k 3",
];

Deno.test("solve gives select's answer on the problem that select prints, wherever that is saved", async (t) => {
  using dir = folder(FILES);
  mkdirSync(join(dir.path, "elsewhere"));
  for (const line of CASES) {
    await t.step(line, async () => {
      const args = ["select", ...line.split(" ")];
      const [selected, printed] = await Promise.all([dir.run(...args, "--json"), dir.run(...args, "--print-problem")]);
      dir.write("elsewhere/problem.json", printed.out);
      const solved = await dir.run("solve", "elsewhere/problem.json", "--json");
      assert.deepEqual([selected.code, solved.code], [0, 0], selected.err + solved.err);
      const aside = { seconds: 0, warnings: [] };
      assert.deepEqual({ ...solved.json(), ...aside }, { ...selected.json(), ...aside });
    });
  }
});

Deno.test("--print-problem refuses the files that it would not write", async () => {
  using dir = folder(FILES);
  const { code, err } = await dir.run("select", "plain.csv", "--k", "2", "--print-problem", "--out", "rows.csv");
  assert.equal(code, 2);
  assert.match(err, /--out does not go with it/);
});
