import { Random } from "@submax/core";
import { times } from "../support.ts";

export const HOSTILE = "</td></svg><img src=x onerror=alert(1)>&amp;";

const MAP = "Map of the rows";
const SIZES = "Against the number chosen";
const CLOSING = "The answer and the bound over time";
const RUNS = "Value against runs";
const CURVE = "Estimated response";

const random = new Random(1);
const name = (i: number): string => `${HOSTILE} ${i}`;
const csv = (header: string, count: number, row: (i: number) => unknown[]): string =>
  [header, ...times(count, (i) => row(i).join())].join("\n");
const near = (centre: number, spread = 1): string => (centre + spread * random.normal()).toFixed(3);

function problem(objective: object, k: number, rest: object = {}): object {
  return { objective, constraint: { type: "cardinality", k }, ...rest };
}

function budget(dimension: number, rest: object): object {
  const objective = { type: "module", path: "reach.mjs", domain: "continuous", dimension, lower: 5, upper: 50 };
  return problem(objective, 33 * dimension, {
    labels: times(dimension, name),
    start: times(dimension, () => 30),
    ...rest,
  });
}

const box = (path: string): object =>
  problem({ type: "module", path, domain: "set", dimension: 30 }, 6, { labels: times(30, name) });

export const FILES = {
  "towns.csv": csv("town,lat,lon,people", 900, (i) => [name(i), near(44 + 3 * (i % 3)), near(2 * (i % 5)), 1 + i % 7]),
  "plane.csv": csv(`name,${HOSTILE},y`, 40, (i) => [name(i), near(5 * (i % 2)), near(3)]),
  "mixed.csv": csv(
    "name,kind,mass,length,age",
    300,
    (i) => [name(i), ["oak", "elm", "ash"][i % 3], near(4000 + 900 * (i % 3), 300), near(40, 4), i % 11 ? near(9) : ""],
  ),
  "words.svm": times(400, (i) => `1 ${times(6, (j) => `${1 + 40 * (i % 4) + 9 * j + random.integer(9)}:1`).join(" ")}`)
    .join("\n"),
  "reach.mjs": "export default (x) => x.reduce((sum, v, i) => sum + (1 + i % 17) * Math.log1p(v / 10), 0);",
  "root.mjs": "export default (set) => Math.sqrt(set.reduce((sum, i) => sum + i + 1, 0));",
  "fails.mjs": `let asked = 0;
    export default (set) => { if (++asked > 70) throw new Error(${JSON.stringify(HOSTILE)});
    return Math.sqrt(set.reduce((sum, i) => sum + i + 1, 0)); };`,
  "noisy.mjs": `let asked = 0;
    export default (set) => ++asked % 25 ? Math.sqrt(set.reduce((sum, i) => sum + i + 1, 0)) + Math.sin(asked ** 2) / 4 : NaN;`,
  "noisy.json": problem(
    { type: "module", path: "noisy.mjs", domain: "set", dimension: 30, noisy: true, onFailure: "skip" },
    6,
    {
      title: HOSTILE,
      unit: HOSTILE,
      labels: times(30, name),
      maxQueries: 150,
    },
  ),
  "runs.csv": csv(`${times(3, name)},value`, 30, (run) => {
    const x = times(3, () => 5 + random.integer(40));
    return [...x, run === 7 ? "failed" : 90 - x.reduce((sum, amount, i) => sum + (2 + i) * Math.sqrt(amount), 0)];
  }),
  "trial.json": budget(3, { history: "runs.csv", minimize: true, start: undefined }),
  "box.json": box("root.mjs"),
  "fails.json": box("fails.mjs"),
  "few.json": budget(3, { maxQueries: 200 }),
  "many.json": budget(1000, {
    objective: {
      type: "budget-allocation",
      probabilities: times(1000, (i) => times(200, (j) => j === i % 200 ? 0.002 + 0.004 * random.uniform() : 0)),
      lower: 5,
      upper: 50,
    },
    gap: 0.01,
  }),
  "rows.json": problem({ type: "medoids", features: "mixed.csv", metric: "mixed" }, 40),
};

/** Each kind of report: its command, its plots, how many bars it has, and whether it holds the hostile text. */
export const REPORTS: Record<
  string,
  { command: string; plots: string[]; bars?: number; says?: string[]; plain?: true; code?: 1 }
> = {
  places: { command: "select towns.csv --k 8 --weight people", plots: [MAP, SIZES, CLOSING] },
  plane: { command: "select plane.csv --k 2 --metric euclidean", plots: [MAP, SIZES, CLOSING] },
  mixed: { command: "solve rows.json", plots: [MAP, SIZES, CLOSING] },
  sparse: { command: "select words.svm --k 4 --gap 10%", plots: [MAP, SIZES, CLOSING], plain: true },
  box: { command: "solve box.json", plots: [SIZES, RUNS], says: ["What each is worth", "nearest alternatives"] },
  noisy: { command: "solve noisy.json", plots: [RUNS], says: [`Values are in ${HOSTILE}`, "estimate", "runs failed"] },
  trial: {
    command: "solve trial.json --max-queries 0",
    plots: [RUNS, CURVE, CURVE, CURVE],
    bars: 3,
    says: ["The first 29, on grey, are past runs", "1 run failed"],
  },
  failed: { command: "solve fails.json", plots: [RUNS], code: 1 },
  few: { command: "solve few.json", plots: [RUNS, CURVE, CURVE, CURVE], bars: 3 },
  many: { command: "solve many.json", plots: ["Amounts", "Marginal returns", CLOSING], bars: 1000 },
};
