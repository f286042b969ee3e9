import type { Immediate, Matroid, SetFunction } from "@submax/core";
import type { AnyExperiment } from "./experiment.ts";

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

/** The largest value over the independent sets that extend `set` by later elements. */
function bestExtension(f: Immediate<SetFunction>, matroid: Matroid, set: number[]): number {
  let best = f.value(set);
  for (let element = (set.at(-1) ?? -1) + 1; element < f.dimension; element++) {
    const larger = [...set, element];
    if (matroid.isIndependent(larger)) best = Math.max(best, bestExtension(f, matroid, larger));
  }
  return best;
}

export function optimum(f: Immediate<SetFunction>, experiment: AnyExperiment): number {
  if ("constraint" in experiment) return bestExtension(f, experiment.constraint, []);
  return bruteForce(f, experiment.sizes, experiment.capacities);
}
