import type { IndexSet, Random } from "@submax/core";
import type { Source } from "./_cursor.ts";
import type { Family } from "./_family.ts";

/** A feasible set and its value. */
export interface Solution {
  readonly set: IndexSet;
  readonly value: number;
}

/** What the searches over sets work with. The continuous solver supplies one too, for its unit steps. */
export interface SetContext {
  readonly family: Family;
  readonly source: Source;
  readonly random: Random;
  readonly width: number;
  /** The queries that the present stage has left. */
  left(): number;
  /** Reports a feasible set. */
  offer(set: IndexSet, value: number, gains?: readonly number[]): void;
  /** Whether the best answer is proven optimal. */
  solved(): boolean;
}
