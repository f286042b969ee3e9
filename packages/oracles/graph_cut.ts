import { type GainState, type Immediate, InputError, type SetFunction } from "@submax/core";
import { checkNumber, sum } from "@submax/core/internal";
import { adjacency } from "./_adjacency.ts";
import { cutSwaps } from "./_cut_swaps.ts";
import { fromGains } from "./_from_gains.ts";
import type { Graph } from "./graph.ts";
import { cutRelaxations } from "./relaxations/_cut_relaxation.ts";
import type { SimilarityOptions } from "./similarity.ts";
import { represent } from "./similarity/_represent.ts";
import { columnTotals, symmetric, toSimilarity } from "./similarity/_similarity.ts";

/** Options for {@linkcode graphCut}. */
export interface GraphCutOptions extends SimilarityOptions {
  /** An undirected graph, in place of `features` or `kernel`. An edge without a weight has weight 1. */
  readonly graph?: Graph;
  /** λ, from 0 to 1. The default, 1, gives the weight of the cut. Above 0.5 the function is seldom monotone. */
  readonly penalty?: number;
}

/**
 * f(S) = Σᵢ∈S Σⱼ sim(i, j) − λ·Σᵢ,ⱼ∈S sim(i, j): like the rest, and unlike each other. A negative similarity counts as 0.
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
  const penalty = checkNumber("penalty", options.penalty ?? 1, "probability");
  const edges = options.graph && adjacency(options.graph, "out");
  if (edges && (options.features || options.kernel)) throw new InputError("Give one of graph, features and kernel");
  const kernel = edges && { ...edges, values: edges.values.map((weight) => Number.isNaN(weight) ? 1 : weight) };
  const similarity = symmetric(toSimilarity(kernel ? { kernel } : options));
  const totals = columnTotals(similarity);
  const singles = totals.map((total, i) => total - penalty * Math.max(0, similarity.at(i, i)));
  // An element gains least when it comes last.
  const lastGain = (i: number): number => singles[i] - 2 * penalty * (totals[i] - Math.max(0, similarity.at(i, i)));
  const monotone = penalty <= 0.5 || totals.every((_, i) => lastGain(i) >= 0);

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
    monotone,
    shape: { monotone, submodular: true },
    ceiling: Math.max(0.5, 1 - penalty) * sum(totals),
    relaxations: () => cutRelaxations(similarity, singles, penalty),
    represent: (set) => represent(similarity, set),
    swaps: cutSwaps(similarity, singles, 2 * penalty),
  });
}
