/** The part of a graphology graph that submax reads. */
export interface GraphologyGraph {
  /** The node keys. */
  nodes(): string[];
  /** Visits each edge. */
  forEachEdge(
    visit: (
      edge: string,
      attributes: Record<string, unknown>,
      source: string,
      target: string,
      sourceAttributes: unknown,
      targetAttributes: unknown,
      undirected: boolean,
    ) => void,
  ): void;
}

/** A graph as plain arrays, which suits millions of edges. Nodes are numbered from 0. */
export interface EdgeList {
  /** The number of nodes. */
  readonly nodeCount: number;
  /** Where each edge starts. */
  readonly sources: ArrayLike<number>;
  /** Where each edge ends. */
  readonly targets: ArrayLike<number>;
  /** The weight of each edge. */
  readonly weights?: ArrayLike<number>;
  /** Whether edges go one way only. The default is false. */
  readonly directed?: boolean;
}

/** A graphology graph, whose nodes are numbered by ascending key (as numbers when all are numbers), or an edge list. */
export type Graph = GraphologyGraph | EdgeList;
