import { type BitMatrix, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import type { SetResult } from "@submax/optimizers";
import { maxMin } from "@submax/oracles";
import { Buffer } from "node:buffer";
import { toNpy } from "./instances.ts";
import { against, show } from "./measure.ts";
import { type Measured, measureProcess, scratch, script } from "./processes.ts";
import { beside, PYTHON, WITH_PEERS } from "./python.ts";

type Picked = Measured<Pick<SetResult, "selected" | "seconds">>;

const PRINTS = { rows: 100_000, bits: 2048, k: 1000 };
const CLOUD = { rows: 1_000_000, k: 10_000, seconds: 5, megabytes: 500 };
/** The fastest of so many runs counts. */
const REPEATS = 3;

/** Each gives the bits of one fingerprint after another. */
const LIBRARIES: Record<string, (random: Random) => () => number[]> = {
  // A molecule is one of 2,000 cores with one to four of 1,000 side groups. A few bits are far more common than the rest.
  "series"(random): () => number[] {
    const fragment = (least: number, more: number): number[] =>
      range(least + random.integer(more)).map(() => Math.floor(PRINTS.bits * random.uniform() ** 3));
    const cores = range(2000).map(() => fragment(15, 25));
    const sides = range(1000).map(() => fragment(3, 8));
    const oneOf = (parts: number[][]): number[] => parts[random.integer(parts.length)];
    return () => [...oneOf(cores), ...range(1 + random.integer(4)).flatMap(() => oneOf(sides))];
  },
  "unrelated": (random) => () => range(60).map(() => random.integer(PRINTS.bits)),
};

function fingerprints(next: () => number[]): BitMatrix {
  const width = PRINTS.bits / 8;
  const bytes = new Uint8Array(PRINTS.rows * width);
  for (let row = 0; row < PRINTS.rows; row++) {
    for (const bit of next()) bytes[row * width + (bit >> 3)] |= 128 >> (bit & 7);
  }
  return { rows: PRINTS.rows, columns: PRINTS.bits, bytes };
}

function packedNpy({ rows, columns, bytes }: BitMatrix): Uint8Array {
  const header = `{'descr': '|u1', 'fortran_order': False, 'shape': (${rows}, ${columns / 8}), }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"), bytes]);
}

function select(path: string, k: number, ...flags: string[]): Measured<SetResult> {
  const command = script("../cli/main.ts", "select", path, "--k", `${k}`, "--objective", "max-min", "--json", ...flags);
  const solved = measureProcess<SetResult>(command, REPEATS);
  if (!solved) throw new Error("submax failed");
  return solved;
}

function lineOf(job: string, method: string, { seconds, output, megabytes }: Picked, least: number): string[] {
  return [job, method, seconds.toFixed(2), output.seconds.toFixed(2), megabytes.toFixed(0), least.toPrecision(4)];
}

export function run(): void {
  using folder = scratch();
  const runs: string[][] = [];
  const targets: string[][] = [];
  for (const [name, library] of Object.entries(LIBRARIES)) {
    const features = fingerprints(library(new Random(1)));
    const { value } = maxMin({ features });
    const path = folder.write("prints.npy", packedNpy(features));
    const ours = select(path, PRINTS.k, "--metric", "jaccard");
    const least = value(ours.output.selected);
    runs.push(lineOf(name, "auto", ours, least));
    const peer: Picked | undefined = WITH_PEERS
      ? measureProcess([PYTHON, beside("spread_peer.py"), path, `${PRINTS.k}`], REPEATS)
      : undefined;
    if (!peer) continue;
    const peerLeast = value(peer.output.selected);
    runs.push(lineOf(name, "MaxMinPicker", peer, peerLeast));
    targets.push(
      [`${name}: least distance / RDKit's`, ...against(least / peerLeast, "at least", 1)],
      [`${name}: time inside / RDKit's`, ...against(ours.output.seconds / peer.output.seconds, "at most", 1)],
      [`${name}: time of the process / RDKit's`, ...against(ours.seconds / peer.seconds, "at most", 1)],
    );
  }
  const random = new Random(1);
  const data = new Float32Array(3 * CLOUD.rows).map(() => random.uniform());
  const path = folder.write("cloud.npy", toNpy({ rows: CLOUD.rows, columns: 3, data }));
  const cloud = select(path, CLOUD.k, "--metric", "euclidean");
  runs.push(lineOf("point cloud", "auto", cloud, cloud.output.value));
  targets.push(
    ["point cloud: seconds", ...against(cloud.seconds, "at most", CLOUD.seconds)],
    ["point cloud: MB", ...against(cloud.megabytes, "at most", CLOUD.megabytes)],
  );
  show("Max-min", ["job", "method", "process, s", "inside, s", "peak MB", "least distance"], runs);
  show("Targets", ["measure", "figure", "target", ""], targets);
}
