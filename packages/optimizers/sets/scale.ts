import type { Nearby, Random, SetFunction } from "@submax/core";
import type { Family } from "./family/family.ts";

/** The work of one sweep over all elements, from which on a problem is treated differently. */
export const SWEEP = {
  /** Past this, lazy greedy on rows sweeps again and again if it minimizes a distance or makes many picks. */
  slow: 1e8,
  /** Past this, rows are compared only with those near them: other methods would take too long. */
  vast: 1.5e9,
  /** Lazy greedy makes several sweeps, so past this it is too slow. */
  mostLazy: 4e9,
};
const MANY_PICKS = 200;
/** With fewer queries than this for each element, greedy samples the elements anyway. */
const FEWEST_QUERIES_PER_ELEMENT = 10;

/**
 * Where the first answer comes from. With neither near rows nor a sketch, it is greedy over all elements. At 64
 * columns, medoids use near rows from about 10,000 rows. Facility location does from about 25,000, or 15,000 with many
 * picks.
 */
export interface Scale {
  /** The objective as lists of near rows show it. */
  readonly nearby?: Nearby;
  /** A cheaper stand-in for the objective, which shortlists the elements. */
  readonly sketch?: SetFunction;
  /** True where no method can afford to try all elements again and again. */
  readonly vast: boolean;
}

interface Sized {
  readonly objective: SetFunction;
  readonly family: Family;
  readonly sweepWork: number;
  readonly typicalSize: number;
  readonly random: Random;
}

export function scaleOf({ objective, family, sweepWork, typicalSize, random }: Sized, queries: number): Scale {
  const elements = family.candidates.length;
  const slow = sweepWork > (objective.distance || typicalSize >= MANY_PICKS ? SWEEP.slow : SWEEP.vast);
  if (slow && objective.nearby && !objective.feasibleOnly) {
    return { nearby: objective.nearby([]), vast: sweepWork > SWEEP.vast };
  }
  const tooSlow = family.closed && sweepWork > SWEEP.mostLazy && queries >= FEWEST_QUERIES_PER_ELEMENT * elements;
  const sketch = tooSlow ? objective.sketch?.(typicalSize, random) : undefined;
  return { sketch, vast: sketch !== undefined };
}
