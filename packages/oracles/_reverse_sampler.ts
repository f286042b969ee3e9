import { InputError, type Random, type SparseMatrix } from "@submax/core";

/** For each node, 1 / log(1 − p) if all its incoming edges have the same chance p, and NaN otherwise. */
function stridesOf({ rows, starts, values }: SparseMatrix): Float64Array {
  const strides = new Float64Array(rows);
  for (let v = 0; v < rows; v++) {
    const end = starts[v + 1];
    const degree = end - starts[v];
    const chance = degree && (values.length ? values[starts[v]] : 1 / degree);
    let k = values.length ? starts[v] : end;
    while (k < end && values[k] === chance) k++;
    strides[v] = chance > 0 && k === end ? 1 / Math.log1p(-chance) : NaN;
  }
  return strides;
}

/** Replaces the weights into each node by their running sums. */
function accumulate({ rows, starts, values }: SparseMatrix): void {
  for (let v = 0; v < rows; v++) {
    let total = 0;
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      total += values[k];
      values[k] = total;
    }
    if (total > 1 + 1e-6) {
      throw new InputError(`Under linear threshold the weights into node ${v} must sum to at most 1: ${total}`);
    }
  }
}

/** Draws reverse-reachable sets: the nodes that would have activated a random node, in one random cascade. */
export class ReverseSampler {
  /** The nodes of the last sample. */
  readonly nodes: Int32Array;
  /** Nodes visited and edges tried, over all samples. */
  work = 0;
  readonly #edges: SparseMatrix;
  readonly #threshold: boolean;
  readonly #stride: Float64Array;
  readonly #seenIn: Int32Array;
  #sample = 0;

  /**
   * Row v of `edges` lists the edges into v, with their chances. `threshold` chooses linear threshold. Without it,
   * `values` may be empty, and each chance is then 1 over the row's length.
   */
  constructor(edges: SparseMatrix, threshold: boolean) {
    const { rows: n, values } = edges;
    this.#edges = threshold ? { ...edges, values: values.slice() } : edges;
    this.#threshold = threshold;
    this.nodes = new Int32Array(n);
    this.#seenIn = new Int32Array(n);
    this.#stride = threshold ? new Float64Array(n) : stridesOf(edges);
    if (threshold) accumulate(this.#edges);
  }

  /** Adds a node to the sample of this size unless it is there, and returns the new size. */
  #reach(node: number, size: number): number {
    this.work++;
    if (this.#seenIn[node] === this.#sample) return size;
    this.#seenIn[node] = this.#sample;
    this.nodes[size] = node;
    return size + 1;
  }

  /** Returns the sample's size, or −1 as soon as it meets a node marked in `seeds`. */
  draw(random: Random, seeds?: Uint8Array): number {
    const { starts, indices, values } = this.#edges, { nodes } = this, seenIn = this.#seenIn, mark = ++this.#sample;
    let size = 1;
    seenIn[nodes[0] = random.integer(nodes.length)] = mark;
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
        if (k < end) size = this.#reach(indices[k], size);
      } else if (stride <= 0) {
        // The gaps between live edges are geometric, so dead edges cost nothing.
        while ((k += Math.floor(Math.log(1 - random.uniform()) * stride)) < end) size = this.#reach(indices[k++], size);
      } else {
        this.work += (end - k) / 8;
        for (; k < end; k++) if (random.uniform() < values[k]) size = this.#reach(indices[k], size);
      }
    }
    return size;
  }
}
