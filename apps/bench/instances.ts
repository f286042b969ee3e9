import { type Matrix, Random } from "@submax/core";
import { range } from "@submax/core/internal";
import type { EdgeList } from "@submax/oracles";

/** Non-negative rows around 50 random centres. */
export function clusteredRows(rows: number, columns: number, seed: number): Matrix & { data: Float32Array } {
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
