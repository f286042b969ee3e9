import { describe } from "@submax/core/internal";
import { plainNumber } from "../decoding/_cells.ts";
import type { Source } from "../decoding/_source.ts";
import { GraphBuilder } from "./_graph_builder.ts";
import type { GraphOptions } from "./graph_file.ts";

/** Checks that a document's edges join nodes that it declares. */
export class Document {
  readonly graph: GraphBuilder;
  readonly #source: Source;
  readonly #options: GraphOptions;
  readonly #declared = new Set<string>();
  readonly #unseen = new Map<string, number | undefined>();

  constructor(source: Source, options: GraphOptions) {
    this.graph = new GraphBuilder(source);
    this.#source = source;
    this.#options = options;
  }

  #id(id: unknown, line?: number): string {
    if ((typeof id === "string" && id !== "") || Number.isSafeInteger(id)) return `${id}`;
    throw this.#source.error(`expected a string or a short whole number as a node's id, found ${describe(id)}`, line);
  }

  node(id: unknown, line?: number): void {
    this.#declared.add(this.#id(id, line));
    this.graph.node(`${id}`);
  }

  /** The weight that some text spells, or NaN where there is none. igraph writes a missing one as NaN. */
  weight(text: string | undefined, line?: number): number {
    if (text === undefined || this.#options.weight === false || /^\s*(nan)?\s*$/i.test(text)) return NaN;
    const value = plainNumber(text.trim());
    if (Number.isNaN(value)) throw this.#source.error(`the weight ${describe(text)} is not a finite number`, line);
    return value;
  }

  edge(from: unknown, to: unknown, weight: number, mutual: boolean, line?: number): void {
    const a = this.#id(from, line), b = this.#id(to, line);
    for (const id of [a, b]) if (!this.#declared.has(id)) this.#unseen.set(id, line);
    this.graph.edge(a, b, weight);
    if (mutual && this.#options.directed) this.graph.edge(b, a, weight);
    this.graph.directed ||= !mutual;
  }

  finish(multigraph: boolean = false): GraphBuilder {
    this.graph.multigraph = multigraph;
    for (const [id, line] of this.#declared.size ? this.#unseen : []) {
      if (!this.#declared.has(id)) throw this.#source.error(`an edge names the undeclared node ${describe(id)}`, line);
    }
    return this.graph;
  }
}
