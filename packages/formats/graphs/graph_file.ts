import type { ColumnName, ReadOptions } from "../decoding/read_options.ts";

/** Options for {@linkcode readGraph}. */
export interface GraphOptions extends ReadOptions {
  /** Whether edges go one way only. The default is false. Edges that the file calls undirected still go both ways. */
  readonly directed?: boolean;
  /** The column where edges start. */
  readonly source?: ColumnName;
  /** The column where edges end. */
  readonly target?: ColumnName;
  /** The column of weights, true for the one after the ids, or false for none. The default is one named as such. */
  readonly weight?: ColumnName | boolean;
  /** Whether the first line gives the numbers of nodes and edges. */
  readonly counts?: boolean;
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
