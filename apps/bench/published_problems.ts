// The kinds of published instance, as problems to maximize.
import { knapsack, uniformMatroid } from "@submax/constraints";
import type { SetConstraint, SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import { facilityLocation, graphCut, kCenter, logDet, setCover } from "@submax/oracles";

export interface Instance {
  readonly objective: SetFunction;
  readonly constraint: SetConstraint;
  /** Turns a value into the figure that the literature reports. */
  figure(value: number): number;
}

export interface Cover {
  readonly sets: number[][];
  readonly weights: number[];
  readonly costs: number[];
  readonly budget: number;
}

/** Each is two nodes, counted from 0, and a length or weight. */
export type Edges = readonly (readonly number[])[];

/** Floyd and Warshall's method. Of repeated edges the last counts, as OR-Library's optima require. */
function shortestPaths(nodes: number, edges: Edges): Float64Array[] {
  const distances = range(nodes).map((i) => new Float64Array(nodes).fill(Infinity).with(i, 0));
  for (const [from, to, length] of edges) {
    if (from === to) continue;
    distances[from][to] = length;
    distances[to][from] = length;
  }
  for (const [via, onward] of distances.entries()) {
    for (const row of distances) {
      const first = row[via];
      for (let to = 0; to < nodes; to++) if (first + onward[to] < row[to]) row[to] = first + onward[to];
    }
  }
  return distances;
}

export function pMedian(nodes: number, edges: Edges, k: number): Instance {
  const distances = shortestPaths(nodes, edges);
  const longest = Math.max(...distances.map((row) => Math.max(...row)));
  if (longest === Infinity) throw new Error("the graph is not connected");
  return {
    objective: facilityLocation({ kernel: distances.map((row) => row.map((distance) => longest - distance)) }),
    constraint: uniformMatroid({ k }),
    figure: (value) => nodes * longest - value,
  };
}

export function pCenter(nodes: number, edges: Edges, k: number): Instance {
  const objective = kCenter({ distances: shortestPaths(nodes, edges) });
  return { objective, constraint: uniformMatroid({ k }), figure: (value) => objective.ceiling! - value };
}

export function budgetedCover({ sets, weights, costs, budget }: Cover): Instance {
  return { objective: setCover({ sets, weights }), constraint: knapsack({ costs, budget }), figure: (value) => value };
}

export function maxCut(nodeCount: number, edges: Edges): Instance {
  const [sources, targets, weights] = range(3).map((column) => edges.map((edge) => edge[column]));
  return {
    objective: graphCut({ graph: { nodeCount, sources, targets, weights }, penalty: 1 }),
    constraint: uniformMatroid({ k: nodeCount }),
    figure: (value) => value,
  };
}

/** With `floor` under the least eigenvalue, the covariance is `floor` (I + K) for a kernel K. */
export function maxEntropy(covariance: number[][], floor: number, k: number): Instance {
  const kernel = covariance.map((row, i) => row.map((entry, j) => entry / floor - (i === j ? 1 : 0)));
  return {
    objective: logDet({ kernel }),
    constraint: uniformMatroid({ k }),
    figure: (value) => value + k * Math.log(floor),
  };
}
