import type { CustomAlgorithm } from "../custom_algorithm.ts";

/** The best of as many random full answers as the budget allows. */
export const randomSearch: CustomAlgorithm = {
  name: "random-search",
  *search(task) {
    while (task.queriesLeft > 0) {
      yield Array.from({ length: Math.min(task.width, task.queriesLeft) }, () => task.randomFeasible());
    }
  },
};
