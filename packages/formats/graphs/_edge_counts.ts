import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { type GraphBuilder, wholeNumber } from "./_graph_builder.ts";

/** Takes a first line of "n", "n m" or "n n m" for counts if the rest bears that out. Returns whether it did. */
export function takeCounts(source: Source, graph: GraphBuilder, first: Line, lines: number, given?: boolean): boolean {
  const numbers = first.cells.map(wholeNumber), [n] = numbers, m = numbers.length > 1 ? numbers.at(-1)! : lines;
  const agrees = m === lines || 2 * m === lines;
  if (given && numbers.includes(-1)) {
    throw source.error("counts is set, but this line does not hold counts", first.line);
  }
  if (!given && (numbers.includes(-1) || numbers.length > 3 || (numbers.length === 3 && numbers[1] !== n) || !lines)) {
    return false;
  }
  // Counting the nodes is dear, and a line that says it has few cannot be about a long list.
  if (!given && !agrees && (m < lines / 2 || m > 2 * lines + 2 || m <= n)) return false;
  const { ids } = graph.build(),
    last = wholeNumber(ids.at(-1) ?? "0"),
    fits = !graph.names.size && last <= n - +(ids[0] === "0");
  const isEdge = numbers.length === 2 && first.cells.every((id) => ids.includes(id));
  if (!given) {
    if (n < ids.length || (n > ids.length && !fits)) return false;
    if (!agrees && (n > ids.length || ids.includes(`${m}`) || lines < 10)) return false;
    if (!agrees || (n > ids.length && (isEdge || numbers.length === 1))) {
      const doubt = `this may count ${n} nodes${numbers.length > 1 ? ` and ${m} edges` : ""}, or be part of the graph`;
      throw source.error(
        `${doubt} (${ids.length} nodes and ${lines} edges follow); set counts to true or false`,
        first.line,
      );
    }
  }
  source.checkDeclared("nodes", n, lines, first.line);
  if (n > ids.length && fits) { for (let id = +(ids[0] !== "0"), end = id + n; id < end; id++) graph.node(`${id}`); }
  source.warn(`line ${first.line} holds counts; if it is an edge, set counts to false`);
  return true;
}
