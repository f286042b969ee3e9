import { range } from "@submax/core/internal";
import { cleaned } from "../../lattice/steps.ts";

/** Every amount above `least` that can be spent, up to `most`, or `count` of them, evenly spread, if there are more. */
export function levelsOf(least: number, most: number, grain: number, count: number): number[] {
  const spendable = (amount: number): number => cleaned(grain ? grain * Math.floor(cleaned(amount / grain)) : amount);
  const steps = Math.min(count, grain ? Math.ceil(cleaned((most - least) / grain)) : count);
  const step = steps < count ? grain : (most - least) / steps;
  const levels = range(steps).map((k) => spendable(Math.min(most, least + (k + 1) * step)));
  return [...new Set(levels)].filter((level) => level > least);
}

/** The list with its middle first, and then the middles of its halves, so that any beginning of it is spread out. */
export function coarseToFine<T>(list: readonly T[]): T[] {
  const spans = [[0, list.length]];
  const order: T[] = [];
  for (const [from, to] of spans) {
    if (from >= to) continue;
    const middle = (from + to - 1) >> 1;
    order.push(list[middle]);
    spans.push([from, middle], [middle + 1, to]);
  }
  return order;
}

/** The nearest values that never fall, by pooling adjacent violators. */
export function pooled(values: readonly number[]): number[] {
  const pools: { total: number; count: number }[] = [];
  for (const value of values) {
    const pool = { total: value, count: 1 };
    while (pools.length && pools.at(-1)!.total / pools.at(-1)!.count > pool.total / pool.count) {
      const { total, count } = pools.pop()!;
      pool.total += total;
      pool.count += count;
    }
    pools.push(pool);
  }
  return pools.flatMap(({ total, count }) => new Array<number>(count).fill(total / count));
}
