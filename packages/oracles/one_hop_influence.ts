import type { Immediate, SetFunction } from "@submax/core";
import { adjacency } from "./_adjacency.ts";
import { coverFunction } from "./_cover.ts";
import type { Graph } from "./graph.ts";

/**
 * The number of nodes that are seeds or one edge away from a seed.
 *
 * @example
 * ```ts
 * import { oneHopInfluence } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const path = { nodeCount: 4, sources: [0, 1, 2], targets: [1, 2, 3] };
 * assert.equal(oneHopInfluence({ graph: path }).value([1]), 3);
 * ```
 *
 * @param options The graph.
 */
export function oneHopInfluence(options: { readonly graph: Graph }): Immediate<SetFunction> {
  const { rows: n, starts, indices } = adjacency(options.graph, "out");
  const items = new Int32Array(n + indices.length);
  for (let v = 0; v < n; v++) {
    items[starts[v] + v] = v;
    items.set(indices.subarray(starts[v], starts[v + 1]), starts[v] + v + 1);
  }
  const weights = new Float64Array(n).fill(1);
  return coverFunction({ starts: starts.map((start, v) => start + v), items, weights, offset: 0 });
}
