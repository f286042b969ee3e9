import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { folder } from "./cli.ts";

const PEOPLE = `name,team,x,y
"Smith, J",a,1,1
=cmd(),a,1,2
Mary Ann,a,1,3
0,b,9,1
Lee,b,9,2
Lee,b,9,3
Okafor,c,9,4
Zoe,c,9,6
`;
const SELECT = ["select", "d.csv", "--label", "name", "--similarity", "euclidean"];
const ascending = (rows: number[]): number[] => rows.toSorted((a, b) => a - b);

Deno.test("--assign lists every row, and --counts says what each chosen row stands for", async () => {
  using dir = folder({ "d.csv": PEOPLE });
  await dir.run(...SELECT, "--k", "2", "--include", "=cmd(),Okafor", "--assign", "a.csv", "--out", "o.csv", "--counts");
  assert.deepEqual(dir.read("a.csv").split("\n").slice(0, 5), [
    "index,label,representative,representative_label,distance",
    `0,"Smith, J",1,'=cmd(),1`,
    "1,'=cmd(),1,'=cmd(),0",
    "2,Mary Ann,1,'=cmd(),1",
    "3,0,6,Okafor,3",
  ]);
  assert.equal(dir.read("o.csv"), "name,team,x,y,stands_for\n'=cmd(),a,1,2,3\nOkafor,c,9,4,5\n");
});

Deno.test("--assign says which rows an existing one stands for, and --counts adds up weights", async () => {
  using dir = folder({ "d.csv": "name,x,people\np,0,1\nq,2,2\nr,20,5\ns,23,3\n", "old.csv": "name,x\n@old,1\n" });
  const flags = ["--existing", "old.csv", "--weight", "people", "--metric", "euclidean", "--out", "o.csv", "--counts"];
  await dir.run("select", "d.csv", "--k", "1", ...flags, "--assign", "a.csv");
  assert.deepEqual(dir.read("a.csv").trim().split("\n"), [
    "index,label,representative,representative_label,representative_in,distance",
    "0,p,0,'@old,existing,1",
    "1,q,0,'@old,existing,1",
    "2,r,2,r,selected,0",
    "3,s,2,r,selected,3",
  ]);
  assert.equal(dir.read("o.csv"), "name,x,people,stands_for,stands_for_weight\nr,20,5,2,8\n");
  assert.match((await dir.run("select", "d.csv", "--k", "1", ...flags, "--assign", "old.csv")).err, /would overwrite/);
});

Deno.test("--assign refuses a bad path before the search, and overwrites nothing", async () => {
  using dir = folder({ "d.csv": PEOPLE });
  symlinkSync("d.csv", join(dir.path, "link"));
  const paths = [["link"], ["missing/a.csv"], ["d.csv/a.csv"], ["x", "--out", "x"], ["x", "--report", "x"]];
  for (const more of paths) {
    const { code, out, err } = await dir.run(...SELECT, "--k", "2", "--assign", ...more);
    assert.deepEqual([code, out], [2, ""], err);
    assert.match(err, /Cannot write/);
  }
  assert.deepEqual([readdirSync(dir.path).sort(), dir.read("d.csv")], [["d.csv", "link"], PEOPLE]);
});

Deno.test("solve assigns customers to sites, and refuses an objective without rows", async () => {
  const problem = (objective: object): string =>
    JSON.stringify({ objective, constraint: { type: "cardinality", k: 2 } });
  using dir = folder({
    "sites.json": problem({ type: "medoids", distances: [[1, 5, 4], [6, 2, 3]] }),
    "cover.json": problem({ type: "set-cover", sets: [[0], [1]] }),
  });
  await dir.run("solve", "sites.json", "--assign", "a.csv");
  assert.equal(dir.read("a.csv"), "index,representative,distance\n0,0,1\n1,1,2\n2,1,3\n");
  assert.match((await dir.run("solve", "cover.json", "--assign", "b.csv")).err, /--assign needs an objective that/);
});

Deno.test("--include and --exclude find rows by label, and by number only when told", async () => {
  using dir = folder({ "d.csv": PEOPLE, "bare.csv": "1.5,2\n3.5,1\n4.5,7\n" });
  const chosen = async (...args: string[]): Promise<number[]> =>
    ascending((await dir.run(...args, "--json")).json().selected);
  assert.deepEqual(await chosen(...SELECT, "--k", "3", "--include", "Smith, J", "--include", "0, row:5,0"), [0, 3, 5]);
  assert.deepEqual(await chosen(...SELECT, "--k", "8", "--exclude", `Lee,"Smith, J",Mary Ann`), [1, 3, 6, 7]);
  assert.deepEqual(await chosen("select", "bare.csv", "--k", "2", "--include", "0", "--exclude", "2"), [0, 1]);
  const refusals = [
    [["--include", "Okafr"], /no row has the label "Okafr"\. Did you mean "Okafor"/],
    [["--include", "Lee"], /2 rows have the label "Lee".*row:4 or row:5/],
    [["--include", "2"], /write row:2/],
    [["--exclude", "row:8"], /numbered from 0 to 7/],
    [["--include", "Zoe", "--exclude", "row:7"], /"Zoe" is in both/],
    [["--include", "Zoe,Okafor"], /--k is 1, but --include names 2/],
  ] as const;
  for (const [more, message] of refusals) assert.match((await dir.run(...SELECT, "--k", "1", ...more)).err, message);
});

Deno.test("--min-per-group holds alone and under every other limit", async () => {
  using dir = folder({ "d.csv": PEOPLE });
  const run = (...more: string[]): ReturnType<typeof dir.run> =>
    dir.run(...SELECT, "--group-by", "team", "--min-per-group", ...more);
  const teams = async (...more: string[]): Promise<string> =>
    ascending((await run(...more, "--json")).json().selected).map((row) => "aaabbbcc"[row]).join("");
  assert.equal(await teams("1"), "abc");
  assert.equal(await teams("1", "--k", "5", "--include", "row:3,row:4,row:5"), "abbbc");
  assert.equal(await teams("1", "--k", "8", "--per-group", "2"), "aabbcc");
  assert.equal(await teams("1", "--cost", "x", "--budget", "19"), "abc");
  assert.equal(await teams("2", "--k", "6", "--objective", "graph-cut"), "aabbcc");
  const refusals = [
    [["3"], /there are only 2 in the group "c"/],
    [["2", "--exclude", "Lee"], /--exclude leaves 1 in the group "b"/],
    [["2", "--k", "5"], /in 3 groups takes 6 rows, but --k is 5/],
    [["2", "--per-group", "1"], /is above --per-group 1/],
    [["1", "--cost", "x", "--budget", "18"], /cost at least 19, but --budget is 18/],
  ] as const;
  for (const [more, message] of refusals) assert.match((await run(...more)).err, message);
});
