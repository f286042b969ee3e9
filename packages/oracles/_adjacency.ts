import { InputError, type SparseMatrix } from "@submax/core";
import { checkLength, checkNumber, sortIds } from "@submax/core/internal";
import type { EdgeList, Graph, GraphologyGraph } from "./graph.ts";

function fromGraphology(graph: GraphologyGraph): EdgeList {
  const number = new Map(sortIds(graph.nodes()).map((key, i) => [key, i]));
  const sources: number[] = [], targets: number[] = [], weights: number[] = [];
  const link = (from: string, to: string, weight: unknown): void => {
    sources.push(number.get(from)!);
    targets.push(number.get(to)!);
    weights.push(typeof weight === "number" ? weight : NaN);
  };
  graph.forEachEdge((_edge, { weight }, source, target, _source, _target, undirected) => {
    link(source, target, weight);
    if (undirected) link(target, source, weight);
  });
  return { nodeCount: number.size, sources, targets, weights, directed: true };
}

function toEdgeList(graph: Graph): EdgeList {
  if (typeof graph !== "object" || graph === null) {
    throw new InputError("graph must be a graphology graph or edge list");
  }
  if ("forEachEdge" in graph) return fromGraphology(graph);
  const { nodeCount, sources, targets, weights } = graph;
  checkNumber("graph.nodeCount", nodeCount, "count");
  checkLength("graph.targets", targets.length, sources.length);
  if (weights) checkLength("graph.weights", weights.length, sources.length);
  const isNode = (node: number): boolean => Number.isInteger(node) && node >= 0 && node < nodeCount;
  for (let e = 0; e < sources.length; e++) {
    if (isNode(sources[e]) && isNode(targets[e])) continue;
    throw new InputError(`Edge ${e} joins ${sources[e]} and ${targets[e]}, but nodes run from 0 to ${nodeCount - 1}`);
  }
  return graph;
}

/**
 * Row v lists where v's edges lead ("out") or come from ("in"), with their weights (NaN where there are none).
 * Self-loops are dropped, and of repeated edges the first is kept. Without `withValues`, `values` is empty.
 */
export function adjacency(graph: Graph, side: "out" | "in", withValues: boolean = true): SparseMatrix {
  const { nodeCount: n, sources, targets, weights: given, directed } = toEdgeList(graph);
  const weights = withValues ? given : undefined;
  const [from, to] = side === "out" ? [sources, targets] : [targets, sources];
  const starts = new Int32Array(n + 1);
  for (let e = 0; e < from.length; e++) {
    starts[from[e] + 1]++;
    if (!directed) starts[to[e] + 1]++;
  }
  for (let v = 0; v < n; v++) starts[v + 1] += starts[v];
  const indices = new Int32Array(starts[n]);
  const values = new Float64Array(withValues ? starts[n] : 0);
  const ends = starts.slice(0, n);
  for (let e = 0; e < from.length; e++) {
    if (weights) values[ends[from[e]]] = weights[e];
    indices[ends[from[e]]++] = to[e];
    if (directed) continue;
    if (weights) values[ends[to[e]]] = weights[e];
    indices[ends[to[e]]++] = from[e];
  }
  const seenFrom = new Int32Array(n).fill(-1);
  let kept = 0;
  for (let v = 0; v < n; v++) {
    const first = starts[v];
    starts[v] = kept;
    seenFrom[v] = v;
    for (let k = first; k < ends[v]; k++) {
      if (seenFrom[indices[k]] === v) continue;
      seenFrom[indices[k]] = v;
      if (weights) values[kept] = values[k];
      indices[kept++] = indices[k];
    }
  }
  starts[n] = kept;
  if (!weights) values.fill(NaN);
  return { rows: n, columns: n, starts, indices: indices.subarray(0, kept), values: values.subarray(0, kept) };
}
