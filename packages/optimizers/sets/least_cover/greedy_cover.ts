import type { IndexSet } from "@submax/core";
import { Heap } from "../methods/greedy/heap.ts";
import { countOf, type CoverProblem, lengthOf, listOf } from "./cover_problem.ts";

/** The cover less the elements that it can do without. The dearest go first, and of those the last. */
export function withoutSpare({ costs, items, coverers }: CoverProblem, cover: IndexSet): number[] {
  const counts = new Int32Array(countOf(coverers));
  for (const element of cover) for (const item of listOf(items, element)) counts[item]++;
  const spare = new Set<number>();
  for (const element of [...cover].reverse().sort((a, b) => costs[b] - costs[a])) {
    if (listOf(items, element).some((item) => counts[item] === 1)) continue;
    spare.add(element);
    for (const item of listOf(items, element)) counts[item]--;
  }
  return cover.filter((element) => !spare.has(element));
}

/** Chvátal's rule: the element with the most open items for its cost, until none is open. */
export function greedyCover(problem: CoverProblem): number[] {
  const { costs, items, coverers } = problem;
  const gains = Int32Array.from(costs, (_, element) => lengthOf(items, element));
  const rateOf = (element: number): number => gains[element] && gains[element] / costs[element];
  const rates = costs.map((_, element) => rateOf(element));
  const heap = new Heap(gains.map((_, element) => element), rates);
  const covered = new Uint8Array(countOf(coverers));
  const cover: number[] = [];
  while (heap.size) {
    const element = heap.pop();
    if (!gains[element]) continue;
    if (rateOf(element) < rates[element]) {
      rates[element] = rateOf(element);
      heap.push(element);
      continue;
    }
    cover.push(element);
    for (const item of listOf(items, element)) {
      if (covered[item]) continue;
      covered[item] = 1;
      for (let k = coverers.starts[item]; k < coverers.starts[item + 1]; k++) gains[coverers.entries[k]]--;
    }
  }
  return withoutSpare(problem, cover);
}
