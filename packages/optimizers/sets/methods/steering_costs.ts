import type { Search } from "@submax/core";
import { PAUSE } from "../../engine/method.ts";
import type { SetContext } from "../context.ts";

/** One random order tells costs apart to about one element's cost, and the mean of many does so more finely. */
const ORDERS = 32;
/** Large problems get fewer orders, so that most of the usual work is left for the search. */
const MOST_WORK = 3e7;

/** The largest count up to `most` that passes a test which 0 passes, by bisection. */
function largest(most: number, passes: (count: number) => boolean): number {
  let low = 0;
  let high = most;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The costs to search by. Under a rule that states none, an element costs as many random others as it crowds out. */
export function* steeringCosts({ family, random, effort }: SetContext): Search<never, Float64Array | undefined> {
  if (family.matroid || family.rows.length) return family.costs;
  const costs = new Float64Array(family.dimension);
  const lastWork = effort.used.work + MOST_WORK;
  for (let done = 0; done < ORDERS && effort.used.work < lastWork; done++) {
    const order = random.shuffle([...family.candidates]);
    const length = largest(order.length, (count) => family.contains(order.slice(0, count)));
    for (const element of family.candidates) {
      const others = order.slice(0, length + 1).filter((other) => other !== element);
      const beside = largest(Math.min(length, others.length), (count) => {
        return family.contains([...others.slice(0, count), element]);
      });
      costs[element] += length - beside;
      if (effort.charge(family.workPerMember * length)) yield PAUSE;
    }
  }
  return costs;
}
