import type { IndexSet, Random } from "@submax/core";
import type { Effort } from "../engine/effort.ts";
import type { Incumbent } from "../engine/incumbent.ts";
import type { Cursor, Source } from "./gains/cursor.ts";
import type { Family } from "./family/family.ts";

/** A feasible set and its value. */
export interface Solution {
  readonly set: IndexSet;
  readonly value: number;
}

/** What the searches over sets work with. A method can make its own, to search a sample or a problem's unit steps. */
export interface SetContext {
  readonly family: Family;
  readonly source: Source;
  readonly random: Random;
  readonly width: number;
  readonly effort: Effort;
  readonly incumbent: Incumbent<IndexSet>;
  /** Whether the bound leaves no room for a better answer. */
  solved(): boolean;
}

/** Offers the cursor's set to the incumbent. */
export function offerCursor({ incumbent, source }: SetContext, { set, value, gains }: Cursor): void {
  incumbent.offer(set, value, gains, source.tolerance);
}

export function incumbentSolution({ incumbent }: SetContext): Solution {
  return { set: incumbent.answer(), value: incumbent.value };
}
