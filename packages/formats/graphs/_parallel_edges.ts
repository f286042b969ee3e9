import { describe } from "@submax/core/internal";
import { rowMajorOrder } from "../arrays/_compress.ts";
import type { Source } from "../decoding/_source.ts";
import type { GraphFile, GraphOptions } from "./graph_file.ts";

type Edges = Pick<GraphFile, "sources" | "targets" | "weights">;
type Listed = Edges & Pick<GraphFile, "ids">;

/** The two directions of an edge may differ by the rounding of a float32. */
const SAME_WEIGHT = 1e-6;

/** An edge's first listing, and the total weight that is listed up and down the nodes' order, or NaN if none is. */
type Visit = (edge: number, up: number, down: number, listings: number) => void;

/** Gives a walk over the pairs of nodes that edges join. Without `adding`, the first weight each way stands for all. */
function pairsOf(
  { ids, sources, targets, weights }: Listed,
  directed: boolean,
  adding: boolean = true,
): (visit: Visit) => void {
  const lows = directed ? sources : sources.map((node, e) => Math.min(node, targets[e]));
  const highs = directed ? targets : sources.map((node, e) => Math.max(node, targets[e]));
  const order = rowMajorOrder(ids.length, ids.length, lows, highs);
  const join = (total: number, weight: number): number => Number.isNaN(total) ? weight : total + (adding ? weight : 0);
  return (visit) => {
    for (let k = 0; k < order.length;) {
      const start = k;
      const first = order[k];
      let up = NaN;
      let down = NaN;
      for (; k < order.length && lows[order[k]] === lows[first] && highs[order[k]] === highs[first]; k++) {
        const own = weights?.[order[k]] ?? NaN;
        const weight = Number.isNaN(own) ? 1 : own;
        if (sources[order[k]] === lows[first]) up = join(up, weight);
        else down = join(down, weight);
      }
      visit(first, up, down, k - start);
    }
  };
}

/**
 * Whether the weights show a direction that the options leave open. They do if every edge is listed both ways, and some
 * differ. Where only some are listed so, the others may hold one way or both.
 */
export function showsDirection(source: Source, graph: Listed, undirected: boolean, options: GraphOptions): boolean {
  const { ids, sources, targets, weights } = graph;
  if (!weights || options.directed || options.parallel) return false;
  let uneven: number | undefined;
  let oneWay = false;
  pairsOf(graph, false, false)((edge, up, down) => {
    if (sources[edge] === targets[edge]) return;
    oneWay ||= Number.isNaN(up + down);
    if (Math.abs(up - down) > SAME_WEIGHT * Math.abs(up)) uneven ??= edge;
  });
  if (uneven === undefined) return false;
  const found = `${describe(ids[sources[uneven]])} and ${describe(ids[targets[uneven]])} have another weight each way`;
  const open = options.directed === undefined && !undirected;
  if (open && !oneWay) return source.notes.push(found), true;
  if (open && options.weight) {
    throw source.error(`${found}; give directed as true to use both, or as false to take the first`);
  }
  source.warn(`${found}, and the first counts; give directed as true to use both, or set parallel to "keep"`);
  return false;
}

/** Makes one edge of all that join the same two nodes, as `parallel` asks. Gives nothing if they stay as they are. */
export function mergeParallel(
  source: Source,
  graph: Listed,
  multigraph: boolean,
  options: GraphOptions,
): Edges | undefined {
  const { parallel = "keep", directed = false } = options;
  if (parallel === "keep") return undefined;
  const { ids, sources, targets } = graph;
  const forEachPair = pairsOf(graph, directed);
  // One edge of each kind, if there is any.
  const found: { oneWay?: number; mirrored?: number; uneven?: number; repeated?: number } = {};
  forEachPair((edge, up, down, listings) => {
    if (sources[edge] === targets[edge]) return;
    const isOneWay = Number.isNaN(up + down);
    if (isOneWay) found.oneWay ??= edge;
    else if (Math.abs(up - down) <= SAME_WEIGHT * Math.abs(up)) found.mirrored ??= edge;
    else found.uneven ??= edge;
    if (listings > (isOneWay ? 1 : 2)) found.repeated ??= edge;
  });
  if ((found.mirrored ?? found.uneven ?? found.repeated) === undefined) return undefined;
  const warn = (edge: number | undefined, what: string): void => {
    if (edge === undefined || parallel === "add") return;
    source.warn(`some edges, such as ${describe(ids[sources[edge]])} to ${describe(ids[targets[edge]])}, ${what}`);
  };
  if (parallel === "merge" && !graph.weights && !multigraph) {
    warn(found.repeated, 'are repeated without weights, and count once; to count each, set parallel to "add"');
    return undefined;
  }
  const isListedTwice = parallel === "merge" && found.uneven === undefined &&
    !(multigraph && found.oneWay !== undefined);
  if (isListedTwice && found.oneWay !== undefined) {
    warn(found.mirrored, 'are listed both ways with one weight, and count once; to add them, set parallel to "add"');
  }
  if (!multigraph) {
    warn(
      found.uneven,
      'have another weight each way, so both ways are added; to take the first, set parallel to "keep"',
    );
  }
  const firsts: number[] = [];
  const totals: number[] = [];
  forEachPair((edge, up, down) => {
    firsts.push(edge);
    totals.push(Number.isNaN(up) ? down : Number.isNaN(down) || isListedTwice ? up : up + down);
  });
  if (!totals.every(Number.isFinite)) throw source.error("the weights of parallel edges add up to infinity");
  if (isListedTwice && found.mirrored !== undefined) source.notes.push("an edge listed both ways counts once");
  if (!isListedTwice || found.repeated !== undefined) source.notes.push("the weights of parallel edges are added");
  return {
    sources: Int32Array.from(firsts, (edge) => sources[edge]),
    targets: Int32Array.from(firsts, (edge) => targets[edge]),
    weights: Float64Array.from(totals),
  };
}
