import { describe } from "@submax/core/internal";
import { isMatrixMarket, readMatrixMarket } from "../arrays/_matrix_market.ts";
import { NPY } from "../arrays/_npy.ts";
import { Source } from "../decoding/_source.ts";
import { readEdgeList } from "./_edge_list.ts";
import { GraphBuilder } from "./_graph_builder.ts";
import type { GraphFile, GraphOptions } from "./graph_file.ts";

function fromMatrixMarket(source: Source): GraphBuilder {
  const matrix = readMatrixMarket(source), { rows, columns } = matrix, graph = new GraphBuilder(source);
  if (rows !== columns) throw source.error(`a graph's matrix must be square, found ${rows} by ${columns}`);
  for (let i = 0; i < rows; i++) {
    const dense = "data" in matrix, [from, to] = dense ? [i * rows, (i + 1) * rows] : matrix.starts.subarray(i, i + 2);
    graph.node(`${i + 1}`);
    for (let k = from; k < to; k++) {
      const weight = dense ? matrix.data[k] : matrix.values[k];
      if (weight !== 0) graph.edge(`${i + 1}`, `${(dense ? k - from : matrix.indices[k]) + 1}`, weight);
    }
  }
  return graph;
}

async function collect(source: Source, options: GraphOptions): Promise<GraphBuilder> {
  if (isMatrixMarket(source)) return fromMatrixMarket(source);
  const head = source.startsWith("PK\x03\x04") || source.startsWith(NPY) ? "" : source.head();
  const xml = /^<(\?xml|!|graphml|gexf|html)/i.test(head);
  if (/^(\*vertices|graph\s*\[|creator\s+"|(strict\s+)?(di)?graph\b[^\n]*\{\s)/i.test(head)) {
    throw source.error("Pajek, GML and DOT are not read; save it as an edge list or GraphML", 1);
  }
  if (!xml && !/^(\{\s*["}/]|\[\s*[[{])/.test(head)) return await readEdgeList(source, options);
  const { readXmlGraph, readJsonGraph } = await import("./_graph_documents.ts");
  return (xml ? readXmlGraph : readJsonGraph)(source, options.directed ?? false);
}

/**
 * Reads a graph from an edge list (SNAP, KONECT, Gephi, pandas, networkx), GraphML, GEXF, graphology JSON or Matrix
 * Market, any of them gzipped.
 *
 * @example
 * ```ts
 * import { readGraph } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const { ids, sources } = await readGraph(new TextEncoder().encode("# FromNodeId ToNodeId\n10 9\n9 200\n"));
 * assert.deepEqual([ids, [...sources]], [["9", "10", "200"], [1, 0]]);
 * ```
 *
 * @param bytes The file's content.
 * @param options Whether edges are directed, and whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous.
 */
export async function readGraph(bytes: Uint8Array, options: GraphOptions = {}): Promise<GraphFile> {
  const source = await Source.open(bytes, options),
    collected = await collect(source, options),
    graph = collected.build();
  const { directed = false } = options, nodeCount = graph.ids.length;
  if (!nodeCount) throw source.error("the graph has no nodes");
  if (collected.directed && options.directed === undefined) {
    source.warn("the file has directions; to use them, set directed");
  }
  const folded = new Map([...collected.names.keys()].map((id) => [id.toLowerCase(), id]));
  const twin = [...collected.names.keys()].find((id) => folded.get(id.toLowerCase()) !== id);
  if (twin) source.warn(`ids that differ only in case, such as ${describe(twin)}, are different nodes`);
  const size = `${nodeCount} nodes, ${graph.sources.length} edges listed, read as ${directed ? "" : "un"}directed`;
  return {
    ...graph,
    weights: options.weight === false ? undefined : graph.weights,
    nodeCount,
    directed,
    warnings: source.warnings,
    summary: source.summary([size]),
  };
}
