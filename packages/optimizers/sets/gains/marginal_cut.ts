import type { IndexSet } from "@submax/core";
import type { Cut } from "../../shared/cuts.ts";
import type { Cursor } from "./cursor.ts";

/**
 * f(O) ≤ f(S ∪ O) ≤ f(S) + the sum over O of the gains at S. The first step needs a monotone f unless S is empty, and
 * the second a submodular one, for which stale gains only err upward.
 */
export function marginalCut(cursor: Cursor, candidates: IndexSet): Cut {
  const slopes = new Float64Array(cursor.bounds.length);
  for (const element of candidates) slopes[element] = Math.max(0, cursor.sureBounds[element]);
  for (const element of cursor.set) slopes[element] = 0;
  return { constant: cursor.value, slopes, restsOn: cursor.set.length ? ["monotone", "submodular"] : ["submodular"] };
}
