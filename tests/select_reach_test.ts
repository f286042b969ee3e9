// Reach and spread as `select` offers them, against enumeration on small maps.
import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { buildProblem, type SelectChoices, selectProblem } from "@submax/problems";
import assert from "node:assert/strict";
import { folder } from "./cli.ts";
import { assertClose } from "./support.ts";

interface Place {
  readonly x: number;
  readonly y: number;
  /** A town's people, or a site's rent. */
  readonly amount: number;
}

const csv = (rows: unknown[][]): string => rows.map((row) => `${row.join()}\n`).join("");
const apart = (a: Place, b: Place): number => Math.hypot(a.x - b.x, a.y - b.y);
const subsets = (n: number): number[][] => range(2 ** n).map((bits) => range(n).filter((i) => bits >> i & 1));

/** Coordinates are metres far from their origin, which z-scores would distort. The files order their columns apart. */
function mapOf(seed: number): { towns: Place[]; sites: Place[]; old: Place[]; files: Record<string, string> } {
  const random = new Random(seed);
  const places = (count: number): Place[] =>
    range(count).map(() => ({
      x: 5e5 + random.integer(900),
      y: 6e6 + random.integer(500),
      amount: 1 + random.integer(9),
    }));
  const [towns, sites, old] = [places(10), places(8), places(1)];
  const files = {
    "towns.csv": csv([["town", "x", "y", "people"], ...towns.map(({ x, y, amount }, i) => [`T${i}`, x, y, amount])]),
    "sites.csv": csv([
      ["y", "rent", "site", "owner", "x"],
      ...sites.map(({ x, y, amount }, i) => [y, amount, `S${i}`, "ab"[i % 2], x]),
    ]),
    "old.csv": csv([["name", "x", "y"], ["Old", old[0].x, old[0].y]]),
  };
  return { towns, sites, old, files };
}

/** The answer to the choices, which their spec must give too. */
async function answerTo(choices: Partial<SelectChoices>, files: Record<string, string>): Promise<number[]> {
  const host = { readFile: (path: string) => new TextEncoder().encode(files[path]) };
  const { spec, problem } = await selectProblem({ table: "towns.csv", ...choices }, host);
  const { selected } = await maximize(problem);
  const again = await maximize(await buildProblem(JSON.parse(JSON.stringify(spec)), host));
  assert.deepEqual("selected" in again && again.selected, selected);
  return selected;
}

Deno.test("candidates serve the table as enumeration says, with weights, costs, groups and named or existing sites", async () => {
  for (const seed of range(4)) {
    const { towns, sites, old, files } = mapOf(seed);
    const existing = seed % 2 ? "old.csv" : undefined;
    const common = { candidates: "sites.csv", weight: "people", include: ["S1"], exclude: ["S2"], existing };
    const allowed = subsets(sites.length).filter((set) => set.includes(1) && !set.includes(2));
    const nearest = (set: number[]): number[] =>
      towns.map((town) =>
        Math.min(...[...set.map((i) => sites[i]), ...existing ? old : []].map((one) => apart(one, town)))
      );
    const rent = (set: number[]): number => sum(set.map((i) => sites[i].amount));
    const beyond = (set: number[], radius: number): number =>
      sum(nearest(set).map((distance, j) => distance > radius ? towns[j].amount : 0));
    const total = (set: number[]): number => sum(nearest(set).map((distance, j) => distance * towns[j].amount));
    const spare = 0.2 * sum(towns.map(({ amount }) => amount));
    const three = (set: number[]): boolean => set.length <= 3;
    const ownersTwo = (set: number[]): boolean => [0, 1].every((side) => set.filter((i) => i % 2 === side).length <= 2);
    const unreachable = beyond(allowed.at(-1)!, 220);
    const enough = 1.2 * total(allowed.at(-1)!);
    const plain = { metric: "euclidean" } as const;
    const cases: [Partial<SelectChoices>, fits: (set: number[]) => boolean, loss: (set: number[]) => number][] = [
      [{ radius: 220, cost: "rent" }, (set) => beyond(set, 220) === unreachable, rent],
      [{ radius: 220, cost: "rent", budget: 15 }, (set) => rent(set) <= 15, (set) => beyond(set, 220)],
      [
        { radius: 220, groupBy: "owner", perGroup: 2, k: 3 },
        (set) => three(set) && ownersTwo(set),
        (set) => beyond(set, 220),
      ],
      [{ radius: 450, outliers: 0.2 }, (set) => beyond(set, 450) <= spare, (set) => set.length],
      [{ ...plain, objective: "k-center", k: 3 }, three, (set) => Math.max(...nearest(set))],
      [
        { ...plain, outliers: 0.2, k: 3 },
        three,
        (set) => Math.min(...nearest(set).filter((far) => beyond(set, far) <= spare)),
      ],
      [{ ...plain, groupBy: "owner", perGroup: 2 }, ownersTwo, total],
      [{ targetDistance: enough, cost: "rent" }, (set) => total(set) <= enough, rent],
    ];
    for (const [choices, fits, loss] of cases) {
      const selected = await answerTo({ ...common, ...choices }, files);
      const best = Math.min(...allowed.filter(fits).map(loss));
      const label = `seed ${seed}, ${JSON.stringify(choices)}: ${selected}`;
      assert.ok(fits(selected) && selected.includes(1) && !selected.includes(2), label);
      assert.ok(loss(selected) <= best * (1 + 1e-9), label);
    }
  }
});

Deno.test("facility location chooses among candidates whose columns are matched by name", async () => {
  const files = { "towns.csv": "a,b,c\n9,0,1\n8,1,0\n0,1,9\n", "sites.csv": "site,c,b,a\nP,9,0,0\nQ,0,9,0\nR,0,0,9\n" };
  assert.deepEqual(await answerTo({ candidates: "sites.csv", k: 1 }, files), [2]);
});

