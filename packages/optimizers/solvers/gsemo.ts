import type { IndexSet } from "@submax/core";
import type { CustomAlgorithm, SetTask } from "../custom_algorithm.ts";

/** Infeasible children cost no query. After this many in a row, the parent itself is asked about. */
const MOST_MISSES = 1000;

interface Member {
  readonly set: IndexSet;
  readonly value: number;
}

/** Flips each element with the chance 1/n, given that at least one flips. */
function mutated(set: IndexSet, { dimension, random }: SetTask): IndexSet {
  const members = new Set(set);
  // The gaps between flips are geometric, so this takes no time in n.
  const gap = (): number => Math.floor(Math.log(1 - random.uniform()) / Math.log(1 - 1 / dimension));
  let element = gap();
  while (element >= dimension) element = gap();
  for (; element < dimension; element += 1 + gap()) {
    if (!members.delete(element)) members.add(element);
  }
  return [...members];
}

function childOf(front: readonly Member[], task: SetTask): IndexSet {
  const parent = (): IndexSet => front[task.random.integer(front.length)].set;
  for (let misses = 0; misses < MOST_MISSES; misses++) {
    const child = mutated(parent(), task);
    if (task.isFeasible(child)) return child;
  }
  return parent();
}

function isNoWorse(one: Member, other: Member): boolean {
  return one.value >= other.value && one.set.length <= other.set.length;
}

/**
 * GSEMO (Friedrich and Neumann, 2015; POSS in Qian, Yu and Zhou, 2015) keeps the feasible sets that no other beats in
 * both value and size, and mutates a random one of them.
 */
export const gsemo: CustomAlgorithm = {
  name: "gsemo",
  objection: ({ domain }) => domain === "set" ? undefined : "it needs a set function",
  *search(given) {
    const task = given as SetTask;
    let front: Member[] = [];
    let children = [task.isFeasible([]) ? [] : task.randomFeasible()];
    while (task.queriesLeft > 0) {
      const values = yield children;
      for (const [k, set] of children.entries()) {
        const child = { set, value: values[k] };
        if (front.some((member) => isNoWorse(member, child) && !isNoWorse(child, member))) continue;
        front = [...front.filter((member) => !isNoWorse(child, member)), child];
      }
      children = Array.from({ length: Math.min(task.width, task.queriesLeft) }, () => childOf(front, task));
    }
  },
};
