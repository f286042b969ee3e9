import type { DenseMatrix, IndexSet } from "@submax/core";
import { availableThreads, Engine } from "./_engine.ts";
import { SCALE, SHIFT, STEP, UNIT } from "./_kernel.ts";
import { doTasks, type Layout, SIZE, TO_FILL } from "./_tasks.ts";

export interface ScreenOptions {
  readonly elements: DenseMatrix;
  readonly targets: DenseMatrix;
  readonly similarity: Layout["similarity"];
  /** Subtracted from every row. Centred data loses less to rounding. */
  readonly centre: Float64Array;
  /** The factor on lengths. */
  readonly stretch: number;
  /** For `nearness`, which is weight × (1 / `stretch` − distance), or the same in squares: each target's weight. */
  readonly weights?: Float64Array;
  readonly cacheBytes: number;
  readonly threads?: number;
  readonly simd: boolean;
}

/** What searches and bounds use of a {@linkcode Screen}. */
export type RowBounds = Pick<Screen, keyof Screen>;

const BATCH = 512, GROUP = 16, MOST_THREADS = 64;
/** Work, in rough nanoseconds, that repays waking the workers, and that repays starting them. */
const WORTH_SHARING = 3e4, WORTH_STARTING = 1e8;

/** The most rows outside the cache that are filled at once, and the bytes that they may take. */
const SPARE = { rows: 32, bytes: 2 ** 25 };

/** The bytes that a screen needs before any cache. */
export function screenBytes({ rows, columns }: DenseMatrix): number {
  return (rows + 2 * BATCH) * (2 * (columns + STEP) + 24) + 2 ** 20;
}

/** Upper bounds on whole rows of similarities, kept in 16 bits while the cache has room. */
export class Screen {
  /** Roughly the steps that one element's bound takes, over a whole run. */
  readonly cost: number;
  /** The units in a similarity of 1. */
  readonly units: number;
  readonly #options: ScreenOptions;
  readonly #layout: Layout;
  readonly #engine: Engine<Layout>;
  readonly #shorts: Int16Array;
  readonly #floats: Float32Array;
  readonly #floor: Uint16Array;
  readonly #places: Int32Array;
  /** The address of each element's row in the cache, or 0. */
  readonly #rowOf: Uint32Array;
  /** Rows outside the cache, and the element that the first is of. */
  readonly #spare: number;
  readonly #spareRows: number;
  #spareOf = -1;
  #free: number;
  readonly #end: number;
  /** The greatest rounding error of a target's direction. */
  #targetError = 0;
  #length = 0;

