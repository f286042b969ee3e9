import { describe } from "@submax/core/internal";
import { parseJson } from "../decoding/_json.ts";
import type { Source } from "../decoding/_source.ts";
import { Document } from "./_document.ts";
import { fromEdgeIndex, isByColumn, weightName } from "./_edge_index.ts";
import type { GraphBuilder } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

type Fields = Record<string, unknown>;

const fields = (value: unknown): Fields => typeof value === "object" && value !== null ? value as Fields : {};
const cellOf = (value: unknown): string => typeof value === "object" ? "null" : `${value}`;

function readEdgeIndex(source: Source, json: Fields, options: GraphOptions): GraphBuilder {
  const rows = json.edge_index;
  if (!Array.isArray(rows) || !rows.every((row) => Array.isArray(row) && row.length === rows[0].length)) {
    throw source.error("edge_index must be two lists of one length");
  }
  const byColumn = isByColumn(source, [rows.length, rows[0]?.length ?? 0], options);
  const name = weightName(source, (key) => Array.isArray(json[key]), options);
  return fromEdgeIndex(source, {
    count: byColumn ? rows[0].length : rows.length,
    end: (side, edge) => cellOf(byColumn ? rows[side][edge] : rows[edge][side]),
    weights: name === undefined ? undefined : (json[name] as unknown[]).flat().map(cellOf),
    nodes: typeof json.num_nodes === "number" ? json.num_nodes : Array.isArray(json.x) ? json.x.length : undefined,
  });
}

/** Reads graphology's JSON, networkx's node-link JSON, or an object with an edge_index. */
export function readJsonGraph(source: Source, options: GraphOptions): GraphBuilder {
  const json = fields(parseJson(source));
  source.notes.push("JSON");
  const { nodes = [] } = json;
  const edges = json.edges ?? json.links;
  if (edges === undefined && "edge_index" in json) return readEdgeIndex(source, json, options);
  if (!Array.isArray(nodes) || !Array.isArray(edges)) {
    throw source.error('a JSON graph needs the arrays "nodes" and "edges", or "edge_index"');
  }
  const document = new Document(source, options);
  const mutual = fields(json.options).type === "undirected" || json.directed === false;
  for (const node of nodes) document.node(fields(node).key ?? fields(node).id);
  for (const edge of edges.map(fields)) {
    const weight = options.weight === false ? NaN : fields(edge.attributes).weight ?? edge.weight ?? NaN;
    if (typeof weight !== "number") throw source.error(`the weight ${describe(weight)} is not a number`);
    document.edge(edge.source, edge.target, weight, mutual || edge.undirected === true);
  }
  return document.finish(json.multigraph === true || fields(json.options).multi === true);
}
