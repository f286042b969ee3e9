import type { Source } from "../decoding/_source.ts";
import { type Attributes, walkXml } from "../decoding/_xml.ts";
import { Document } from "./_document.ts";
import type { GraphBuilder } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** Whether an edge goes both ways, by GEXF's `type` or GraphML's `directed`. Any other word says nothing about that. */
const MUTUAL = {
  gexf: new Map([["directed", false], ["undirected", true], ["mutual", true]]),
  graphml: new Map([["true", false], ["1", false], ["false", true], ["0", true]]),
};

/** Reads GraphML or GEXF. */
export function readXmlGraph(source: Source, options: GraphOptions): GraphBuilder {
  const document = new Document(source, options);
  const weightName = typeof options.weight === "string" ? options.weight.toLowerCase() : "weight";
  const weightKeys = new Set<string | undefined>();
  /** The default of each open graph, since GraphML nests them. */
  const mutual: boolean[] = [];
  let root: string | undefined;
  let attributeClass: string | undefined;
  let inWeight = false;
  let fallback = NaN;
  let weight = NaN;
  let edge: Attributes | undefined;
  const declare = (id: string | undefined, title: string | undefined, owner: string = "all"): void => {
    inWeight = (owner === "edge" || owner === "all") && (title ?? id)?.toLowerCase() === weightName;
    if (inWeight) weightKeys.add(id);
  };
  walkXml(source, {
    open(name, attributes, line): void {
      root ??= name;
      if (root !== "graphml" && root !== "gexf") throw source.error(`<${root}> is neither GraphML nor GEXF`, line);
      if (name === "hyperedge") throw source.error("hyperedges are not supported", line);
      if (name === "graph") {
        mutual.push((attributes.edgedefault ?? attributes.defaultedgetype)?.toLowerCase() !== "directed");
      }
      if (name === "node") document.node(attributes.id, line);
      if (name === "key") declare(attributes.id, attributes["attr.name"], attributes.for);
      if (name === "attributes") attributeClass = attributes.class;
      if (name === "attribute") declare(attributes.id, attributes.title, attributeClass);
      if (name === "data") inWeight = !!edge && weightKeys.has(attributes.key);
      if (name === "attvalue" && edge && weightKeys.has(attributes.for) && options.weight !== false) {
        if (Number.isNaN(weight)) weight = document.weight(attributes.value, line);
        else if (attributes.start ?? attributes.timestamp) {
          source.warn("weights change over time; each edge's first counts");
        }
      }
      if (name !== "edge") return;
      edge = attributes;
      weight = weightName === "weight" ? document.weight(attributes.weight, line) : NaN;
    },
    close(name, text, line): void {
      if (name === "default" && inWeight) fallback = document.weight(text, line);
      if (name === "data" && inWeight) weight = document.weight(text, line);
      if (name === "graph") mutual.pop();
      if (name !== "edge" || !edge) return;
      const [words, word] = root === "gexf" ? [MUTUAL.gexf, edge.type] : [MUTUAL.graphml, edge.directed];
      const isMutual = words.get(word?.toLowerCase() ?? "") ?? mutual.at(-1) ?? true;
      document.edge(edge.source, edge.target, Number.isNaN(weight) ? fallback : weight, isMutual, line);
      edge = undefined;
    },
  });
  if (weightName !== "weight" && !weightKeys.size) throw source.error(`no edge has the attribute "${weightName}"`);
  // Gephi leaves out every weight that is 1.
  if (root === "gexf" && (document.graph.weighted || options.weight)) document.graph.fillWeights(1);
  source.notes.push(root === "gexf" ? "GEXF" : "GraphML");
  return document.finish();
}
