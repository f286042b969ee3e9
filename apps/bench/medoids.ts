import type { DenseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { readTable } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { clusteredRows, toNpy } from "./instances.ts";
import { against, show } from "./measure.ts";
import { measureProcess, scratch, script } from "./processes.ts";
import { beside, PYTHON, WITH_PEERS } from "./python.ts";
import { type Solved, solveFile } from "./selection.ts";

type Rows = Parameters<typeof toNpy>[0];

interface Job {
  readonly name: string;
  readonly k: number;
  /** Rows for a problem file, or else a table in the data folder and the flags that `select` gets for it. */
  rows?(data?: string): Rows | Promise<Rows | undefined>;
  readonly table?: readonly [name: string, ...flags: string[]];
  /** The most time, as a share of FasterPAM's, or in seconds where its matrix would not fit in memory. */
  readonly time: { readonly share: number } | { readonly seconds: number };
  /** The gap to prove, in percent. */
  readonly gap?: number;
}

const MOST_MEGABYTES = 1000;
/** Equal answers differ by this much, since the two sides round differently. */
const ROUNDING = 1e-7;

const DIAMONDS = "tables/diamonds.csv.gz";

function pathIn(folder: string | undefined, name: string): string | undefined {
  if (folder && existsSync(join(folder, name))) return join(folder, name);
  console.log(`Skipped ${name}: name a folder that holds it`);
}

function selectFrom(data: string | undefined, [name, ...flags]: readonly string[], k: number): Solved | undefined {
  const path = pathIn(data, name);
  if (!path) return undefined;
  const solved = measureProcess<SetResult>(script("../cli/main.ts", "select", path, "--k", `${k}`, "--json", ...flags));
  if (!solved) throw new Error("submax failed");
  return solved;
}

/** The numeric columns of a table in the folder, in z-scores. */
async function zScores(folder: string | undefined, name: string): Promise<Rows | undefined> {
  const path = pathIn(folder, name);
  if (!path) return undefined;
  const table = await readTable(readFileSync(path), { name, header: true });
  const { rows, columns, data } = table.matrix as DenseMatrix;
  const scores = new Float32Array(data.length);
  for (let c = 0; c < columns; c++) {
    const values = range(rows).map((i) => data[i * columns + c]);
    const mean = sum(values) / rows;
    const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / rows) || 1;
    for (let i = 0; i < rows; i++) scores[i * columns + c] = (values[i] - mean) / deviation;
  }
  return { rows, columns, data: scores };
}

const JOBS: Job[] = [
  { name: "Parkinsons", k: 50, rows: (data) => zScores(data, "parkinsons_updrs.data"), time: { share: 1 }, gap: 2 },
  { name: "10,000 × 64", k: 100, rows: () => clusteredRows(10_000, 64, 1), time: { share: 0.5 }, gap: 2 },
  { name: "10,000 × 768", k: 100, rows: () => clusteredRows(10_000, 768, 1), time: { share: 1 } },
  { name: "20,000 × 16", k: 500, rows: () => clusteredRows(20_000, 16, 1), time: { share: 1 } },
  { name: "diamonds", k: 5, table: [DIAMONDS], time: { seconds: 8 } },
  { name: "diamonds", k: 100, table: [DIAMONDS], time: { seconds: 10 } },
  { name: "diamonds with categories", k: 100, table: [DIAMONDS, "--categories", "all"], time: { seconds: 15 } },
];

export async function run(data?: string): Promise<void> {
  using folder = scratch();
  const runs: string[][] = [];
  const targets: string[][] = [];
  for (const { name, k, rows, table, time, gap } of JOBS) {
    const matrix = await rows?.(data);
    const job = `${k} of ${name}`;
    const features = matrix && folder.write("rows.npy", toNpy(matrix));
    const ours = features
      ? solveFile(folder, { type: "medoids", features }, k, "auto")
      : table && selectFrom(data, table, k);
    if (!ours) continue;
    const { distance = NaN, distanceBound = 0 } = ours.output;
    const proven = 100 * (distance / distanceBound - 1);
    const peer = WITH_PEERS && features && "share" in time
      ? measureProcess<{ distance: number; seconds: number }>([PYTHON, beside("medoids_peer.py"), features, `${k}`])
      : undefined;
    for (const [method, run] of Object.entries({ auto: ours, FasterPAM: peer })) {
      if (!run) continue;
      runs.push([
        job,
        method,
        run.seconds.toFixed(2),
        run.output.seconds.toFixed(2),
        run.megabytes.toFixed(0),
        run.output.distance!.toFixed(2),
        run === ours && proven < Infinity ? `${proven.toFixed(2)}%` : "none",
      ]);
    }
    if (peer && "share" in time) {
      const excess = distance / peer.output.distance - 1;
      targets.push(
        [`${job}: % more distance`, ...against(Math.abs(excess) < ROUNDING ? 0 : 100 * excess, "at most", 0)],
        [`${job}: time / FasterPAM's`, ...against(ours.seconds / peer.seconds, "at most", time.share)],
      );
    }
    if ("seconds" in time) targets.push([`${job}: seconds`, ...against(ours.seconds, "at most", time.seconds)]);
    if (gap) targets.push([`${job}: proven gap, %`, ...against(proven, "at most", gap)]);
    targets.push([`${job}: MB`, ...against(ours.megabytes, "at most", MOST_MEGABYTES)]);
  }
  show("k-medoids", ["job", "method", "process, s", "inside, s", "peak MB", "distance", "proven gap"], runs);
  show("Targets", ["measure", "figure", "target", ""], targets);
}
