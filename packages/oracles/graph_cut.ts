import { type GainState, type Immediate, InputError, type SetFunction } from "@submax/core";
import { checkNumber, sum } from "@submax/core/internal";
import { adjacency } from "./_adjacency.ts";
import { cutSwaps } from "./_cut_swaps.ts";
import { fromGains } from "./_from_gains.ts";
import { MONOTONE_SUBMODULAR } from "./_shape.ts";
import { compared, type Conditions, conditionsOf, type Outside } from "./conditioned/_conditions.ts";
import { originalsOf } from "./conditioned/_copies.ts";
import { onceEach } from "./conditioned/_once_each.ts";
import { withLatestRows } from "./similarity/_kept_rows.ts";
import { noHits } from "./conditioned/_no_hits.ts";
import { representBeside } from "./conditioned/_represent_beside.ts";
import type { ConditioningOptions } from "./conditioning.ts";
import type { Graph } from "./graph.ts";
import { cutRelaxations } from "./relaxations/_cut_relaxation.ts";
import type { SimilarityOptions } from "./similarity.ts";
import { negativeWarnings } from "./similarity/_kernel_warnings.ts";
import { columnTotals, type Similarity, symmetric, toSimilarity } from "./similarity/_similarity.ts";

/** Options for {@linkcode graphCut}. */
export interface GraphCutOptions extends SimilarityOptions, ConditioningOptions {
  /** An undirected graph, in place of `features` or `kernel`. An edge without a weight has weight 1. */
  readonly graph?: Graph;
  /** λ, from 0 to 1. The default, 1, gives the weight of the cut. Above 0.5 the function is seldom monotone. */
  readonly penalty?: number;
}

/**
 * f(S) = Σᵢ∈S Σⱼ sim(i, j) − λ·Σᵢ,ⱼ∈S sim(i, j): like the rest, and unlike each other. A negative similarity counts as 0.
 * One in a graph or a kernel gets a warning.
 * Each similarity to a row of `existing` costs 2λ. With `query`, each similarity to it earns 2λ, in place of the cut.
 *
 * @example
 * ```ts
 * import { graphCut } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const cut = graphCut({ graph: { nodeCount: 3, sources: [0, 1], targets: [1, 2] } });
 * assert.deepEqual([cut.value([1]), cut.value([0, 1])], [2, 1]);
 * ```
 *
 * @param options The features, a symmetric kernel or a graph, and λ.
 */
export function graphCut(options: GraphCutOptions): Immediate<SetFunction> {
  const nothing = noHits(options);
  if (nothing) return nothing;
  const penalty = checkNumber("penalty", options.penalty ?? 1, "probability");
  const edges = options.graph && adjacency(options.graph, "out");
  if (edges && (options.features || options.kernel)) throw new InputError("Give one of graph, features and kernel");
  const kernel = edges && { ...edges, values: edges.values.map((weight) => Number.isNaN(weight) ? 1 : weight) };
  const similarity = symmetric(toSimilarity(kernel ? { kernel } : options));
  const conditions = conditionsOf(similarity, options);
  const known = totalsWith(similarity, conditions.existing);
  const represent = representBeside(similarity, conditions.existing);
  const warnings = negativeWarnings(similarity, edges ? "edge weight" : "kernel value");
  if (conditions.query || conditions.tradeOff) {
    return { ...relevantCut(withLatestRows(similarity), conditions, known, penalty), represent, warnings };
  }
  const totals = columnTotals(similarity);
  const singles = totals.map((total, i) => total - penalty * (Math.max(0, similarity.at(i, i)) + 2 * known[i]));
  // An element gains least when it comes last.
  const lastGain = (i: number): number => singles[i] - 2 * penalty * (totals[i] - Math.max(0, similarity.at(i, i)));
  const monotone = penalty <= 0.5 && !conditions.existing || totals.every((_, i) => lastGain(i) >= 0);
  const ceiling = Math.max(0.5, 1 - penalty) * sum(totals);
  return cutFunction(similarity, singles, penalty, {
    monotone,
    shape: { monotone, submodular: true },
    ceiling,
    represent,
    warnings,
  });
}

/** Each element's total similarity to these outside rows. */
function totalsWith(similarity: Similarity, rows?: Outside): Float64Array {
  const totals = new Float64Array(similarity.rows);
  const across = rows && compared(similarity, rows, "elements");
  for (let p = 0; across && p < across.rows; p++) {
    across.row(p).values.forEach((value, i) => totals[i] += Math.max(0, value));
  }
  return totals;
}

/** The mutual information with a query, which is a plain sum, or relevance less the similarity of each pair. */
function relevantCut(
  similarity: Similarity,
  { query, tradeOff }: Conditions,
  known: Float64Array,
  penalty: number,
): Immediate<SetFunction> {
  const perPair = penalty * (tradeOff?.diversity ?? 0);
  const singles = tradeOff
    ? tradeOff.relevance.map((score, i) => (1 - tradeOff.diversity) * score - perPair * known[i])
    : totalsWith(similarity, query).map((total, i) => 2 * penalty * (total - known[i]));
  const monotone = perPair === 0 && singles.every((single) => single >= 0);
  const earned = singles.map((single) => Math.max(0, single));
  const facts = { monotone, shape: monotone ? MONOTONE_SUBMODULAR : { submodular: true }, interactive: true };
  const originals = originalsOf(similarity, singles);
  if (!originals) return cutFunction(similarity, singles, perPair / 2, { ...facts, ceiling: sum(earned) });
  const costs = singles.map((single) => Math.min(0, single));
  return onceEach(cutFunction(similarity, costs, perPair / 2, { ...facts, ceiling: 0 }), earned, originals);
}

/** The sum of `singles` over the set, less 2 × `penalty` × the similarity of each pair in it. */
function cutFunction(
  similarity: Similarity,
  singles: Float64Array,
  penalty: number,
  facts: Pick<SetFunction, "monotone" | "shape" | "ceiling" | "interactive" | "represent" | "warnings">,
): Immediate<SetFunction> {
  return fromGains(similarity.rows, (): GainState => {
    const gains = singles.slice();
    const change = (element: number, by: number): void => {
      const { indices, values } = similarity.row(element);
      for (let k = 0; k < indices.length; k++) {
        if (values[k] > 0 && indices[k] !== element) gains[indices[k]] -= by * 2 * penalty * values[k];
      }
    };
    return {
      cost: 1,
      changeCost: similarity.cost,
      gain: (i) => gains[i],
      add: (i) => change(i, 1),
      remove: (i) => change(i, -1),
    };
  }, {
    ...facts,
    relaxations: () => cutRelaxations(similarity, singles, penalty),
    swaps: cutSwaps(similarity, singles, 2 * penalty),
  });
}
