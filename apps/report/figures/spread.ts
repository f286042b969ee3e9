/** A label, with the place where its centre would best be. */
export interface Label {
  readonly wanted: number;
  readonly height: number;
}

/**
 * The centres of labels between `top` and `bottom`, which must leave room for all: in the order of the wanted places,
 * without overlap, and as near to them as can be. Labels that collide are pooled, and move as a block.
 */
export function spread(labels: readonly Label[], top: number, bottom: number): number[] {
  const order = [...labels.keys()].sort((a, b) => labels[a].wanted - labels[b].wanted);
  // A label's shift is its distance from where it would be if all were stacked from 0. Shifts must not decrease.
  const pools: { shift: number; count: number }[] = [];
  const stacked: number[] = [];
  let total = 0;
  for (const k of order) {
    stacked[k] = total + labels[k].height / 2;
    total += labels[k].height;
    let pool = { shift: labels[k].wanted - stacked[k], count: 1 };
    while (pools.length && pools.at(-1)!.shift > pool.shift) {
      const above = pools.pop()!;
      const count = above.count + pool.count;
      pool = { shift: (above.shift * above.count + pool.shift * pool.count) / count, count };
    }
    pools.push(pool);
  }
  const shifts = pools.flatMap(({ shift, count }) => Array<number>(count).fill(shift));
  return stacked.map((centre, k) => centre + Math.max(top, Math.min(bottom - total, shifts[order.indexOf(k)])));
}