  constructor(options: ScreenOptions) {
    const { elements, similarity, targets: { rows, columns } } = options, targets = 8 * Math.ceil(rows / 8);
    const recordSize = 8 + 2 * STEP * Math.ceil(columns / STEP), fillCost = targets * (columns + 16) / 25;
    const usual = elements.rows * fillCost > WORTH_STARTING ? availableThreads() : 1;
    const threads = Math.min(MOST_THREADS, options.threads ?? usual);
    const block = 8 * Math.max(16, Math.min(512, Math.floor(2 ** 16 / recordSize)));
    let used = 64;
    const take = (bytes: number): number => (used += 64 * Math.ceil(bytes / 64)) - 64 * Math.ceil(bytes / 64);
    this.#options = options;
    this.#layout = {
      similarity,
      targets,
      recordSize,
      group: GROUP,
      block,
      batch: BATCH + 8,
      panels: take(targets * (recordSize - 4)),
      scales: take(4 * targets),
      floor: take(2 * targets),
      records: take((BATCH + 8) * recordSize),
      rows: take(4 * (BATCH + 8)),
      sums: take(4 * (BATCH + 8) * Math.ceil(targets / block)),
      scratch: take(8 * block * threads),
    };
    const places = take(4 * targets), wanted = 2 * targets * elements.rows;
    this.#spareRows = Math.min(SPARE.rows, Math.ceil(SPARE.bytes / (2 * targets)));
    this.#spare = take(2 * targets * this.#spareRows);
    this.#free = take(Math.min(wanted, options.cacheBytes, Math.max(0, 2 ** 32 - 2 ** 17 - used)));
    this.#end = used;
    this.cost = used - this.#free >= wanted ? targets / 5 + fillCost / 8 : targets / 10 + fillCost;
    const { buffer } = this.#engine = new Engine(doTasks, this.#layout, used, threads, options.simd);
    this.#shorts = new Int16Array(buffer);
    this.#floats = new Float32Array(buffer);
    this.#floor = new Uint16Array(buffer, this.#layout.floor, targets).fill(65535);
    this.#places = new Int32Array(buffer, places, targets);
    this.#rowOf = new Uint32Array(elements.rows);
    const { weights } = options;
    const heaviest = weights?.reduce((a, b) => Math.max(a, b), 0) || 1;
    const power = similarity === "squaredNearness" ? 2 : 1;
    this.units = weights ? UNIT * options.stretch ** power / heaviest : UNIT;
    if (weights) this.#floats.set(weights.map((weight) => UNIT * (weight / heaviest)), this.#layout.scales / 4);
    for (let j = 0; j < rows; j++) {
      const start = this.#layout.panels + (j >> 3) * 8 * (recordSize - 4) + 4 * (j & 7);
      this.#targetError = Math.max(this.#targetError, this.#round(options.targets, j, start / 2 + 16, 16));
      this.#floats[start / 4] = this.#length;
    }
  }

  /** Writes a row's direction, a pair of coordinates every `stride` shorts. Returns its error and sets `#length`. */
  #round({ columns, data }: DenseMatrix, row: number, at: number, stride: number): number {
    const { centre, stretch } = this.#options, shorts = this.#shorts, start = row * columns;
    let square = 0, error = 0;
    for (let c = 0; c < columns; c++) square += (data[start + c] - centre[c]) * (data[start + c] - centre[c]);
    const factor = square > 0 ? SCALE / Math.sqrt(square) : 0;
    for (let c = 0; c < columns; c++) {
      const exact = (data[start + c] - centre[c]) * factor, rounded = Math.floor(exact + 0.5);
      shorts[at + (c >> 1) * stride + (c & 1)] = rounded;
      error += (exact - rounded) * (exact - rounded);
    }
    this.#length = Math.sqrt(square) * stretch;
    return Math.sqrt(error);
  }

  #writeRecord(element: number, k: number): void {
    const record = this.#layout.records + k * this.#layout.recordSize, other = this.#targetError;
    const error = this.#round(this.#options.elements, element, record / 2 + 4, 2);
    this.#floats[record / 4] = this.#length;
    // Cauchy–Schwarz bounds the dot product's error. The last term makes the shift round upward.
    this.#engine.words[record / 4 + 1] = Math.ceil((error + other) * SCALE + error * other) + 2 ** SHIFT;
  }

  /** Runs one batch, and returns each element's place in it. Rows to fill come first, padded to whole fours. */
  #run(elements: IndexSet, overflow: number): number[] {
    const { rows, targets, block, recordSize } = this.#layout, { words } = this.#engine, rowOf = this.#rowOf;
    const places = elements.map(() => -1);
    let size = 0;
    const pad = (): void => {
      while (size % 4) words[rows / 4 + size++] = 0;
    };
    elements.forEach((element, k) => {
      if (rowOf[element]) return;
      if (this.#free + 2 * targets <= this.#end) this.#free = (rowOf[element] = this.#free) + 2 * targets;
      this.#writeRecord(element, places[k] = size);
      words[rows / 4 + size++] = rowOf[element] || overflow && overflow + 2 * targets * k;
    });
    pad();
    words[TO_FILL] = size;
    elements.forEach((element, k) => places[k] < 0 && (words[rows / 4 + (places[k] = size++)] = rowOf[element]));
    pad();
    words[SIZE] = size;
    const work = targets * (size / 5 + words[TO_FILL] * recordSize / 50);
    this.#engine.run(Math.ceil(size / GROUP) * Math.ceil(targets / block), work > WORTH_SHARING);
    return places;
  }

  /** Writes to `out[k]` a number no less than Σⱼ max(0, sim(elements[k], j) − floor[j] / units). */
  excess(elements: IndexSet, floor: Uint16Array, out: Float64Array): void {
    const { sums, batch, targets, block } = this.#layout, { words } = this.#engine;
    this.#floor.set(floor);
    for (let from = 0; from < elements.length; from += BATCH) {
      this.#run(elements.slice(from, from + BATCH), 0).forEach((place, k) => {
        let total = 0;
        for (let part = 0; part * block < targets; part++) total += words[sums / 4 + part * batch + place];
        out[from + k] = total / this.units;
      });
    }
  }

  /** A similarity as a floor: in units, rounded down. */
  unitsBelow(similarity: number): number {
    return Math.max(0, Math.min(65535, Math.floor(similarity * this.units)));
  }

  /** Shows `visit` what `above` gives for each element, and its whole row of bounds. The threads fill the rows. */
  eachAbove(
    elements: IndexSet,
    floor: Uint16Array,
    visit: (element: number, targets: Int32Array, bounds: Uint16Array) => void,
  ): void {
    const { buffer, kernel } = this.#engine;
    const places = this.#places;
    this.#floor.set(floor);
    this.#spareOf = -1;
    for (let from = 0; from < elements.length; from += this.#spareRows) {
      const batch = elements.slice(from, from + this.#spareRows);
      if (batch.some((element) => !this.#rowOf[element])) this.#run(batch, this.#spare);
      for (const [k, element] of batch.entries()) {
        const row = this.#rowOf[element] || this.#spare + 2 * places.length * k;
        const count = kernel.above(row, this.#layout.floor, places.length, places.byteOffset);
        visit(element, places.subarray(0, count), new Uint16Array(buffer, row, places.length));
      }
    }
  }

  /** Every target whose similarity may exceed its floor. The list lasts until the next call. */
  above(element: number, floor: Uint16Array): Int32Array {
    const places = this.#places;
    if (!this.#rowOf[element] && this.#spareOf !== element) {
      this.#run([element], this.#spare);
      if (!this.#rowOf[element]) this.#spareOf = element;
    }
    this.#floor.set(floor);
    const row = this.#rowOf[element] || this.#spare;
    return places.subarray(0, this.#engine.kernel.above(row, this.#layout.floor, places.length, places.byteOffset));
  }
}
