import type { Immediate, SetFunction } from "@submax/core";
import { scaled } from "../_scaled.ts";

/** (1 − `diversity`) × the set's relevance + `diversity` × `variety` / `unit`. */
export function withRelevance(
  variety: Immediate<SetFunction>,
  { relevance, diversity }: { readonly relevance: Float64Array; readonly diversity: number },
  unit: number = 1,
): Immediate<SetFunction> {
  const scores = relevance.map((score) => (1 - diversity) * score);
  return { ...scaled(variety, diversity / unit, scores), interactive: true };
}
