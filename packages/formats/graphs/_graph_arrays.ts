import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { npyCells, npyHeader } from "../arrays/_npy.ts";
import type { Source } from "../decoding/_source.ts";
import { fromEdgeIndex, isByColumn, weightName, WIDEST_EDGE } from "./_edge_index.ts";
import { GraphBuilder } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** The graph of an adjacency matrix, whose first node has the id `base`. */
export function fromAdjacency(source: Source, matrix: DenseMatrix | SparseMatrix, base: number): GraphBuilder {
  const { rows, columns } = matrix;
  const graph = new GraphBuilder(source);
  if (rows !== columns) throw source.error(`a graph's matrix must be square, found ${rows} by ${columns}`);
  const dense = "data" in matrix;
  for (let i = 0; i < rows; i++) {
    const [from, to] = dense ? [i * rows, (i + 1) * rows] : matrix.starts.subarray(i, i + 2);
    graph.node(`${i + base}`);
    for (let k = from; k < to; k++) {
      const weight = dense ? matrix.data[k] : matrix.values[k];
      if (weight !== 0) graph.edge(`${i + base}`, `${(dense ? k - from : matrix.indices[k]) + base}`, weight);
    }
  }
  return graph;
}

function cellsOf(array: Source): (place: number) => string {
  const cell = npyCells(array);
  if (!cell) throw array.error(`the array's type is ${describe(npyHeader(array).descr)}; save numbers`);
  return cell;
}

function entriesOf(array: Source): string[] {
  const cell = cellsOf(array);
  return range(npyHeader(array).sides.reduce((product, side) => product * side, 1)).map(cell);
}

function endsOf(array: Source, byColumn: boolean): { count: number; end(side: number, edge: number): string } {
  const { sides, fortran } = npyHeader(array);
  const cell = cellsOf(array);
  const count = sides[byColumn ? 1 : 0];
  return { count, end: (side, edge) => cell(byColumn === fortran ? 2 * edge + side : side * count + edge) };
}

/** Reads an .npy array that can only be an edge_index, which may be too wide for a table. */
export function readWideNpy(source: Source, options: GraphOptions): GraphBuilder | undefined {
  const { sides } = npyHeader(source);
  if (sides.length !== 2 || sides[0] !== 2 || sides[1] <= WIDEST_EDGE || options.edges === "rows") return undefined;
  return fromEdgeIndex(source, endsOf(source, true));
}

/** Reads an .npz file that holds an edge_index or a sparse matrix. Gives nothing for any other. */
export async function readGraphNpz(source: Source, options: GraphOptions): Promise<GraphBuilder | undefined> {
  const { arraysIn, readNpz } = await import("../arrays/_npz.ts");
  const arrays = new Map(arraysIn(source).map((array) => [array.name, array]));
  const index = arrays.get("edge_index");
  if (!index) {
    const [only] = arrays.values();
    if (arrays.size === 1) return readWideNpy(only.source, options);
    const content = arrays.has("format") ? readNpz(source) : undefined;
    return content && "starts" in content ? fromAdjacency(source, content, 0) : undefined;
  }
  const weights = arrays.get(weightName(source, (name) => arrays.has(name), options) ?? "");
  const declared = arrays.get("num_nodes");
  return fromEdgeIndex(source, {
    ...endsOf(index.source, isByColumn(source, index.sides, options)),
    weights: weights && entriesOf(weights.source),
    nodes: declared ? Number(entriesOf(declared.source)[0]) : arrays.get("x")?.sides[0],
  });
}
