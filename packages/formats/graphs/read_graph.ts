import { describe } from "@submax/core/internal";
import { isMatrixMarket, readMatrixMarket } from "../arrays/_matrix_market.ts";
import { NPY } from "../arrays/_npy.ts";
import { sampleOf } from "../decoding/_grid.ts";
import { Source } from "../decoding/_source.ts";
import type { FilePart } from "../decoding/file_content.ts";
import { isNpz, isStoredTable, openGrid } from "../tables/_open_grid.ts";
import { readDimacs } from "./_dimacs.ts";
import { readEdgeRows } from "./_edge_index.ts";
import { readEdgeList, withoutDictionary } from "./_edge_list.ts";
import { readGml } from "./_gml.ts";
import { fromAdjacency, readGraphNpz, readWideNpy } from "./_graph_arrays.ts";
import type { GraphBuilder } from "./_graph_builder.ts";
import { mergeParallel, showsDirection } from "./_parallel_edges.ts";
import { isSif, readSif, withAttributes } from "./_sif.ts";
import { textFormat } from "./_text_formats.ts";
import type { GraphFile, GraphOptions } from "./graph_file.ts";

const fold = (id: string): string => id.normalize("NFKC").toLowerCase().replace(/\.$/, "");

/** Reads a format that announces itself. Gives nothing for a file that is just rows of cells. */
async function readAnnounced(source: Source, options: GraphOptions): Promise<GraphBuilder | undefined> {
  if (source.startsWith(NPY)) return readWideNpy(source, options);
  if (source.startsWith("PK\x03\x04")) return isNpz(source) ? await readGraphNpz(source, options) : undefined;
  if (isStoredTable(source)) return undefined;
  if (isMatrixMarket(source)) return fromAdjacency(source, readMatrixMarket(source), 1);
  const head = source.head();
  if (/^<(\?xml|!|graphml|gexf|html)/i.test(head)) {
    return (await import("./_xml_graph.ts")).readXmlGraph(source, options);
  }
  if (/^\{\s*["}/]/.test(head)) return (await import("./_json_graph.ts")).readJsonGraph(source, options);
  const format = textFormat(source);
  return format && (format === "GML" ? readGml : readDimacs)(source, options);
}

async function readCells(source: Source, options: GraphOptions): Promise<GraphBuilder> {
  const grid = await openGrid(source, { wide: true, rewrite: withoutDictionary });
  const sample = sampleOf(source, grid);
  if (isSif(source, sample, options)) {
    const columns = withAttributes(source, sample, options);
    return columns ? readEdgeList(source, grid, sample, columns) : readSif(source, grid, sample, options);
  }
  return readEdgeRows(source, grid, sample, options) ?? readEdgeList(source, grid, sample, options);
}

/**
 * Reads a graph from an edge list (SNAP, KONECT, Gephi, pandas, networkx), an `edge_index` array, GraphML, GEXF,
 * GML, DIMACS, SIF, graphology or networkx JSON, Matrix Market or a SciPy sparse matrix, any of them gzipped.
 *
 * Ids are exact text of any length, except that `7.0` is `7`. A weight such as `n/a` is an error.
 *
 * - In an edge list, a line with one id is an isolated node. Weights come from a column with such a header, or the one
 *   that `weight` names. Other columns are left out, since they may hold times. The sides of a KONECT bipartite graph
 *   get the prefixes `left` and `right`.
 * - An `edge_index` is 2 × m, in .npy, .npz, JSON or two rows of text. `num_nodes` or the rows of `x` add isolated
 *   nodes, and `edge_weight` holds the weights.
 * - GraphML and GEXF name nodes by `id`. An edge without a `weight` gets the declared default, or else 1 in GEXF.
 * - GML names nodes by `label` or `name` if each has its own, and otherwise by `id`. JSON names them by `key` or `id`.
 * - DIMACS and PACE number nodes from 1, and the number after an edge's ends is its weight.
 * - A line of SIF has a node, a relation, and then its destinations. Numbers after those, and columns that a header
 *   names, are no destinations.
 * - Matrix Market numbers nodes from 1, and SciPy's files from 0. Repeated entries add up.
 *
 * Some files fit two readings, and get a warning. A 2 × 2 array, or two lines of three whole numbers, has an edge in
 * each row. A 2 × 3 or 2 × 4 array, or two lines of four whole numbers, has one in each column. `edges` settles those.
 * Three columns with a word in the middle that is no node are SIF, if the word never changes or the outer columns share
 * names. `source` and `target` settle that, as does a name that ends in .sif.
 *
 * Adjacency lists, dense adjacency matrices, METIS, Pajek, DOT and other text whose lines are not alike are refused.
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
export async function readGraph(
  bytes: Uint8Array | readonly FilePart[],
  options: GraphOptions = {},
): Promise<GraphFile> {
  const source = await Source.open(bytes, options);
  const collected = await readAnnounced(source, options) ?? await readCells(source, options);
  const graph = collected.build();
  const nodeCount = graph.ids.length;
  if (!nodeCount) throw source.error("the graph has no nodes");
  const listed = { ...graph, weights: options.weight === false ? undefined : graph.weights };
  const directed = showsDirection(source, listed, collected.directed === false, options) || !!options.directed;
  if (collected.directed && !directed && options.directed === undefined) {
    source.warn("the file has directions; to use them, set directed");
  }
  const folded = new Map([...collected.names.keys()].map((id) => [fold(id), id]));
  const twin = [...collected.names.keys()].find((id) => folded.get(fold(id)) !== id);
  if (twin) {
    source.warn(`ids that differ only in case, width or a last period, such as ${describe(twin)}, are different nodes`);
  }
  const size = `${nodeCount} nodes, ${graph.sources.length} edges listed, read as ${directed ? "" : "un"}directed`;
  return {
    ...listed,
    ...mergeParallel(source, listed, collected.multigraph, options),
    nodeCount,
    directed,
    warnings: source.warnings,
    summary: source.summary([size]),
  };
}
