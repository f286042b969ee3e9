import type { IndexSet } from "@submax/core";
import type { Effort } from "../../../engine/effort.ts";
import type { Family } from "../../../engine/sets/family.ts";
import { RowExchanges } from "./row_exchanges.ts";
import { TestedExchanges } from "./tested_exchanges.ts";

/** Which moves keep a feasible set feasible. */
export interface Exchanges {
  canAdd(element: number): boolean;
  canDrop(member: number): boolean;
  canSwap(member: number, element: number): boolean;
  /** Follows the set as an element goes in (1) or out (−1). */
  change(element: number, by: 1 | -1): void;
}

export function exchangesAt(family: Family, set: IndexSet, effort: Effort): Exchanges {
  const exchanges = family.constraint.rows ? new RowExchanges(family) : new TestedExchanges(family, effort);
  for (const element of set) exchanges.change(element, 1);
  return exchanges;
}
