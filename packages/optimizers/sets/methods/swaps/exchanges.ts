import type { IndexSet } from "@submax/core";
import type { Effort } from "../../../engine/effort.ts";
import type { Family } from "../../family/family.ts";
import { RowExchanges } from "./row_exchanges.ts";
import { TestedExchanges } from "./tested_exchanges.ts";
import { TrackedExchanges } from "./tracked_exchanges.ts";

/** Which moves keep a feasible set feasible. */
export interface Exchanges {
  canAdd(element: number): boolean;
  canDrop(member: number): boolean;
  canSwap(member: number, element: number): boolean;
  /** Follows the set as an element goes in (1) or out (−1). */
  change(element: number, by: 1 | -1): void;
}

function emptyExchanges(family: Family, effort: Effort): Exchanges {
  if (family.constraint.rows) return new RowExchanges(family);
  const tracker = family.matroid?.tracker?.();
  return tracker?.canSwap ? new TrackedExchanges(tracker) : new TestedExchanges(family, effort);
}

export function exchangesAt(family: Family, set: IndexSet, effort: Effort): Exchanges {
  const exchanges = emptyExchanges(family, effort);
  for (const element of set) exchanges.change(element, 1);
  return exchanges;
}
