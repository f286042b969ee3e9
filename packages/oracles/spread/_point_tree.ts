// A k-d tree over points in few dimensions, with a bucket of points in each leaf.
import type { DenseMatrix } from "@submax/core";
import type { Distances } from "../similarity/_distances.ts";

/** A leaf's points are compared in one tight loop, which beats descending further. */
const BUCKET = 48;
/** In more dimensions, boxes rule out too little. */
const MOST_COLUMNS = 8;
/** A straight distance is widened by this factor before it rules anything out. */
export const ROUNDING = 1 + 1e-9;

/** Node 1 is the root, and node v has the children 2v and 2v + 1. */
export class PointTree {
  readonly columns: number;
  /** The row at each place. A node holds the places from its start up to its end. */
  readonly rows: Int32Array;
  /** The coordinates, by place. */
  readonly points: Float64Array;
  /** The nodes from this one on are leaves. */
  readonly firstLeaf: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The boxes and points that radius queries have looked at. */
  visited = 0;
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;

  constructor({ rows, columns, data }: DenseMatrix) {
    this.columns = columns;
    this.rows = new Int32Array(rows).map((_, row) => row);
    this.points = new Float64Array(data);
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(rows / BUCKET)));
    const nodes = 2 * this.firstLeaf;
    this.starts = new Int32Array(nodes);
    this.ends = new Int32Array(nodes);
    this.#lower = new Float64Array(nodes * columns);
    this.#upper = new Float64Array(nodes * columns);
    this.#build(1, 0, rows);
  }

  #build(node: number, start: number, end: number): void {
    this.starts[node] = start;
    this.ends[node] = end;
    const widest = this.#fitBox(node, start, end);
    if (node >= this.firstLeaf) return;
    const middle = (start + end) >> 1;
    this.#select(start, end - 1, middle, widest);
    this.#build(2 * node, start, middle);
    this.#build(2 * node + 1, middle, end);
  }

  /** Returns the axis along which the box is widest. */
  #fitBox(node: number, start: number, end: number): number {
    const { columns, points } = this;
    let widest = 0;
    let width = 0;
    for (let axis = 0; axis < columns; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let at = start * columns + axis; at < end * columns; at += columns) {
        if (points[at] < least) least = points[at];
        if (points[at] > most) most = points[at];
      }
      this.#lower[node * columns + axis] = least;
      this.#upper[node * columns + axis] = most;
      if (most - least <= width) continue;
      width = most - least;
      widest = axis;
    }
    return widest;
  }

  /** Hoare's selection: no place before `wanted` lies further along the axis, and none after it less far. */
  #select(first: number, last: number, wanted: number, axis: number): void {
    const { columns, points } = this;
    while (first < last) {
      // A pivot from a scattered place, since sorted and periodic inputs are common.
      const scattered = (Math.imul(first + 31 * last, 0x9e3779b1) >>> 1) % (last - first + 1);
      const pivot = points[(first + scattered) * columns + axis];
      let left = first;
      let right = last;
      while (left <= right) {
        while (points[left * columns + axis] < pivot) left++;
        while (points[right * columns + axis] > pivot) right--;
        if (left <= right) this.#swap(left++, right--);
      }
      if (right < wanted) first = left;
      if (wanted < left) last = right;
    }
  }

  #swap(a: number, b: number): void {
    const { columns, points, rows } = this;
    const row = rows[a];
    rows[a] = rows[b];
    rows[b] = row;
    for (let axis = 0; axis < columns; axis++) {
      const coordinate = points[a * columns + axis];
      points[a * columns + axis] = points[b * columns + axis];
      points[b * columns + axis] = coordinate;
    }
  }

  /** The squared distance from a point to a node's box. */
  squareToBox(point: Float64Array, node: number): number {
    const { columns } = this;
    let square = 0;
    for (let axis = 0; axis < columns; axis++) {
      const at = node * columns + axis;
      const gap = Math.max(0, this.#lower[at] - point[axis], point[axis] - this.#upper[at]);
      square += gap * gap;
    }
    return square;
  }

  /** The squared distance from a point to the one at a place. */
  squareTo(point: Float64Array, place: number): number {
    const { columns, points } = this;
    let square = 0;
    for (let axis = 0; axis < columns; axis++) {
      const gap = points[place * columns + axis] - point[axis];
      square += gap * gap;
    }
    return square;
  }

  /**
   * The rows that are near a point, which none is beyond this straight distance. A row that is clearly nearer than one
   * that has passed `isNear` is not put to it, which spares nearly all of those tests.
   */
  within(point: Float64Array, radius: number, isNear: (row: number) => boolean): number[] {
    let sure = 0;
    const limit = (ROUNDING * radius) ** 2;
    const found: number[] = [];
    const pending = [1];
    while (pending.length) {
      const node = pending.pop()!;
      this.visited++;
      if (this.squareToBox(point, node) > limit) continue;
      if (node < this.firstLeaf) {
        pending.push(2 * node + 1, 2 * node);
        continue;
      }
      for (let place = this.starts[node]; place < this.ends[node]; place++) {
        const square = this.squareTo(point, place);
        if (square < sure) found.push(this.rows[place]);
        else if (square <= limit && isNear(this.rows[place])) {
          found.push(this.rows[place]);
          sure = Math.max(sure, square / ROUNDING);
        }
      }
      this.visited += this.ends[node] - this.starts[node];
    }
    return found;
  }
}

const trees = new WeakMap<DenseMatrix, PointTree>();

/** The tree of the customers, where one helps. It is built once. */
export function treeOf({ straight }: Pick<Distances, "straight">): PointTree | undefined {
  if (!straight || straight.customers.columns > MOST_COLUMNS) return undefined;
  if (!trees.has(straight.customers)) trees.set(straight.customers, new PointTree(straight.customers));
  return trees.get(straight.customers);
}

export function pointAt({ columns, data }: DenseMatrix, row: number): Float64Array {
  return new Float64Array(data.subarray(row * columns, (row + 1) * columns));
}

/** The customers within a distance of a site, in no order. Undefined where there is no tree. */
export function customersWithin(
  distances: Pick<Distances, "straight" | "at">,
  site: number,
  radius: number,
): number[] | undefined {
  const { straight, at } = distances;
  const isNear = (customer: number): boolean => at(site, customer) <= radius;
  return treeOf(distances)?.within(pointAt(straight!.sites, site), straight!.span(radius), isNear);
}
