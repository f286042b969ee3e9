/** Elements by descending key, then ascending number. A key may change only while its element is out of the heap. */
export class Heap {
  readonly #keys: Float64Array;
  readonly #items: Int32Array;
  #size: number;

  /** Takes over `items`. The heap never holds more than these. */
  constructor(items: Int32Array, keys: Float64Array) {
    this.#items = items;
    this.#keys = keys;
    this.#size = items.length;
    for (let at = (items.length >> 1) - 1; at >= 0; at--) this.#sink(at, items[at]);
  }

  get size(): number {
    return this.#size;
  }

  get top(): number {
    return this.#items[0];
  }

  pop(): number {
    const top = this.#items[0];
    this.#sink(0, this.#items[--this.#size]);
    return top;
  }

  push(element: number): void {
    const items = this.#items;
    let at = this.#size++;
    for (; at > 0 && this.#before(element, items[(at - 1) >> 1]); at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = element;
  }

  #before(a: number, b: number): boolean {
    const keys = this.#keys;
    return keys[a] > keys[b] || (keys[a] === keys[b] && a < b);
  }

  #sink(at: number, element: number): void {
    const items = this.#items, size = this.#size;
    for (let child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && this.#before(items[child + 1], items[child])) child++;
      if (!this.#before(items[child], element)) break;
      items[at] = items[child];
    }
    items[at] = element;
  }
}
