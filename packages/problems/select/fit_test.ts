import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import assert from "node:assert/strict";
import { buildProblem, type SelectChoices, selectProblem } from "../mod.ts";
import type { Host, PartSpec } from "../spec.ts";

type Rows = (number | string)[][];

const random = new Random(1);
const noise = (size: number): number => size * random.normal();
const numbered = (stem: string, count: number): string[] => range(count).map((c) => `${stem}${c}`);

function hostOf(rows: Rows, warnings: string[] = []): Host {
  const text = rows.map((row) => `${row.join()}\n`).join("");
  return { readFile: () => new TextEncoder().encode(text), onWarning: (warning) => warnings.push(warning) };
}

async function chosen(
  rows: Rows,
  choices: Partial<SelectChoices> = {},
): Promise<{ objective: PartSpec; warnings: string; picks: () => Promise<number[]> }> {
  const warnings: string[] = [];
  const { spec, problem } = await selectProblem({ table: "t.csv", k: 3, ...choices }, hostOf(rows, warnings));
  const picks = async (): Promise<number[]> => (await maximize(problem)).selected.toSorted((a, b) => a - b);
  return { objective: spec.objective, warnings: warnings.join(), picks };
}

/** Row i is of kind i mod 3. */
function table(header: string[], cell: (kind: number, column: number) => number): Rows {
  return [header, ...range(60).map((i) => header.map((_, c) => cell(i % 3, c)))];
}

const kinds = (picks: number[]): number => new Set(picks.map((i) => i % 3)).size;
const bump = (c: number, at: number, width: number): number => Math.exp(-(((c - at) / width) ** 2));

Deno.test("amounts in one unit are compared by plain distance", async () => {
  const months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const tables = {
    counts: table(["oak", "elm", "ash", "fir"], (kind, c) => Math.round((c + 2) * 4 ** kind + Math.abs(noise(1)))),
    spectra: table(range(80).map((c) => `${400 + 5 * c}nm`), (kind, c) => (1 + kind) * bump(c, 30, 8) + noise(0.003)),
    pixels: table(numbered("px", 100), (kind, c) => Math.round(40 + 80 * kind + c % 10 + noise(5))),
    temperatures: table(months, (kind, c) => 14 * kind - 10 + 12 * bump(c, 6, 3) + noise(1)),
    netLoad: table(numbered("t", 48), (kind, c) => (1 + 2 * kind) * (0.3 + Math.sin(c / 7)) + noise(0.05)),
    sales: table(months, (kind, c) => (1 + kind) * 500 * bump(c, 6, 2) + 5 + noise(1)),
  };
  for (const [name, rows] of Object.entries(tables)) {
    const { objective, picks } = await chosen(rows);
    assert.deepEqual([objective.metric, kinds(await picks())], ["euclidean", 3], name);
  }
  tables.sales[5][2] = "NA";
  const { objective, picks } = await chosen(tables.sales);
  assert.deepEqual([objective.metric, objective.rescale, kinds(await picks())], ["mixed", false, 3]);
});

Deno.test("numbered columns in unlike units still get z-scores", async () => {
  const shuffled = [13, 2, 900, 0.3, 20, 100, 1, 5];
  const inBlocks = [1, 1, 1, 1, 5000, 5000, 5000, 5000];
  for (const units of [shuffled, inBlocks]) {
    const { objective } = await chosen(table(numbered("f", 8), (kind, c) => units[c] * (2 + kind + noise(0.3))));
    assert.deepEqual([objective.metric, objective.rescale], ["mixed", undefined]);
  }
});

Deno.test("embeddings keep cosine, whatever their width, length or rounding", async () => {
  const forms: Record<string, (row: number[]) => number[]> = {
    plain: (row) => row,
    unnormalised(row): number[] {
      const length = Math.exp(noise(0.7));
      return row.map((cell) => length * cell);
    },
    int8: (row) => row.map((cell) => Math.round(25 * cell)),
  };
  const ofWide: typeof forms = {
    uint8: (row) => row.map((cell) => 128 + Math.round(25 * cell)),
    rectified: (row) => row.map((cell) => Math.max(0, cell)),
    words: (row) => row.map((cell) => cell > 1.5 ? Math.round(1 + 4 * row[0] ** 2) : 0),
  };
  for (const width of [2, 3, 8, 64, 384]) {
    const centres = range(12).map(() => range(width).map(() => noise(1)));
    const rows = range(120).map((i) => centres[i % 12].map((cell) => cell + noise(0.4)));
    for (const [name, form] of Object.entries(width > 32 ? { ...forms, ...ofWide } : forms)) {
      const { objective } = await chosen([numbered("e", width), ...rows.map(form)]);
      assert.equal(objective.type, "facility-location", `${name} of ${width}`);
    }
  }
});

