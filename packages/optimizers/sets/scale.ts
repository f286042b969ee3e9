import type { Random, SetFunction } from "@submax/core";
import type { Family } from "./family/family.ts";

/** The work of one sweep over all elements, from which on a problem is treated differently. */
export const SWEEP = {
  /** Below this, greedy over all elements costs no more than the swaps that it spares. */
  slowForDistances: 1e8,
  /** Past this, only the swaps go beyond the pool: other methods would take too long. */
  vastForDistances: 1.5e9,
  /** Past this the swaps see too little of the table, and greedy on a sketch is the better start. */
  mostSwapped: 2e10,
  /** Lazy greedy makes several sweeps, so past this it is too slow. */
  mostLazy: 4e9,
};
/** The random elements that greedy chooses from. Swaps make up for a smaller choice. */
const POOL = { perPick: 4, least: 300 };
/** With fewer queries than this for each element, greedy samples the elements anyway. */
const FEWEST_QUERIES_PER_ELEMENT = 10;

/** Where the first answer comes from. With neither a pool nor a sketch, it is greedy over all elements. */
export interface Scale {
  /** The number of random elements to choose from. */
  readonly pool?: number;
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
  const pool = Math.max(POOL.least, POOL.perPick * typicalSize);
  const swapsLead = objective.distance && objective.focusSwaps && family.matroid && queries === Infinity;
  if (swapsLead && sweepWork > SWEEP.slowForDistances && sweepWork <= SWEEP.mostSwapped && 2 * pool < elements) {
    return { pool, vast: sweepWork > SWEEP.vastForDistances };
  }
  const tooSlow = family.closed && sweepWork > SWEEP.mostLazy && queries >= FEWEST_QUERIES_PER_ELEMENT * elements;
  const sketch = tooSlow ? objective.sketch?.(typicalSize, random) : undefined;
  return { sketch, vast: sketch !== undefined };
}
