import type { ColumnName, ReadOptions } from "../decoding/read_options.ts";

/** Options for {@linkcode readGraph}. */
export interface GraphOptions extends ReadOptions {
  /**
   * Whether edges go one way only. The default is false, unless every edge is listed both ways and some have another
   * weight each way. Edges that the file calls undirected still go both ways.
   */
  readonly directed?: boolean;
  /** The column where edges start. */
  readonly source?: ColumnName;
  /** The column where edges end. */
  readonly target?: ColumnName;
  /** The column of weights, true for the one after the ids, or false for none. The default is one named as such. */
  readonly weight?: ColumnName | boolean;
  /** Whether the first line gives the numbers of nodes and edges. */
  readonly counts?: boolean;
  /** Whether each row is an edge, or each column, as in an `edge_index`. The default goes by the shape. */
  readonly edges?: "rows" | "columns";
  /**
   * What becomes of edges between the same two nodes. `keep`, the default, lists them all. `add` makes them one edge
   * with the sum of their weights. So does `merge`, except that edges which are only listed both ways count once, as do
   * repeats without weights outside a multigraph.
   */
  readonly parallel?: "keep" | "merge" | "add";
}

/** A graph whose nodes are numbered by ascending id. Objectives take it as it is, and ignore repeats and self-loops. */
export interface GraphFile {
  /** The id of each node. */
  readonly ids: string[];
  /** The number of nodes. */
  readonly nodeCount: number;
  /** Where each edge starts. */
  readonly sources: Int32Array;
  /** Where each edge ends. */
  readonly targets: Int32Array;
  /** The weight of each edge, or NaN where it has none. */
  readonly weights?: Float64Array;
  /** Whether edges go one way only. */
  readonly directed: boolean;
  /** How the file was read, in one line. */
  readonly summary: string;
  /** Readings that may be wrong, each with what settles it. */
  readonly warnings?: readonly string[];
}
