import { describe } from "@submax/core/internal";
import { plainNumber } from "../decoding/_cells.ts";
import { parseJson } from "../decoding/_json.ts";
import type { Source } from "../decoding/_source.ts";
import { type Attributes, walkXml } from "../decoding/_xml.ts";
import { GraphBuilder } from "./_graph_builder.ts";

/** Checks that a document's edges join nodes that it declares. */
class Document {
  readonly graph: GraphBuilder;
  readonly #source: Source;
  readonly #directed: boolean;
  readonly #declared = new Set<string>();
  readonly #unseen = new Map<string, number | undefined>();

  constructor(source: Source, directed: boolean) {
    this.graph = new GraphBuilder(source);
    this.#source = source;
    this.#directed = directed;
  }

  #id(id: unknown, line?: number): string {
    if ((typeof id === "string" && id !== "") || Number.isSafeInteger(id)) return `${id}`;
    throw this.#source.error(`expected a string or a short whole number as a node's id, found ${describe(id)}`, line);
  }

  node(id: unknown, line?: number): void {
    this.#declared.add(this.#id(id, line));
    this.graph.node(`${id}`);
  }

  edge(from: unknown, to: unknown, weight: number, mutual: boolean, line?: number): void {
    const a = this.#id(from, line), b = this.#id(to, line);
    for (const id of [a, b]) if (!this.#declared.has(id)) this.#unseen.set(id, line);
    this.graph.edge(a, b, weight);
    if (mutual && this.#directed) this.graph.edge(b, a, weight);
    this.graph.directed ||= !mutual;
  }

  finish(): GraphBuilder {
    for (const [id, line] of this.#declared.size ? this.#unseen : []) {
      if (!this.#declared.has(id)) throw this.#source.error(`an edge names the undeclared node ${describe(id)}`, line);
    }
    return this.graph;
  }
}

/** Reads GraphML or GEXF. */
export function readXmlGraph(source: Source, directed: boolean): GraphBuilder {
  const document = new Document(source, directed), weightKeys = new Set<string | undefined>();
  let root: string | undefined,
    mutual = true,
    inWeight = false,
    fallback = NaN,
    weight = NaN,
    edge: Attributes | undefined;
  const weightFrom = (text: string, line: number): number => {
    const value = plainNumber(text.trim());
    if (Number.isNaN(value)) throw source.error(`the weight ${describe(text)} is not a finite number`, line);
    return value;
  };
  walkXml(source, {
    open(name, attributes, line): void {
      root ??= name;
      if (root !== "graphml" && root !== "gexf") throw source.error(`<${root}> is neither GraphML nor GEXF`, line);
      if (name === "hyperedge") throw source.error("hyperedges are not supported", line);
      if (name === "graph") mutual = (attributes.edgedefault ?? attributes.defaultedgetype) !== "directed";
      if (name === "node") document.node(attributes.id, line);
      if (name === "key") inWeight = attributes.for !== "node" && /^weight$/i.test(attributes["attr.name"] ?? "");
      if (name === "key" && inWeight) weightKeys.add(attributes.id);
      if (name === "data") inWeight = !!edge && weightKeys.has(attributes.key);
      if (name !== "edge") return;
      edge = attributes;
      weight = attributes.weight === undefined ? fallback : weightFrom(attributes.weight, line);
    },
    close(name, text, line): void {
      if (name === "default" && inWeight) fallback = weightFrom(text, line);
      if (name === "data" && inWeight) weight = weightFrom(text, line);
      if (name !== "edge" || !edge) return;
      const own = edge.directed ?? edge.type;
      document.edge(edge.source, edge.target, weight, own ? own !== "true" && own !== "directed" : mutual, line);
      edge = undefined;
    },
  });
  source.notes.push(root === "gexf" ? "GEXF" : "GraphML");
  return document.finish();
}

type Fields = Record<string, unknown>;

/** Reads graphology's JSON, or networkx's node-link JSON. */
export function readJsonGraph(source: Source, directed: boolean): GraphBuilder {
  const fields = (value: unknown): Fields => typeof value === "object" && value !== null ? value as Fields : {};
  const json = fields(parseJson(source)), { nodes = [] } = json, edges = json.edges ?? json.links;
  if (!Array.isArray(nodes) || !Array.isArray(edges)) {
    throw source.error('a JSON graph needs the arrays "nodes" and "edges"');
  }
  const document = new Document(source, directed),
    mutual = fields(json.options).type === "undirected" || json.directed === false;
  for (const node of nodes) document.node(fields(node).key ?? fields(node).id);
  for (const edge of edges.map(fields)) {
    const weight = fields(edge.attributes).weight ?? edge.weight ?? NaN;
    if (typeof weight !== "number") throw source.error(`the weight ${describe(weight)} is not a number`);
    document.edge(edge.source, edge.target, weight, mutual || edge.undirected === true);
  }
  source.notes.push("JSON");
  return document.finish();
}
