import { Random } from "@submax/core";
import assert from "node:assert/strict";
import { times } from "../../../tests/support.ts";
import { npy, rowsOf, utf8, xlsx } from "../_samples_test.ts";
import { type MatrixOptions, readMatrix, type Table } from "../mod.ts";

const COVERS = { holds: "covers" } as const;
const CHANCES = { holds: "probabilities" } as const;
const KERNEL = { holds: "similarities", square: true } as const;
const DISTANCES = { holds: "distances" } as const;

/** Spaces end the lines of a text. */
const read = (file: string | Uint8Array, options: MatrixOptions) =>
  readMatrix(typeof file === "string" ? utf8(file.replaceAll(" ", "\n")) : file, options);
const entries = async (file: string | Uint8Array, options: MatrixOptions) =>
  rowsOf(await read(file, options) as unknown as Table);

Deno.test("pairs are a sparse cover, however they are saved", async () => {
  for (
    const [file, options] of [
      ["site,tract b,10 a,9 a,10 a,10"],
      ["b;10 a;9.0 a;10"],
      ["site,tract b,y a,x a,y"],
      ["a,x b,y a,y"],
      [",site,tract 0,b,10 1,a,9 2,a,10"],
      ["site,tract,hours b,10,2.5 a,9,1 a,10,3"],
      ["site,tract,covered b,y,TRUE a,x,TRUE a,y,TRUE b,x,FALSE"],
      ["to,from 10,2 9,1 10,1"],
      ["tract,km,site,zone y,0,b,n x,1,a,n y,2,a,n", { source: "site", target: "tract", weight: false }],
      ['{"s":"b","t":10} {"s":"a","t":9} {"s":"a","t":10}'],
      [xlsx([["site", "tract"], ["b", 10], ["a", 9], ["a", 10]])],
      [npy([[2, 10], [1, 9], [1, 10]]), { pairs: true }],
    ] as const
  ) {
    const found = await read(file, { ...COVERS, ...options });
    assert.ok("starts" in found.matrix, `${file}`);
    assert.deepEqual(rowsOf(found as unknown as Table).map((row) => row.map(Math.sign)), [[1, 1], [0, 1]], `${file}`);
  }
});

Deno.test("small wide tables stay wide", async () => {
  for (
    const [text, options, rows] of [
      ["site,city,village north,1,0 south,0,1", COVERS, [[1, 0], [0, 1]]],
      ["1,0,1 1,1,0 0,0,1 1,1,1", COVERS, [[1, 0, 1], [1, 1, 0], [0, 0, 1], [1, 1, 1]]],
      ["id,a,b 7,1,0 8,1,1", COVERS, [[1, 0], [1, 1]]],
      [",a,b x,1,0 y,1,1 z,0,1", COVERS, [[1, 0], [1, 1], [0, 1]]],
      ["1,0 1,1 0,1", COVERS, [[1, 0], [1, 1], [0, 1]]],
      ["name,p a,0.5 b,0.25", CHANCES, [[0.5], [0.25]]],
      ["1,0,0.5 0,1,0.5 1,1,0", CHANCES, [[1, 0, 0.5], [0, 1, 0.5], [1, 1, 0]]],
      ["2,1,1 1,2,1 1,1,2", KERNEL, [[2, 1, 1], [1, 2, 1], [1, 1, 2]]],
      ["7,1,8 7,7,1 2,5,3", KERNEL, [[7, 1, 8], [7, 7, 1], [2, 5, 3]]],
      ["kind,a,b x,4,2 x,2,4", KERNEL, [[4, 2], [2, 4]]],
      ["kind,week1,week2 x,4,2 x,3,0 y,4,1", COVERS, [[4, 2], [3, 0], [4, 1]]],
      ["0,5,5 5,0,3 5,3,0", DISTANCES, [[0, 5, 5], [5, 0, 3], [5, 3, 0]]],
      ["site,x,y a,4,7 b,4,2 c,9,9", DISTANCES, [[4, 7], [4, 2], [9, 9]]],
    ] as const
  ) assert.deepEqual(await entries(text, options), rows, text);
});

