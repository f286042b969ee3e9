import type { Matroid, Polytope, Tracker } from "./constraint.ts";
import { InputError } from "./errors.ts";
import type { IndexSet } from "./objective.ts";
import { describe, messageOf } from "./_validate.ts";
import { support } from "./_vector.ts";

/** Runs a user's membership test, and names the set when the test misbehaves. */
export function passes(test: (set: IndexSet) => boolean, set: IndexSet): boolean {
  let answer: unknown;
  try {
    answer = test([...set]);
  } catch (cause) {
    throw new InputError(`The constraint's test threw on ${describe(set)}: ${messageOf(cause)}`, { cause });
  }
  if (typeof answer === "boolean") return answer;
  const found = answer instanceof Promise ? "a promise" : describe(answer);
  throw new InputError(`The constraint's test must return true or false, but returned ${found} on ${describe(set)}`);
}

/** A tracker that puts every question to a membership test. */
export function testingTracker(test: (set: IndexSet) => boolean): Tracker {
  const set: number[] = [];
  return {
    canAdd(element: number): boolean {
      set.push(element);
      const feasible = passes(test, set);
      set.pop();
      return feasible;
    },
    add: (element) => void set.push(element),
    remove: (element) => void set.splice(set.indexOf(element), 1),
  };
}

export function matroidTracker(matroid: Matroid): Tracker {
  return matroid.tracker?.() ?? testingTracker((set) => matroid.isIndependent(set));
}

/** Takes each element of `order` that still fits. */
export function takeInOrder(tracker: Tracker, order: Iterable<number>): number[] {
  const taken: number[] = [];
  for (const element of order) {
    if (!tracker.canAdd(element)) continue;
    tracker.add(element);
    taken.push(element);
  }
  return taken;
}

/** The elements of positive weight, heaviest first. */
export function byWeight(weights: ArrayLike<number>): number[] {
  return support(weights).sort((a, b) => weights[b] - weights[a]);
}

/** The convex hull of a matroid's independent sets. Greedy is its exact linear oracle. */
export function hullOf(matroid: Matroid, dimension: number): Polytope {
  return matroid.polytope?.(dimension) ?? {
    dimension,
    matroid,
    maximizeLinear(direction: Float64Array, out: Float64Array): void {
      const heaviest = takeInOrder(matroidTracker(matroid), byWeight(direction));
      out.fill(0);
      for (const element of heaviest) out[element] = 1;
    },
  };
}