Deno.test("coordinates are used as such, or warned of", async () => {
  const others = ["rent", "rooms", "age", "floor"];
  const inDegrees = (kind: number, c: number): number => 10 * kind + c + noise(0.1);
  const inMetres = (kind: number, c: number): number => c < 2 ? 5e5 + c * (4e6 + 9e3 * kind) + noise(90) : noise(1e5);
  const warned: [Rows, Partial<SelectChoices>, RegExp][] = [
    [table(["INTPTLAT", "INTPTLON", ...others], inDegrees), {}, /"INTPTLAT,INTPTLON" --metric great-circle/],
    [table(["from_lat", "from_lng", "to_lat", "to_lng"], inDegrees), {}, /"from_lat,from_lng" --metric great-circle/],
    [table(["lat1", "lon1", "lat2", "lon2"], inDegrees), { radius: 5 }, /among others/],
    [table(["lat", "lon"], inDegrees), { objective: "log-det" }, /great-circle/],
    [table(["X", "Y", ...others], inMetres), {}, /"X,Y" --metric euclidean/],
  ];
  for (const [rows, choices, warning] of warned) {
    assert.match((await chosen(rows, choices)).warnings, warning);
    assert.equal((await chosen(rows, { metric: "mixed" })).warnings, "");
  }
  for (const header of [["Easting", "Northing", "rent"], ["x", "y"], ["utm_x", "utm_y", "rent"]]) {
    const { objective, warnings, picks } = await chosen(table(header, inMetres));
    assert.deepEqual([objective.metric, warnings, kinds(await picks())], ["euclidean", "", 3]);
  }
  for (const header of [["x", "y", "z"], ["flat", "along"], ["latency", "long_calls"], ["tax", "tay"]]) {
    assert.equal((await chosen(table([...header, ...others], inDegrees))).warnings, "", header.join());
  }
  const warnings: string[] = [];
  const spec = { objective: { type: "medoids", features: "t.csv" }, constraint: { type: "cardinality", k: 1 } };
  await buildProblem(spec, hostOf(table(["lat", "lon"], inDegrees), warnings));
  assert.match(warnings.join(), /great-circle/);
});

function hits(name: string, scores: number[]): Rows {
  return [["a", "b", "c", name], ...scores.map((score) => [noise(1), noise(1), noise(1), score])];
}

Deno.test("the name of a column of relevance says which end is better, or else the flag must", async () => {
  const best = async (name: string, scores: number[], better?: "lower" | "higher"): Promise<number[]> =>
    await (await chosen(hits(name, scores), { k: 2, relevance: name, diversity: 0, better })).picks();
  const scores = [3, 1, 5, 2, 4];
  for (const name of ["_distance", "Rank", "cosineDist", "p.value"]) assert.deepEqual(await best(name, scores), [1, 3]);
  assert.deepEqual(await best("evalue", [1e-40, 1e-30, 0, 9, 1e-90]), [2, 4]);
  for (const name of ["score", "pagerank", "neg_log_pvalue", "district"]) {
    assert.deepEqual(await best(name, scores), [2, 4]);
  }
  for (const name of ["val_loss", "rank_score"]) await assert.rejects(best(name, scores), /--better lower/);
  await assert.rejects(best("distance", [5, 4, 3, 2, 1]), /--better lower/);
  assert.deepEqual(await best("distance", scores, "higher"), [2, 4]);
  assert.deepEqual(await best("price", scores, "lower"), [1, 3]);
});

Deno.test("a problem file reads relevance the same way", async () => {
  const best = async (name: string, more: object): Promise<unknown> => {
    const objective = { type: "log-det", features: [[1, 0], [0, 1], [1, 1]], diversity: 0, ...more };
    const host = hostOf([[name], [0.5], [0.1], [0.9]]);
    const result = await maximize(await buildProblem({ objective, constraint: { type: "cardinality", k: 1 } }, host));
    return "selected" in result && result.selected;
  };
  assert.deepEqual(await best("distance", { relevance: "r.csv" }), [1]);
  assert.deepEqual(await best("", { relevance: [2, 3, 1], better: "lower" }), [2]);
  await assert.rejects(best("loss", { relevance: "r.csv" }), /set "better"/);
});
