import type { Source } from "../decoding/_source.ts";

/** How much of a file's start tells its format. */
const OPENING = { lines: 30, characters: 1000, comments: 20_000 };

/** DIMACS's line `p edge 8 5`. An edge list could start so too, so the problem is a known one or its edges follow. */
const DIMACS = [
  /^(c.*\n)*p\s+(edges?|col|clq|sp|max|min|asn|mat|tw|td|ds|cep)\s+\d+\s+\d+(\n|$)/,
  /^p\s+[a-z]+\s+\d+\s+\d+\n[aen]\s+\d+\s+\d/,
];
const GML = /^(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[/i;

/** Formats that are not read, by how they start. */
const FOREIGN: [start: RegExp, name: string][] = [
  [/^\*(vertices|network|arcs|edges)\b/i, "Pajek"],
  [/^(\/\*[^]*?\*\/\s*)?(strict\s+)?(di)?graph(\s+("[^"]*"|[\w.]+))?\s*\{(?!['}])/i, "DOT"],
  [/^```/, "Markdown"],
  [/^LEDA\.GRAPH/, "LEDA"],
  [/^dl[\s,]+n\s*=/i, "UCINET's DL"],
  [/^\(tlp\s/, "Tulip"],
  [/^nodedef>/, "GDF"],
  [/^(33D32945|section\s+(comment|graph)\n)/i, "SteinLib"],
  [/^NAME\s*:[^]*\nDIMENSION\s*:/, "TSPLIB"],
  [/^(>>(graph6|sparse6)<<|:?[?-~]+$)/, "graph6"],
  [/^p\s+w?cnf\s+\d/, "a DIMACS formula"],
  [/^(\S+ 0\n)*\S+ [1-9]\d*\n\S+ \{('.*)?\}(\n|$)/, "networkx's multiline adjacency list"],
];

/** The first lines that are neither blank nor comments. */
function opening(source: Source): { text: string; line: number } {
  const kept: string[] = [];
  let first = 1;
  let line = 0;
  for (const lines of source.lines()) {
    for (const whole of lines) {
      const text = whole.trim().slice(0, OPENING.characters);
      if (++line <= (source.options.skip ?? 0) || /^([#%]|\/\/|c(\s|$)|$)/.test(text)) continue;
      if (kept.push(text) === 1) first = line;
      if (kept.length === OPENING.lines) return { text: kept.join("\n"), line: first };
    }
    // A list of edges that all start at a node named c need not be read to its end.
    if (line > OPENING.comments) break;
  }
  return { text: kept.join("\n"), line: first };
}

/** Tells the text formats that announce themselves, and refuses those of them that are not read. */
export function textFormat(source: Source): "DIMACS" | "GML" | undefined {
  const { text, line } = opening(source);
  if (DIMACS.some((start) => start.test(text))) return "DIMACS";
  if (GML.test(text)) return "GML";
  const name = FOREIGN.find(([start]) => start.test(text))?.[1];
  if (name) throw source.error(`this looks like ${name}, which is not read; save it as an edge list or GraphML`, line);
  return undefined;
}
