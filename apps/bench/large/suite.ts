// Pruning a training set: thousands of rows of a large table, beside k-means and a random sample.
import { type IndexSet, Random } from "@submax/core";
import { checkChoice, range } from "@submax/core/internal";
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
  /** False where k-means would take minutes. */
  readonly kmeans: boolean;
  /** The flags of further runs of `select`. */
  readonly variants?: readonly string[];
}

const FRESH_ROWS = 10_000;
/** The rows of the smaller and the larger table. */
const SIZES = { usual: [30_000, 300_000], full: [100_000, 1_000_000] };

/** What has grown, by the factors of the rows and of k. */
const GROWN: Record<string, string> = { "10,1": "rows", "1,10": "k", "10,10": "both" };

function jobsFor([small, large]: readonly number[]): Job[] {
  return [
    { rows: small, k: small / 100, kmeans: true },
    {
      rows: small,
      k: small / 10,
      kmeans: true,
      variants: ["--max-seconds 1", `--max-queries ${small / 4}`, "--shards 5"],
    },
    { rows: small, k: 3 * small / 10, kmeans: true },
    { rows: large, k: small / 100, kmeans: true },
    { rows: large, k: small / 10, kmeans: false, variants: ["--max-seconds 5"] },
    { rows: large, k: large / 10, kmeans: false },
  ];
}

function titleOf({ k, rows }: Job): string {
  return `${k.toLocaleString("en")} of ${rows.toLocaleString("en")}`;
}

function runsOf({ k, kmeans, variants = [] }: Job, path: string): Record<string, Chosen | undefined> {
  const select = (...flags: string[]): Chosen | undefined =>
    measureProcess(
      script("../cli/main.ts", "select", path, "--k", `${k}`, "--metric", "euclidean", "--json", ...flags),
    );
  return {
    "select": select(),
    ...Object.fromEntries(variants.map((flags) => [flags, select(...flags.split(" "))])),
    "k-means": WITH_PEERS && kmeans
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

export function run(size: string = "usual"): void {
  const sizes = SIZES[checkChoice("The size", size as keyof typeof SIZES, ["usual", "full"])];
  using folder = scratch();
  const fresh = labelledRows(FRESH_ROWS, 0);
  const lines: string[][] = [];
  const ours = new Map<Job, Chosen>();
  for (const rows of sizes) {
    const table = labelledRows(rows, 1);
    const path = folder.write("rows.npy", toNpy(table));
    for (const job of jobsFor(sizes).filter((one) => one.rows === rows)) {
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