Deno.test("max-min and max-sum take the rows that enumeration does", async () => {
  const { towns, files } = mapOf(7);
  const pairs = (set: number[]): number[] =>
    set.flatMap((i, k) => set.slice(k + 1).map((j) => apart(towns[i], towns[j])));
  const figures = {
    "max-min": (set: number[]) => Math.min(...pairs(set)),
    "max-sum": (set: number[]) => sum(pairs(set)),
  };
  const allowed = subsets(towns.length).filter((set) => set.length === 4 && set.includes(3));
  const table = { path: "towns.csv", columns: ["x", "y"] };
  for (const [objective, figure] of Object.entries(figures)) {
    const selected = await answerTo({ table, objective, metric: "euclidean", k: 4, include: ["T3"] }, files);
    assertClose(figure(selected), Math.max(...allowed.map(figure)));
  }
});

Deno.test("choices that have no meaning together are refused by name", async () => {
  const { files } = mapOf(0);
  const refusals: [Partial<SelectChoices>, RegExp][] = [
    [{ radius: 9, objective: "max-min" }, /--radius does not apply to max-min/],
    [{ radius: 9, targetDistance: 9 }, /--radius does not go with --target-distance/],
    [{ radius: 9, frontier: true }, /--frontier needs --k or --budget/],
    [{ radius: 9, kernel: "old.csv" }, /--radius does not go with --kernel/],
    [{ k: 2, objective: "radius-cover" }, /needs a --radius/],
    [{ k: 2, objective: "medoids", outliers: 0.1 }, /--outliers does not apply to medoids/],
    [{ k: 2, objective: "max-sum", candidates: "sites.csv" }, /--candidates does not apply to max-sum/],
    [{ k: 2, candidates: "sites.csv", query: "old.csv" }, /--query does not go with --candidates/],
    [{ k: 2, candidates: "sites.csv", stratify: "town" }, /--candidates does not go with --stratify/],
    [{ k: 2, candidates: "sites.csv", metric: "euclidean" }, /sites.csv: there is no column "people"/],
    [{ targetDistance: 9, objective: "log-det" }, /--target-distance does not apply to log-det/],
  ];
  for (const [choices, message] of refusals) await assert.rejects(answerTo(choices, files), message);
});

/** On the equator, where a tenth of a degree is 11.12 km. */
const COAST = csv([
  ["town", "lat", "lon", "shore"],
  ...[0, 0.1, 0.2, 1, 1.1, 3].map((lon, i) => [`T${i}`, 0, lon, "we"[+(i > 2)]]),
]);

Deno.test("a radius names the rows out of reach, and every output says how much is within it", async () => {
  using dir = folder({
    "t.csv": COAST,
    "s.csv": "site,lat,lon\nA,0,0.1\nB,0,1\nC,0,3\nD,0,2\n",
    "e.csv": "name,lat,lon\nOld,0,1.1\n",
  });
  const args = "select t.csv --candidates s.csv --existing e.csv --exclude C --radius 12".split(" ");
  const [text, json] = await Promise.all([
    dir.run(...args, "--assign", "a.csv", "--out", "o.csv", "--report", "r.html"),
    dir.run(...args, "--json"),
  ]);
  assert.match(text.out, /^5 of 6 rows \(83.3%\) within 12 km with 1 pick, proven the least\nSelected 1: A\n/);
  assert.match(text.err, /1 row has no allowed site within the radius of 12, and cannot be covered: "T5"/);
  const { shareWithin, uncovered, unreachable } = json.json();
  assert.deepEqual([shareWithin, uncovered, unreachable], [5 / 6, [5], [5]]);
  assert.match(dir.read("o.csv"), /^site,lat,lon\s+A,0,0.1\s*$/);
  assert.match(
    dir.read("a.csv"),
    /within_radius\s+0,T0,0,A,selected,11.1\d+,true[^]*5,T5,0,Old,existing,211.\d+,false/,
  );
  for (const layer of ["reach", "candidates", "existing", "out of reach"]) {
    assert.ok(dir.read("r.html").includes(`aria-description="${layer}"`), layer);
  }
});

Deno.test("each objective's figure has its own name and unit, also by class", async () => {
  using dir = folder({ "t.csv": COAST });
  const headlines = {
    "--k 3 --objective k-center --frontier-out f.csv --report r.html": /^Worst distance 11.1\d+ km, proven optimal/,
    "--k 2 --outliers 20%": /^Worst distance 11.1\d+ km for all but 20% of the rows/,
    "--k 2 --objective k-center --stratify shore": /^Worst distance 211.\d+ km, proven optimal/,
    "--k 3 --objective max-min": /^Least distance between picks 122.3\d+ km/,
    "--k 4 --objective max-min --stratify shore": /^Least distance between picks of a class 22.2\d+ km/,
    "--k 2 --radius 12 --stratify shore": /^5 of 6 rows \(83.3%\) within 12 km, proven optimal/,
    "--target-distance 34": /^Total distance 33.3\d+ km with 3 picks/,
  };
  for (const [flags, headline] of Object.entries(headlines)) {
    assert.match((await dir.run("select", "t.csv", ...flags.split(" "))).out, headline);
  }
  assert.match(dir.read("f.csv"), /^spent,worst_distance,/);
  assert.doesNotMatch(dir.read("r.html"), /total distance|value \(/i);
});

Deno.test("a radius that can only be in z-scores gets a warning", async () => {
  using dir = folder({ "t.csv": "a,b\n1,200\n2,\n3,900\n" });
  assert.match((await dir.run("select", "t.csv", "--radius", "1")).err, /warning: --radius is in z-scores/);
});
