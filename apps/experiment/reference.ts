import type { Immediate, SetFunction } from "@submax/core";

/** The largest value over all bases of a partition matroid, which is the optimum of a monotone function. */
export function bruteForce(f: Immediate<SetFunction>, sizes: number[], capacities: number[]): number {
  const set: number[] = [];
  const best = (group: number, from: number, end: number, left: number): number => {
    if (left === 0) {
      const next = group + 1;
      return next === sizes.length ? f.value(set) : best(next, end, end + sizes[next], capacities[next]);
    }
    let value = -Infinity;
    for (let element = from; element < end; element++) {
      set.push(element);
      value = Math.max(value, best(group, element + 1, end, left - 1));
      set.pop();
    }
    return value;
  };
  return best(-1, 0, 0, 0);
}