Deno.test("a doubt about pairs names the option that settles it", async () => {
  for (
    const [text, options, message, settle, rows] of [
      ["site,tract 1,104 2,104 2,105", COVERS, /set pairs/, { pairs: true }, [[1, 0], [1, 1]]],
      ["site,tract 1,104 2,104 2,105", COVERS, /set pairs/, { pairs: false }, [[1, 104], [2, 104], [2, 105]]],
      ["ash,elm oak,fir oak,yew", COVERS, /set header/, { header: true }, [[1, 1]]],
      ["s,t,hours a,x,0 a,y,2", COVERS, /line 2.*set weight/, { weight: false }, [[1, 1]]],
      ["s,t,km,min a,x,1,5 a,y,2,6 b,x,3,7 b,y,4,8", DISTANCES, /set pairs/, { weight: "min" }, [[5, 6], [7, 8]]],
      ["s,t,p a,x,0.5 a,y,1 a,x,0.25", CHANCES, /line 4.*line 2; set repeated/, { repeated: "min" }, [[0.25, 1]]],
      ["s,t,h a,x,1 a,y,2 b,x,3", DISTANCES, /from "b" to "y".*set missing/, { missing: 9 }, [[1, 2], [3, 9]]],
      ["from,to,h 1,1,4 1,2,2 1,3,1 2,1,3 2,3,1", DISTANCES, /from "2" to "2"/, { missing: 9, symmetric: false }, [
        [4, 2, 1],
        [3, 9, 1],
      ]],
      ["a,b,2 b,a,2 b,c,3", KERNEL, /set symmetric/, { symmetric: false }, [[0, 2, 0], [2, 0, 3], [0, 0, 0]]],
      ["a,b,2 b,a,2 b,c,3", KERNEL, /set symmetric/, { symmetric: true, diagonal: 5 }, [[5, 2, 0], [2, 5, 3], [
        0,
        3,
        5,
      ]]],
      ["a,x,2 a,y,3", KERNEL, /set rectangular/, { square: false }, [[2, 3]]],
    ] as const
  ) {
    await assert.rejects(read(text, options), message, text);
    assert.deepEqual(await entries(text, { ...options, ...settle }), rows, text);
  }
  await assert.rejects(read("a,x,1 a,y,2 b,x,3", { ...DISTANCES, missing: 0 }), /missing must be a positive/);
  await assert.rejects(read("a,x a,y b,x", DISTANCES), /need a column of distances/);
  await assert.rejects(read("a,x,0.5 a,y,40", CHANCES), /line 2.*not from 0 to 1/);
  await assert.rejects(read("a,x,1 a,y, b,x,3 b,y,1", DISTANCES), /line 2.*is empty/);
  assert.match((await read("a,b,2 b,c,3", KERNEL)).warnings![0], /no similarity to themselves; set diagonal/);
});

Deno.test("symmetric distances are the same listed once, twice or wide, in any order", async () => {
  const random = new Random(3);
  const shuffled = <T>(items: T[]) =>
    items.map((item) => ({ item, key: random.integer(1e9) }))
      .sort((a, b) => a.key - b.key).map(({ item }) => item);
  for (let round = 0; round < 40; round++) {
    const n = 3 + random.integer(6);
    const places = times(n, (i) => 10 * i + random.integer(9) + 0.5);
    const full = places.map((a) => places.map((b) => Math.abs(a - b)));
    const id = (i: number) => round % 2 ? `${i + 8}` : `t${i}`;
    const all = times(n * n, (k) => [Math.floor(k / n), k % n]);
    for (const keep of [() => true, (i: number, j: number) => i !== j, (i: number, j: number) => i < j]) {
      const lines = shuffled(all.filter(([i, j]) => keep(i, j))).map(([i, j]) => [id(i), id(j), full[i][j]]);
      const text = ["from,to,km", ...lines].join(" ");
      for (const options of [DISTANCES, KERNEL]) assert.deepEqual(await entries(text, options), full, text);
    }
    const order = shuffled(times(n, (j) => j));
    const wide = [["id", ...order.map(id)], ...full.map((row, i) => [id(i), ...order.map((j) => row[j])])].join(" ");
    for (const options of [DISTANCES, KERNEL]) assert.deepEqual(await entries(wide, options), full, wide);
  }
});

Deno.test("sites among the customers are at distance 0 from themselves, and stay the only sites", async () => {
  assert.deepEqual(await entries("a,b,1 a,c,2 b,a,3 b,c,4", DISTANCES), [[0, 1, 2], [3, 0, 4]]);
});

Deno.test("a square kernel's columns are matched to its rows", async () => {
  assert.deepEqual(await entries(",X2b,a.b a-b,0.5,1 2b,2,0.5", KERNEL), [[1, 0.5], [0.5, 2]]);
  await assert.rejects(read(",b,c a,0.5,1 b,1,0.5", KERNEL), /rows without a column: "a"; columns without a row: "c"/);
});

Deno.test("untidy pairs are not misread in silence", async () => {
  const valueFirst = "hours,sensor,scenario 1.5,a,x 2,a,y 3,b,x 4,b,y";
  await assert.rejects(read(valueFirst, DISTANCES), /"sensor" and "scenario"; set source and target/);
  const ends = { source: "sensor", target: "scenario" };
  assert.deepEqual(await entries(valueFirst, { ...DISTANCES, ...ends }), [[1.5, 2], [3, 4]]);
  for (
    const [text, warning] of [
      ["site,tract a,10 a,11 b,10 Total,31", /line 5.*"Total" is read as an id/],
      ["site,tract a,10 a,11 A.,12", /are different ids/],
      ["site,tract a,1.5 a,2.5 b,1.5", /names of the rows repeat/],
    ] as const
  ) assert.match((await read(text, COVERS)).warnings!.join(), warning);
});
