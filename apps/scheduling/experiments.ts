import { type IndexSet, Random } from "@submax/core";
import { setCover } from "@submax/oracles";
import type { MatroidExperiment } from "../experiment/experiment.ts";

const VISITS = 24;
const DAYS = 5;
const CUSTOMERS = 60;
const REACH = 0.15;

/** The first and last day on which a visit can be made. */
export interface Window {
  first: number;
  last: number;
}

/**
 * Whether each visit can have a day of its own inside its window. Those sets form a transversal matroid, and since
 * windows overlap, no partition describes it. Taking the earliest free day in order of last days finds a schedule if
 * there is one.
 */
export function canSchedule(windows: Window[]): boolean {
  const taken = new Set<number>();
  for (const { first, last } of windows.toSorted((a, b) => a.last - b.last)) {
    let day = first;
    while (taken.has(day)) day++;
    if (day > last) return false;
    taken.add(day);
  }
  return true;
}

export function scheduling(): MatroidExperiment[] {
  const random = new Random(2020);
  const windows = Array.from({ length: VISITS }, (): Window => {
    const first = random.integer(DAYS);
    return { first, last: Math.min(DAYS - 1, first + random.integer(2)) };
  });
  const customers = Array.from({ length: CUSTOMERS }, (_, customer) => customer);
  const sets = windows.map(() => customers.filter(() => random.uniform() < REACH));
  return [{
    name: "scheduling",
    inPaper: false,
    description: `Customers reached by ${VISITS} possible visits, one a day for ${DAYS} days, each inside its window.`,
    objective: setCover({ sets }),
    constraint: { isIndependent: (visits: IndexSet): boolean => canSchedule(visits.map((visit) => windows[visit])) },
  }];
}
