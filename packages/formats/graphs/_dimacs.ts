import { describe } from "@submax/core/internal";
import { plainNumber } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { wordsOf } from "../decoding/_words.ts";
import { GraphBuilder, wholeNumber } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** Lines about nodes, their places and the generator's parameters. */
const ASIDE = /^[ndvx]$/;

/** Reads DIMACS's `p`, `e` and `a` lines, and PACE's variant, whose edges have no letter. Nodes count from 1. */
export function readDimacs(source: Source, options: GraphOptions): GraphBuilder {
  const graph = new GraphBuilder(source);
  const lines = wordsOf(source, /^\s*([c#%]|$)/, options.skip);
  const problem: Line | undefined = lines.next().value;
  if (problem?.cells[0] !== "p") throw source.error("expected DIMACS's line p", problem?.line);
  const [nodes, declared] = problem.cells.slice(2).map(Number);
  // A minimum-cost flow has a floor, a capacity and a cost on each arc.
  const isFlow = problem.cells[1] === "min";
  if (isFlow && options.weight !== false) {
    throw source.error("the arcs of a minimum-cost flow have no single weight; set weight to false", problem.line);
  }
  let listed = 0;
  let aside = 0;
  for (const { line, cells } of lines) {
    if (ASIDE.test(cells[0])) {
      aside++;
      continue;
    }
    const isArc = cells[0] === "a";
    const [from, to, weight, extra] = isArc || cells[0] === "e" ? cells.slice(1) : cells;
    const ends = [wholeNumber(from ?? ""), wholeNumber(to ?? "")];
    if (ends.includes(-1) || (extra !== undefined && !isFlow)) {
      throw source.error(`expected a DIMACS edge such as "e 1 2", found ${describe(cells.join(" "))}`, line);
    }
    const outside = ends.find((end) => end < 1 || end > nodes);
    if (outside !== undefined) throw source.error(`${outside} is outside the ${nodes} nodes, counted from 1`, line);
    const weighted = weight !== undefined && options.weight !== false;
    const value = weighted ? plainNumber(weight) : NaN;
    if (weighted && Number.isNaN(value)) {
      throw source.error(`the weight ${describe(weight)} is not a finite number`, line);
    }
    graph.edge(from, to, value);
    if (!isArc && options.directed) graph.edge(to, from, value);
    graph.directed ||= isArc;
    listed++;
  }
  // Published files count an edge once and list it both ways, or the reverse.
  if (listed !== declared && listed !== 2 * declared && options.counts !== false) {
    const mismatch = `it declares ${declared} edges, but holds ${listed}`;
    if (listed > declared || 2 * listed === declared) source.warn(mismatch, problem.line);
    else throw source.error(`${mismatch}; if it is whole, set counts to false`, problem.line);
  }
  source.checkDeclared("nodes", nodes, listed, problem.line);
  for (let id = 1; id <= nodes; id++) graph.node(`${id}`);
  source.notes.push("DIMACS", ...aside ? [`left out: ${aside} lines that are not edges`] : []);
  return graph;
}
