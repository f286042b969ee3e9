import type { IndexSet } from "@submax/core";
import { sum } from "@submax/core/internal";
import { Heap } from "../methods/greedy/heap.ts";
import { countOf, type CoverProblem, listOf } from "./cover_problem.ts";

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

/** Chvátal's rule: the element with the most open weight for its cost, until no more than `spare` is open. */
export function greedyPicks(problem: CoverProblem, weights: Float64Array, spare: number): number[] {
  const { costs, items, coverers } = problem;
  const gains = new Float64Array(costs.length);
  function credit(item: number, amount: number): void {
    for (let k = coverers.starts[item]; k < coverers.starts[item + 1]; k++) gains[coverers.entries[k]] += amount;
  }
  weights.forEach((weight, item) => credit(item, weight));
  const rateOf = (element: number): number => gains[element] && gains[element] / costs[element];
  const rates = costs.map((_, element) => rateOf(element));
  const heap = new Heap(Int32Array.from(costs.keys()), rates);
  const covered = new Uint8Array(countOf(coverers));
  const cover: number[] = [];
  for (let open = sum(weights); open > spare && heap.size;) {
    const element = heap.pop();
    if (gains[element] <= 0) continue;
    if (rateOf(element) < rates[element]) {
      rates[element] = rateOf(element);
      heap.push(element);
      continue;
    }
    cover.push(element);
    for (const item of listOf(items, element)) {
      if (covered[item]) continue;
      covered[item] = 1;
      open -= weights[item];
      credit(item, -weights[item]);
    }
  }
  return cover;
}

export function greedyCover(problem: CoverProblem): number[] {
  return withoutSpare(problem, greedyPicks(problem, new Float64Array(countOf(problem.coverers)).fill(1), 0));
}
