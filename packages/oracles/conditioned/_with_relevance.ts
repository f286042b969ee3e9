import type { Immediate, SetFunction } from "@submax/core";
import { scaled } from "../_scaled.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import { originalsOf } from "./_copies.ts";
import { onceEach } from "./_once_each.ts";

/** (1 − `diversity`) × the set's relevance + `diversity` × `variety` / `unit`, where copies count once. */
export function withRelevance(
  variety: Immediate<SetFunction>,
  similarity: Similarity,
  { relevance, diversity }: { readonly relevance: Float64Array; readonly diversity: number },
  unit: number = 1,
): Immediate<SetFunction> {
  const scores = relevance.map((score) => (1 - diversity) * score);
  const originals = originalsOf(similarity, relevance);
  const objective = originals
    ? onceEach(scaled(variety, diversity / unit, new Float64Array(scores.length)), scores, originals)
    : scaled(variety, diversity / unit, scores);
  return { ...objective, interactive: true };
}
