// Exact farthest-first traversals: with a k-d tree in few dimensions, and otherwise by lazy evaluation.
import type { Traversal } from "@submax/core";
import type { Batches } from "../bits/_bit_batches.ts";
import type { Distances } from "../similarity/_distances.ts";
import { pointAt, type PointTree, ROUNDING, treeOf } from "./_point_tree.ts";

type Measured = Pick<Distances, "customers" | "cost" | "at" | "straight" | "batches">;

/** The key of a row that cannot be the farthest. */
const OUT = -1;
/** The steps of moving a row down the heap, roughly. */
const WORK_PER_SIFT = 40;

function oneByOne({ at, cost }: Measured): Batches {
  const sites: number[] = [];
  return { size: 1, cost, add: (site) => void sites.push(site), nearest: (row, batch) => at(sites[batch], row) };
}

/** A row is compared with the newer picks only while it could still be the farthest. */
class LazyTraversal implements Traversal {
  work = 0;
  readonly #batches: Batches;
  #picks = 0;
  /** How many of the picks each row has been compared with, or OUT. */
  readonly #compared: Int32Array;
  /** A heap of the rows, by their least distance so far, which is in `#keys` at the same place. */
  readonly #heap: Int32Array;
  readonly #keys: Float64Array;

  constructor(distances: Measured, from?: Float64Array) {
    const { customers } = distances;
    this.#batches = distances.batches?.() ?? oneByOne(distances);
    this.#compared = new Int32Array(customers);
    this.#heap = new Int32Array(customers).map((_, row) => row);
    this.#keys = from?.slice() ?? new Float64Array(customers).fill(Infinity);
    for (let place = (customers >> 1) - 1; from && place >= 0; place--) this.#sink(place, this.#keys[place]);
  }

  #sink(place: number, key: number): void {
    const heap = this.#heap;
    const keys = this.#keys;
    const row = heap[place];
    for (let child = 2 * place + 1; child < keys.length; child = 2 * place + 1) {
      if (child + 1 < keys.length && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= key) break;
      heap[place] = heap[child];
      keys[place] = keys[child];
      place = child;
    }
    heap[place] = row;
    keys[place] = key;
    this.work += WORK_PER_SIFT;
  }

  add(site: number): void {
    this.#batches.add(site);
    this.#picks++;
  }

  ruleOut(row: number): void {
    this.#compared[row] = OUT;
  }

  farthest(): ReturnType<Traversal["farthest"]> {
    const { size, cost, nearest } = this.#batches;
    const picks = this.#picks;
    const keys = this.#keys;
    while (keys[0] > OUT) {
      const row = this.#heap[0];
      const before = this.#compared[row];
      if (before === picks) return { row, distance: keys[0] };
      if (before === OUT) {
        this.#sink(0, OUT);
        continue;
      }
      const rival = Math.max(keys[1] ?? OUT, keys[2] ?? OUT);
      let distance = keys[0];
      const first = Math.floor(before / size);
      let batch = first;
      while (batch * size < picks && distance >= rival) distance = Math.min(distance, nearest(row, batch++));
      this.work += (batch - first) * cost;
      this.#compared[row] = Math.min(picks, batch * size);
      this.#sink(0, distance);
    }
    return undefined;
  }

  contenders(count: number): number[] {
    const compared = this.#compared;
    const least = Math.max(0, compared.slice().sort().at(-count) ?? 0);
    // The heap's order puts the farther ones first among equals.
    const rows = Array.from(this.#heap.filter((row) => compared[row] >= least));
    this.work += WORK_PER_SIFT * compared.length;
    return rows.sort((a, b) => compared[b] - compared[a]).slice(0, count);
  }
}

/** A new pick visits only the boxes that hold a row which it may be the nearest to. */
class TreeTraversal implements Traversal {
  work = 0;
  readonly #distances: Measured;
  readonly #tree: PointTree;
  readonly #placeOf: Int32Array;
  /** By place: a pick must be within the root of this, in a straight line, to be the nearest. */
  readonly #squares: Float64Array;
  /** By place: what ranks the rows. Without starting distances, the squares do. */
  readonly #keys: Float64Array;
  readonly #nearest: Int32Array;
  /** By node: the greatest of its squares, and the place of its greatest key. */
  readonly #reach: Float64Array;
  readonly #leader: Int32Array;

