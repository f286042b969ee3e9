import type { Matroid } from "@submax/core";
import { checkLength, checkList, range } from "@submax/core/internal";
import { tracked } from "./_tracked.ts";

/** Options for {@linkcode graphicMatroid}. */
export interface GraphicMatroidOptions {
  /** The two ends of each element. Direction is ignored, and a self-loop is never independent. */
  readonly edges: readonly (readonly (number | string)[])[];
}

/**
 * The sets of edges that contain no cycle.
 *
 * @example
 * ```ts
 * import { graphicMatroid } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const forests = graphicMatroid({ edges: [["a", "b"], ["b", "c"], ["c", "a"]] });
 * assert.equal(forests.isIndependent([0, 1, 2]), false);
 * ```
 *
 * @param options The edges.
 */
export function graphicMatroid(options: GraphicMatroidOptions): Matroid {
  const nodes = new Map<string, number>();
  const ends = Array.from(checkList("edges", options.edges), (edge, e) => {
    checkLength(`edges[${e}]`, checkList(`edges[${e}]`, edge).length, 2);
    return edge.map((node) => nodes.get(`${node}`) ?? nodes.set(`${node}`, nodes.size).size - 1);
  });
  return tracked(ends.length, () => {
    const chosen = new Set<number>();
    let parent: number[] | undefined;
    const root = (forest: number[], node: number): number => {
      while (forest[node] !== node) node = forest[node] = forest[forest[node]];
      return node;
    };
    const join = (forest: number[], edge: number): void => {
      forest[root(forest, ends[edge][0])] = root(forest, ends[edge][1]);
    };
    return {
      canAdd(edge: number): boolean {
        // Union-find cannot split, so it is rebuilt after a removal.
        if (!parent) {
          parent = range(nodes.size);
          for (const kept of chosen) join(parent, kept);
        }
        return root(parent, ends[edge][0]) !== root(parent, ends[edge][1]);
      },
      add(edge: number): void {
        chosen.add(edge);
        if (parent) join(parent, edge);
      },
      remove(edge: number): void {
        chosen.delete(edge);
        parent = undefined;
      },
    };
  });
}
