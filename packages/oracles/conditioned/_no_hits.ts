import type { Immediate, SetFunction } from "@submax/core";
import { MONOTONE_SUBMODULAR } from "../_shape.ts";
import type { ConditioningOptions } from "../conditioning.ts";
import type { SimilarityOptions } from "../similarity.ts";

/** The function of no elements, where rows are to be ranked and there are none. A search may well find nothing. */
export function noHits(options: SimilarityOptions & ConditioningOptions): Immediate<SetFunction> | undefined {
  const { features, kernel, query, relevance } = options;
  const given = features ?? kernel;
  const empty = Array.isArray(given) ? !given.length : (given as { rows?: number } | undefined)?.rows === 0;
  if (!empty || !(query || relevance) || relevance?.length) return undefined;
  return {
    domain: "set",
    dimension: 0,
    interactive: true,
    shape: MONOTONE_SUBMODULAR,
    ceiling: 0,
    value: () => 0,
    represent: () => ({ representative: new Int32Array(0), similarity: new Float64Array(0), square: true }),
  };
}
