import { describe } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";
import { Document } from "./_document.ts";
import { type GmlList, gmlLists } from "./_gml_syntax.ts";
import type { GraphBuilder } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** What each id is called. networkx keeps a node's own name in `label`, and igraph in `name`. */
function namesOf(source: Source, nodes: GmlList[]): Map<string, string> {
  const isComplete = (key: string): boolean =>
    new Set(nodes.map(({ values }) => values.get(key)).filter(Boolean)).size === nodes.length;
  const key = ["label", "name"].find(isComplete);
  if (key && nodes.length) source.notes.push(`nodes are named by ${key}`);
  else if (nodes.some(({ values }) => values.get("label"))) {
    source.warn("some labels are missing or repeated, so nodes are named by id");
  }
  const names = new Map<string, string>();
  for (const { values, line } of nodes) {
    const id = values.get("id");
    if (!id) throw source.error("this node has no id", line);
    if (names.has(id)) throw source.error(`the id ${describe(id)} is given twice`, line);
    names.set(id, key ? values.get(key)! : id);
  }
  return names;
}

/** The key of the weights. Older files have them as `value`, which others use for anything. */
function weightKey(source: Source, edges: GmlList[], wanted: GraphOptions["weight"]): string {
  const isUsed = (key: string): boolean => edges.some(({ values }) => values.has(key));
  if (typeof wanted === "string") {
    if (!isUsed(wanted.toLowerCase())) throw source.error(`no edge has the attribute ${describe(wanted)}`);
    return wanted.toLowerCase();
  }
  if (wanted === false || isUsed("weight") || !isUsed("value")) return "weight";
  if (!wanted) source.warn('each edge\'s value is left out; if it is the weight, set weight to "value"');
  return wanted ? "value" : "weight";
}

/** Reads GML. */
export function readGml(source: Source, options: GraphOptions): GraphBuilder {
  const nodes: GmlList[] = [];
  const edges: GmlList[] = [];
  const graphs: GmlList[] = [];
  for (const list of gmlLists(source)) {
    if (list.path === "graph.node") nodes.push(list);
    if (list.path === "graph.edge") edges.push(list);
    if (list.path === "graph") graphs.push(list);
  }
  if (graphs.length !== 1) throw source.error(`expected one graph, found ${graphs.length}`, graphs[1]?.line);
  source.notes.push("GML");
  const isSet = (key: string): boolean => /^(1|true)$/i.test(graphs[0].values.get(key) ?? "");
  const mutual = !isSet("directed");
  const names = namesOf(source, nodes);
  const key = weightKey(source, edges, options.weight);
  const document = new Document(source, options);
  for (const name of names.values()) document.node(name);
  for (const { values, line } of edges) {
    const [from, to] = ["source", "target"].map((end) => {
      const id = values.get(end);
      if (id === undefined) throw source.error(`this edge has no ${end}`, line);
      if (names.size && !names.has(id)) throw source.error(`an edge names the undeclared node ${describe(id)}`, line);
      return names.get(id) ?? id;
    });
    document.edge(from, to, document.weight(values.get(key), line), mutual, line);
  }
  return document.finish(isSet("multigraph"));
}