  constructor(distances: Measured, tree: PointTree, from?: Float64Array) {
    const { rows, firstLeaf } = tree;
    this.#distances = distances;
    this.#tree = tree;
    this.#placeOf = new Int32Array(rows.length);
    for (let place = 0; place < rows.length; place++) this.#placeOf[rows[place]] = place;
    this.#keys = new Float64Array(rows.length).map((_, place) => from?.[rows[place]] ?? Infinity);
    this.#squares = from ? this.#keys.map((key) => (ROUNDING * distances.straight!.span(key)) ** 2) : this.#keys;
    this.#nearest = new Int32Array(rows.length).fill(OUT);
    this.#reach = new Float64Array(2 * firstLeaf);
    this.#leader = new Int32Array(2 * firstLeaf);
    for (let node = 2 * firstLeaf - 1; node >= 1; node--) this.#sumUp(node);
  }

  #sumUp(node: number): void {
    const { firstLeaf, starts, ends } = this.#tree;
    const keys = this.#keys;
    if (node < firstLeaf) {
      const left = this.#leader[2 * node];
      const right = this.#leader[2 * node + 1];
      this.#leader[node] = keys[right] > keys[left] ? right : left;
      this.#reach[node] = Math.max(this.#reach[2 * node], this.#reach[2 * node + 1]);
      return;
    }
    const squares = this.#squares;
    let leader = starts[node];
    let reach = OUT;
    for (let place = starts[node]; place < ends[node]; place++) {
      if (keys[place] > keys[leader]) leader = place;
      if (squares[place] > reach) reach = squares[place];
    }
    this.#leader[node] = leader;
    this.#reach[node] = reach;
    this.work += ends[node] - starts[node];
  }

  #visit(node: number, site: number, point: Float64Array): void {
    const tree = this.#tree;
    this.work += this.#distances.cost;
    if (tree.squareToBox(point, node) >= this.#reach[node]) return;
    if (node < tree.firstLeaf) {
      this.#visit(2 * node, site, point);
      this.#visit(2 * node + 1, site, point);
    } else this.#visitLeaf(node, site, point);
    this.#sumUp(node);
  }

  #visitLeaf(node: number, site: number, point: Float64Array): void {
    const tree = this.#tree;
    const squares = this.#squares;
    const keys = this.#keys;
    for (let place = tree.starts[node]; place < tree.ends[node]; place++) {
      const square = tree.squareTo(point, place);
      if (square >= squares[place]) continue;
      squares[place] = square;
      this.#nearest[place] = site;
      if (keys !== squares) keys[place] = Math.min(keys[place], this.#distances.at(site, tree.rows[place]));
    }
    this.work += (tree.ends[node] - tree.starts[node]) * tree.columns;
  }

  add(site: number): void {
    this.#visit(1, site, pointAt(this.#distances.straight!.sites, site));
  }

  ruleOut(row: number): void {
    const { firstLeaf, ends } = this.#tree;
    const place = this.#placeOf[row];
    this.#keys[place] = OUT;
    this.#squares[place] = OUT;
    let node = 1;
    while (node < firstLeaf) node = place < ends[2 * node] ? 2 * node : 2 * node + 1;
    // A reach that is too great costs only time, so nothing changes where the row did not lead.
    for (; node >= 1 && this.#leader[node] === place; node >>= 1) this.#sumUp(node);
  }

  farthest(): ReturnType<Traversal["farthest"]> {
    const place = this.#leader[1];
    const key = this.#keys[place];
    if (!(key > OUT)) return undefined;
    const row = this.#tree.rows[place];
    const isSquare = this.#keys === this.#squares && key < Infinity;
    return { row, distance: isSquare ? this.#distances.at(this.#nearest[place], row) : key };
  }
}

/**
 * Follows the customer that is farthest from the sites added so far. `from` has each customer's distance to sites that
 * were there before. An added row stays in, at distance 0, until it is ruled out.
 */
export function farthestFirst(distances: Measured, from?: Float64Array): Traversal {
  const tree = treeOf(distances);
  return tree ? new TreeTraversal(distances, tree, from) : new LazyTraversal(distances, from);
}
