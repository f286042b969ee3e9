import { sortIds } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";

/** The number that an id spells in the usual way, or −1. */
export function wholeNumber(id: string): number {
  if (id.length === 0 || id.length > 15 || (id.length > 1 && id[0] === "0")) return -1;
  let value = 0;
  for (let k = 0; k < id.length; k++) {
    const digit = id.charCodeAt(k) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

/** A `Map` holds no more. */
const MAX_NAMES = 16e6;

/** Collects nodes and edges. Ids that are whole numbers stay numbers, which keeps huge graphs out of hash tables. */
export class GraphBuilder {
  /** The other ids. The k-th has the code −1 − k. */
  readonly names = new Map<string, number>();
  edges = 0;
  weighted = false;
  /** What the file itself says, if anything. */
  directed?: boolean;
  /** Whether the file says that edges may be parallel, so that a repeat is another edge. */
  multigraph = false;
  readonly #source: Source;
  readonly #nodes: number[] = [];
  #ends: Float64Array;
  #weights = new Float64Array(0);

  constructor(source: Source, expectedEdges: number = 1024) {
    this.#source = source;
    this.#ends = new Float64Array(2 * expectedEdges);
  }

  #code(id: string): number {
    const whole = wholeNumber(id);
    if (whole >= 0) return whole;
    if (this.names.size >= MAX_NAMES) throw this.#source.error(`it is over the limit of ${MAX_NAMES} named nodes`);
    return this.names.get(id) ?? -this.names.set(id, -1 - this.names.size).size;
  }

  node(id: string): void {
    this.#nodes.push(this.#code(id));
  }

  edge(from: string, to: string, weight: number = NaN): void {
    const grown = (full: Float64Array, size: number): Float64Array<ArrayBuffer> => {
      const larger = new Float64Array(size).fill(NaN, full.length);
      return larger.set(full), larger;
    };
    if (2 * this.edges === this.#ends.length) this.#ends = grown(this.#ends, 2 * this.#ends.length + 2);
    this.#ends[2 * this.edges] = this.#code(from);
    this.#ends[2 * this.edges + 1] = this.#code(to);
    if (weight === weight) this.weighted = true;
    if (this.weighted && this.edges >= this.#weights.length) {
      this.#weights = grown(this.#weights, this.#ends.length / 2);
    }
    if (this.weighted) this.#weights[this.edges] = weight;
    this.edges++;
  }

  /** Gives `weight` to each edge that has none. */
  fillWeights(weight: number): void {
    if (!this.weighted) this.#weights = new Float64Array(this.edges).fill(NaN);
    this.#weights = this.#weights.map((own) => Number.isNaN(own) ? weight : own);
    this.weighted = true;
  }

  /** Whether the first edge, and no other, joins two names that appear nowhere else. A header would look so. */
  firstEdgeStandsAlone(): boolean {
    const ends = this.#ends, uses = new Int32Array(this.names.size);
    for (let k = 0; k < 2 * this.edges; k++) if (ends[k] < 0) uses[-1 - ends[k]]++;
    const alone = (e: number): boolean => uses[-1 - ends[2 * e]] === 1 && uses[-1 - ends[2 * e + 1]] === 1;
    for (let e = 1; e < this.edges; e++) if (alone(e)) return false;
    return alone(0);
  }

  /** Makes the last `count` edges the first. */
  moveToFront(count: number): void {
    for (const [list, each] of [[this.#ends, 2], [this.#weights, +this.weighted]] as const) {
      const rest = each * (this.edges - count), last = list.slice(rest, each * this.edges);
      list.copyWithin(last.length, 0, rest).set(last);
    }
  }

  /** Numbers the nodes by ascending id. */
  build(): { ids: string[]; sources: Int32Array; targets: Int32Array; weights?: Float64Array } {
    const ends = this.#ends.subarray(0, 2 * this.edges), lists = [ends, this.#nodes];
    let largest = -1, ids: string[], number: (code: number) => number;
    for (const codes of lists) for (let k = 0; k < codes.length; k++) largest = Math.max(largest, codes[k]);
    if (!this.names.size && largest < 4 * (ends.length + this.#nodes.length) + 1e5) {
      const table = new Int32Array(largest + 1);
      for (const codes of lists) for (let k = 0; k < codes.length; k++) table[codes[k]] = 1;
      ids = [];
      for (let code = 0; code <= largest; code++) if (table[code]) table[code] = ids.push(`${code}`) - 1;
      // Without gaps, each id is its own number.
      number = ids.length === table.length ? (code) => code : (code) => table[code];
    } else {
      const places = new Map<number, number>();
      for (const codes of lists) {
        for (const code of codes) {
          if (code >= 0 && places.set(code, 0).size > MAX_NAMES) throw this.#source.error("it has too many sparse ids");
        }
      }
      ids = sortIds([...[...places.keys()].map(String), ...this.names.keys()]);
      const named = new Int32Array(this.names.size);
      ids.forEach((id, i) => this.names.has(id) ? named[-1 - this.names.get(id)!] = i : places.set(+id, i));
      number = (code) => code < 0 ? named[-1 - code] : places.get(code)!;
    }
    if (ids.length > LIMITS.rows) throw this.#source.error(`it is over the limit of ${LIMITS.rows} nodes`);
    const sources = new Int32Array(this.edges), targets = new Int32Array(this.edges);
    for (let e = 0; e < this.edges; e++) sources[e] = number(ends[2 * e]), targets[e] = number(ends[2 * e + 1]);
    return { ids, sources, targets, weights: this.weighted ? this.#weights.subarray(0, this.edges) : undefined };
  }
}
