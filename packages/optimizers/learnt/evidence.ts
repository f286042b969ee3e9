import type { Query } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Pooled } from "../engine/measure.ts";
import type { Change } from "./learnt.ts";

/** What the models are given. Values are turned so that more is better. */
export interface Evidence<Q extends Query> {
  readonly answer: Q;
  /** One for each query. */
  readonly runs: readonly Pooled<Q>[];
  /** The change from the answer to a query, where an exact function has answered both. */
  measured(query: Q): Change | undefined;
  /** Whether a query could stand in for the answer. */
  isOption(query: Q): boolean;
}

/** A query that could stand in for the answer. */
export interface Option<Q extends Query> extends Change {
  readonly query: Q;
  readonly runs: number;
}

/** A model of fewer different runs would say only what it believed beforehand. */
const LEAST_RUNS = 6;
/** So many options are listed that were run, and so many that were not. */
export const LISTED = { run: 5, unrun: 3 };

/** Whether there are enough runs, whose values differ, and not by so much that their squares overflow. */
export function canEstimate(runs: readonly { readonly value: number }[]): boolean {
  const squares = runs.reduce((total, { value }) => total + (value - runs[0].value) ** 2, 0);
  return runs.length >= LEAST_RUNS && squares > 0 && squares < Infinity;
}

/** At most `most` of the items, evenly spread, with the first and the last. */
export function thinned<T>(items: readonly T[], most: number): readonly T[] {
  return items.length <= most ? items : range(most).map((k) => items[Math.round(k * (items.length - 1) / (most - 1))]);
}

/** The best first. An estimate counts for one standard error less, or the least known would lead. */
export function surestFirst<T extends Change>(changes: readonly T[]): T[] {
  const sure = ({ change, standardError = 0 }: Change): number => change - standardError;
  return changes.toSorted((a, b) => sure(b) - sure(a));
}
