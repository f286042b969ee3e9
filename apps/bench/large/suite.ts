// Pruning a training set: thousands of rows of a large table, beside k-means and a random sample.
import { type IndexSet, Random } from "@submax/core";
import { checkNumber, range } from "@submax/core/internal";
import { toNpy } from "../instances.ts";
import { show } from "../measure.ts";
import { type Measured, measureProcess, scratch, script } from "../processes.ts";
import { beside, PYTHON, WITH_PEERS } from "../python.ts";
import { labelledRows } from "./labelled_rows.ts";
import { score } from "./score.ts";

type Chosen = Measured<{ selected: IndexSet }>;

interface Job {
  readonly rows: number;
  readonly k: number;
  /** The flags of further runs of `select`. */
  readonly variants: readonly string[];
}

const FRESH_ROWS = 10_000;
const TABLES = [30_000, 300_000];
/** Each is ten times the last, and every table also has a job of a tenth of its rows. */
const COUNTS = { few: 300, many: 3000 };
/** Up to so many rows, a table also has the jobs that take longest: 30% of it, and shards. */
const MOST_FOR_ALL_JOBS = 100_000;
/** k-means runs while the rows times k are no more than this. */
const MOST_FOR_KMEANS = 3e8;
/** A run that is cut by time gets a second, and another for each so many rows. */
const ROWS_PER_SECOND = 75_000;

/** What has grown, by the factors of the rows and of k. */
const GROWN: Record<string, string> = { "10,1": "rows", "1,10": "k", "10,10": "both" };

function jobsFor(rows: number): Job[] {
  const all = rows <= MOST_FOR_ALL_JOBS;
  const counts = new Set([COUNTS.few, COUNTS.many, rows / 10, ...all ? [3 * rows / 10] : []].map(Math.round));
  const variants = [
    `--max-seconds ${1 + Math.floor(rows / ROWS_PER_SECOND)}`,
    ...all ? [`--max-queries ${Math.floor(rows / 4)}`, "--shards 5"] : [],
  ];
  return [...counts].map((k) => ({ rows, k, variants: k === COUNTS.many ? variants : [] }));
}

function titleOf({ k, rows }: Job): string {
  return `${k.toLocaleString("en")} of ${rows.toLocaleString("en")}`;
}

function runsOf({ rows, k, variants }: Job, path: string): Record<string, Chosen | undefined> {
  const select = (...flags: string[]): Chosen | undefined =>
    measureProcess(
      script("../cli/main.ts", "select", path, "--k", `${k}`, "--metric", "euclidean", "--json", ...flags),
    );
  return {
    "select": select(),
    ...Object.fromEntries(variants.map((flags) => [flags, select(...flags.split(" "))])),
    "k-means": WITH_PEERS && rows * k <= MOST_FOR_KMEANS
      ? measureProcess([PYTHON, beside("large/kmeans_peer.py"), path, `${k}`])
      : undefined,
  };
}

/** A line for each pair of jobs of which one has ten times the other's rows, or ten times its k. */
function growth(runs: ReadonlyMap<Job, Chosen>): string[][] {
  return [...runs].flatMap(([from, before]) =>
    [...runs].flatMap(([to, after]) => {
      const grown = GROWN[`${to.rows / from.rows},${to.k / from.k}`];
      const factors = [after.cpuSeconds / before.cpuSeconds, after.megabytes / before.megabytes];
      return grown ? [[grown, titleOf(from), titleOf(to), ...factors.map((factor) => factor.toFixed(1))]] : [];
    })
  );
}

/** `size` asks for one table of so many rows. */
export function run(size?: string): void {
  const sizes = size ? [checkNumber("The number of rows", Number(size), "positive count")] : TABLES;
  using folder = scratch();
  const fresh = labelledRows(FRESH_ROWS, 0);
  const lines: string[][] = [];
  const ours = new Map<Job, Chosen>();
  for (const rows of sizes) {
    const table = labelledRows(rows, 1);
    const path = folder.write("rows.npy", toNpy(table));
    for (const job of jobsFor(rows)) {
      const byChance = score(table, fresh, new Random(1).shuffle(range(rows)).slice(0, job.k));
      const runs = runsOf(job, path);
      if (runs.select) ours.set(job, runs.select);
      for (const [method, chosen] of Object.entries(runs)) {
        if (!chosen) continue;
        const { distance, accuracy } = score(table, fresh, chosen.output.selected);
        const costs = [chosen.seconds.toFixed(1), chosen.cpuSeconds.toFixed(1), chosen.megabytes.toFixed(0)];
        lines.push([
          titleOf(job),
          method,
          ...costs,
          (distance / byChance.distance).toFixed(3),
          (100 * accuracy).toFixed(1),
        ]);
      }
      lines.push([titleOf(job), "random", "", "", "", "1", (100 * byChance.accuracy).toFixed(1)]);
    }
  }
  show("Large selections", ["job", "method", "s", "CPU s", "peak MB", "distance / random's", "accuracy, %"], lines);
  show("Growth", ["ten times the", "from", "to", "CPU time, ×", "memory, ×"], growth(ours));
}
