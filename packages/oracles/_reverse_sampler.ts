import { InputError, type Random, type SparseMatrix } from "@submax/core";

/** Draws reverse-reachable sets: the nodes that would have activated a random node, in one random cascade. */
export class ReverseSampler {
  /** The nodes of the last sample. */
  readonly nodes: Int32Array;
  /** Nodes visited and edges tried, over all samples. */
  work = 0;
  readonly #edges: SparseMatrix;
  readonly #threshold: boolean;
  /** For each node, 1 / log(1 − p) if all its incoming edges have the same chance p, and NaN otherwise. */
  readonly #stride: Float64Array;
  readonly #seenIn: Int32Array;
  #sample = 0;

  /** Row v of `edges` lists the edges into v, with their chances. `threshold` chooses linear threshold. */
  constructor(edges: SparseMatrix, threshold: boolean) {
    const { rows: n, starts, values } = edges;
    this.#edges = threshold ? { ...edges, values: values.slice() } : edges;
    this.#threshold = threshold;
    this.nodes = new Int32Array(n);
    this.#seenIn = new Int32Array(n);
    this.#stride = new Float64Array(n).map((_, v) => {
      const row = this.#edges.values.subarray(starts[v], starts[v + 1]);
      if (!threshold) return row[0] > 0 && row.every((p) => p === row[0]) ? 1 / Math.log1p(-row[0]) : NaN;
      for (let k = 1; k < row.length; k++) row[k] += row[k - 1];
      if (!(row.at(-1)! > 1 + 1e-6)) return NaN;
      throw new InputError(`Under linear threshold the weights into node ${v} must sum to at most 1: ${row.at(-1)}`);
    });
  }

  /** Returns the sample's size, or −1 as soon as it meets a node marked in `seeds`. */
  draw(random: Random, seeds?: Uint8Array): number {
    const { starts, indices, values } = this.#edges, { nodes } = this, seenIn = this.#seenIn, mark = ++this.#sample;
    let size = 1;
    seenIn[nodes[0] = random.integer(nodes.length)] = mark;
    const reach = (node: number): void => {
      if (seenIn[node] !== mark) seenIn[nodes[size++] = node] = mark;
      this.work++;
    };
    for (let at = 0; at < size; at++) {
      const node = nodes[at], end = starts[node + 1], stride = this.#stride[node];
      let k = starts[node];
      this.work++;
      if (seeds?.[node]) return -1;
      if (this.#threshold) {
        // One edge at most is live, and the values are cumulative.
        const draw = random.uniform();
        for (let high = end; k < high;) {
          const middle = k + high >>> 1;
          if (values[middle] <= draw) k = middle + 1;
          else high = middle;
        }
        if (k < end) reach(indices[k]);
      } else if (stride <= 0) {
        // The gaps between live edges are geometric, so dead edges cost nothing.
        while ((k += Math.floor(Math.log(1 - random.uniform()) * stride)) < end) reach(indices[k++]);
      } else {
        this.work += (end - k) / 8;
        for (; k < end; k++) if (random.uniform() < values[k]) reach(indices[k]);
      }
    }
    return size;
  }
}
