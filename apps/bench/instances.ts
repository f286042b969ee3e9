import { type DenseMatrix, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import type { EdgeList } from "@submax/oracles";
import { Buffer } from "node:buffer";

/** Non-negative rows around 50 random centres. */
export function clusteredRows(rows: number, columns: number, seed: number): DenseMatrix & { data: Float32Array } {
  const random = new Random(seed), centres = range(50 * columns).map(() => random.uniform());
  const data = new Float32Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    const centre = random.integer(50) * columns;
    for (let j = 0; j < columns; j++) data[i * columns + j] = Math.abs(centres[centre + j] + 0.3 * random.normal());
  }
  return { rows, columns, data };
}

/** Preferential attachment: each new node links to `links` earlier ones, the well linked more often. */
export function socialGraph(nodeCount: number, links: number, seed: number): EdgeList {
  const random = new Random(seed), sources = new Int32Array((nodeCount - 1) * links), targets = sources.slice();
  for (let e = 0; e < sources.length; e++) {
    sources[e] = 1 + Math.floor(e / links);
    const earlier = random.integer(e - e % links);
    targets[e] = e < links ? 0 : random.uniform() < 0.5 ? sources[earlier] : targets[earlier];
  }
  return { nodeCount, sources, targets };
}

/** For each of `rows` elements, chances over `columns` topics that favour a few. */
export function topicMatrix(rows: number, columns: number, seed: number): number[][] {
  const random = new Random(seed);
  return range(rows).map(() => {
    const raw = range(columns).map(() => random.uniform() ** 6), total = raw.reduce((a, b) => a + b);
    return raw.map((share) => share / total);
  });
}

export function edgeText({ sources, targets }: EdgeList): string {
  return Array.from(sources, (from, e) => `${from} ${targets[e]}\n`).join("");
}

export function toNpy({ rows, columns, data }: DenseMatrix & { data: Float32Array }): Uint8Array {
  const header = `{'descr': '<f4', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"), new Uint8Array(data.buffer)]);
}
