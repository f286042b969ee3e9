import type { DenseMatrix } from "@submax/core";
import { clamp, DEFAULT_MEMORY } from "@submax/core/internal";
import type { SimilarityOptions } from "../similarity.ts";
import { availableThreads, Engine } from "../similarity/_engine.ts";
import { BATCH_WORDS, type SearchLayout, searchTasks } from "./_search_tasks.ts";

/** No point is farther than this from the origin, so that scores fit in 32 bits. */
const RADIUS = 16000;
/** The scale comes from this many rows. One that is far outside nearly all of them is drawn in. */
const SCALING = { rows: 4096, quantile: 0.99, room: 2 };
/** Columns are folded onto each other where the coordinates would be more than this. */
const MOST_COORDINATES = 2 ** 28;
/** The cells that a query looks into, unless its caller says. */
const PROBES = { usual: 8, most: 32 };
/** Cells are placed by so many steps of k-means, on so many rows for each. */
const TRAINING = { steps: 2, rowsPerCell: 24 };
/** Inverted lists are used where they promise this much of a saving, since they miss some neighbours. */
const LEAST_SAVING = 2.5;
/** A task takes about this work and has at most so many queries. A batch has so many tasks, and entries. */
const TASK = { work: 1.5e7, queries: 2048 };
const BATCH = { tasks: 8, entries: 2 ** 20 };
const MOST_LISTED = BATCH.entries / BATCH.tasks / 4;
/** The multiplications that the kernel does in one step of work. */
const PRODUCTS_PER_STEP = 25;
const WORK_PER_ENTRY = 60;
const WORTH_STARTING = 1e7;
/** A row is held as a record, in a panel and in the screen, and a run keeps some numbers for it. */
const COPIES = 3;
const BYTES_PER_ROW = 400;
const EMPTY = 2 ** 31 - 1;

type Computing = Pick<SimilarityOptions, "maxMemory" | "threads" | "simd">;

/** Makes the space on the first call. Each row is first multiplied by its factor, if it has one. */
export function lazySpace(points: DenseMatrix, computing: Computing, factors?: Float64Array): () => Space {
  let space: Space | undefined;
  return () => {
    space ??= new Space(points, computing, factors);
    return space;
  };
}

/** `count` of these, evenly spread, but not in step with any period in their order. */
function spread(rows: Int32Array, count: number): Int32Array {
  if (count >= rows.length) return rows;
  const jitter = (k: number): number => k * Math.SQRT2 % 1;
  const edge = (k: number): number => Math.floor(k * rows.length / count);
  return new Int32Array(count).map((_, k) => rows[edge(k) + Math.floor(jitter(k) * (edge(k + 1) - edge(k)))]);
}

/**
 * A table's rows as points with 16-bit coordinates, among which it finds near ones by Euclidean distance. What it finds
 * is approximate, so no bound may rest on a row's absence. The same call always gives the same answer. Its generators
 * yield the work done.
 */
export class Space {
  readonly rows: number;
  /** The bytes that the memory limit leaves for what is built on the space. */
  readonly room: number;
  readonly #width: number;
  readonly #layout: SearchLayout;
  readonly #engine: Engine<SearchLayout>;
  /** The rows, then as many means, then the centres of cells. */
  readonly #points: Int16Array;
  /** Counts the searches that have laid out their panels. */
  #searches = 0;

  constructor(points: DenseMatrix, computing: Computing, factors?: Float64Array) {
    const { threads = availableThreads(), simd = true, maxMemory = DEFAULT_MEMORY } = computing;
    const { rows, columns } = points;
    const width = 4 * Math.ceil(Math.min(columns, Math.max(16, MOST_COORDINATES / rows)) / 4);
    const size = 2 * width;
    const mostCells = Math.ceil(Math.sqrt(PROBES.most * rows)) + 1;
    const workers = Math.min(threads, BATCH.tasks);
    const scratchSize = 192 + 8 * PROBES.most * TASK.queries;
    let used = 64;
    const take = (bytes: number): number => {
      const start = used;
      used += 64 * Math.ceil(bytes / 64);
      return start;
    };
    // Memory that is never written takes no room.
    this.#layout = {
      size,
      records: take(size * (2 * rows + mostCells)),
      panels: take((size + 8) * (rows + 9 * mostCells + 16)),
      cells: take(4 * (mostCells + 2)),
      queries: take(4 * BATCH.tasks * TASK.queries),
      lists: take(8 * BATCH.entries),
      scratch: take(workers * scratchSize),
      scratchSize,
    };
    this.rows = rows;
    this.room = maxMemory - points.data.byteLength - rows * (COPIES * size + BYTES_PER_ROW);
    this.#width = width;
    this.#engine = new Engine(searchTasks, this.#layout, used, workers, simd);
    this.#points = new Int16Array(this.#engine.buffer, this.#layout.records, width * (2 * rows + mostCells));
    this.#round(points, factors);
  }

  #round({ rows, columns, data }: DenseMatrix, factors?: Float64Array): void {
    const width = this.#width;
    const points = this.#points;
    const centre = new Float64Array(columns);
    const point = new Float64Array(width);
    const signs = centre.map((_, c) => c < width || c * c * Math.SQRT2 % 1 < 0.5 ? 1 : -1);
    /** Writes the row to `point`, and returns its length. */
    function load(row: number): number {
      const factor = factors ? factors[row] : 1;
      const start = row * columns;
      const own = Math.min(width, columns);
      let square = 0;
      for (let c = 0; c < own; c++) point[c] = factor * data[start + c] - centre[c];
      for (let c = own; c < columns; c++) point[c % width] += signs[c] * (factor * data[start + c] - centre[c]);
      for (let c = 0; c < own; c++) square += point[c] * point[c];
      return Math.sqrt(square);
    }
    const sample = spread(new Int32Array(rows).map((_, row) => row), SCALING.rows);
    const few = spread(sample, SCALING.rows / 16);
    const cells = new Float64Array(few.length);
    for (let c = 0; c < columns; c++) {
      for (let k = 0; k < few.length; k++) cells[k] = (factors?.[few[k]] ?? 1) * data[few[k] * columns + c];
      centre[c] = cells.sort()[few.length >> 1];
    }
    const lengths = Float64Array.from(sample, load).sort();
    const usual = lengths[Math.floor(SCALING.quantile * lengths.length)] || lengths[lengths.length - 1];
    const reach = SCALING.room * usual || 1;
    for (let row = 0; row < rows; row++) {
      const scale = RADIUS / Math.max(reach, load(row));
      for (let c = 0; c < width; c++) points[row * width + c] = Math.floor(scale * point[c] + 0.5);
    }
  }

  /**
   * For each query `count` of `among`, nearest first, laid end to end; −1 where it found no more. Both are numbers of
   * rows, or of `means`. More `probes` miss fewer neighbours, and Infinity compares all pairs.
   */
  *nearest(
    queries: Int32Array,
    among: Int32Array,
    count: number,
    probes: number = PROBES.usual,
  ): Generator<number, Int32Array> {
    if (count > MOST_LISTED) throw new RangeError(`At most ${MOST_LISTED} neighbours can be listed, not ${count}`);
    const pairs = queries.length * among.length;
    const probed = Math.min(probes, PROBES.most);
    // This many cells balance the work of sorting rows into them with that of looking through them.
    const balanced = Math.sqrt(probed * pairs / (queries.length + among.length));
    const cells = Math.floor(Math.min(balanced, probed * among.length / (4 * count)));
    const listed = (queries.length + among.length) * cells + probed * pairs / cells;
    if (probes === Infinity || !(cells > probed && LEAST_SAVING * listed < pairs)) {
      return yield* this.#search(queries, [among], count, 0);
    }
    const centres = new Int32Array(cells).map((_, cell) => 2 * this.rows + cell);
    const sample = spread(among, TRAINING.rowsPerCell * cells);
    const width = this.#width;
    for (const [cell, row] of spread(sample, cells).entries()) {
      this.#points.copyWithin(width * centres[cell], width * row, width * (row + 1));
    }
    for (let step = 0; step < TRAINING.steps; step++) {
      const owners = yield* this.#search(sample, [centres], 1, 0);
      this.#average(centres, sample, owners.map((centre) => centre - centres[0]));
    }
    const owners = yield* this.#search(among, [centres], 1, 0);
    const members = Array.from(centres, (): number[] => []);
    for (let k = 0; k < among.length; k++) members[owners[k] - centres[0]].push(among[k]);
    const filled = centres.filter((_, cell) => members[cell].length > 0);
    const lists = members.filter((rows) => rows.length > 0);
    return yield* this.#search(queries, [filled, ...lists], count, Math.min(probed, filled.length));
  }

  /**
   * Points that stand until the next call, one for each seed: the weighted mean of the `rows` whose owner is its place,
   * or the seed itself without any. Returns their numbers.
   */
  means(seeds: Int32Array, rows: Int32Array, owners: Int32Array, weights?: Float64Array): Int32Array {
    const width = this.#width;
    const means = seeds.map((_, place) => this.rows + place);
    for (const [place, seed] of seeds.entries()) {
      this.#points.copyWithin(width * means[place], width * seed, width * (seed + 1));
    }
    this.#average(means, rows, owners, weights);
    return means;
  }

  #average(means: Int32Array, rows: Int32Array, owners: Int32Array, weights?: Float64Array): void {
    const width = this.#width;
    const points = this.#points;
    const sums = new Float64Array(width * means.length);
    const totals = new Float64Array(means.length);
    for (let k = 0; k < rows.length; k++) {
      if (owners[k] < 0) continue;
      const weight = weights ? weights[k] : 1;
      const from = width * rows[k];
      const to = width * owners[k];
      totals[owners[k]] += weight;
      for (let c = 0; c < width; c++) sums[to + c] += weight * points[from + c];
    }
    for (const [place, total] of totals.entries()) {
      if (!(total > 0)) continue;
      for (let c = 0; c < width; c++) points[width * means[place] + c] = Math.round(sums[width * place + c] / total);
    }
  }

  /** Lays out each cell as panels. With `byPlace`, the rows of the first are known by their places in it. */
  #pack(cells: readonly ArrayLike<number>[], byPlace: boolean): void {
    const { words } = this.#engine;
    const { records, panels } = this.#layout;
    const pairs = this.#width / 2;
    const panelWords = 16 + 8 * pairs;
    let panel = 0;
    for (const [cell, rows] of cells.entries()) {
      words[this.#layout.cells / 4 + cell] = panel;
      for (let k = 0; k < 8 * Math.ceil(rows.length / 8); k++) {
        const lane = panels / 4 + (panel + (k >> 3)) * panelWords + (k & 7);
        const real = k < rows.length;
        const from = real ? records / 4 + pairs * rows[k] : 0;
        let square = 0;
        for (let p = 0; p < pairs; p++) {
          const pair = real ? words[from + p] : 0;
          words[lane + 16 + 8 * p] = pair;
          square += Math.imul(pair >> 16, pair >> 16) + Math.imul(pair << 16 >> 16, pair << 16 >> 16);
        }
        words[lane] = real ? square : EMPTY;
        words[lane + 8] = !real || byPlace && cell === 0 ? k : rows[k];
      }
      panel += Math.ceil(rows.length / 8);
    }
    words[this.#layout.cells / 4 + cells.length] = panel;
  }

  *#search(
    queries: Int32Array,
    cells: readonly ArrayLike<number>[],
    count: number,
    probes: number,
  ): Generator<number, Int32Array> {
    const { words } = this.#engine;
    const found = new Int32Array(queries.length * count);
    const rows = cells.reduce((total, cell) => total + cell.length, 0);
    const seen = cells[0].length + probes * rows / cells.length;
    const work = seen * (this.#width + 16) / PRODUCTS_PER_STEP + WORK_PER_ENTRY * (count + probes);
    const room = Math.min(TASK.queries, BATCH.entries / BATCH.tasks / count);
    const perTask = Math.floor(clamp(Math.min(TASK.work / work, queries.length / BATCH.tasks), 4, room));
    let laidOut = -1;
    for (let first = 0; first < queries.length; first += BATCH.tasks * perTask) {
      if (laidOut !== this.#searches) {
        this.#pack(cells, probes > 0);
        laidOut = ++this.#searches;
      }
      const batch = queries.subarray(first, first + BATCH.tasks * perTask);
      words.set(batch, this.#layout.queries / 4);
      words.set([batch.length, perTask, count, probes, cells.length - 1], BATCH_WORDS);
      this.#engine.run(Math.ceil(batch.length / perTask), queries.length * work > WORTH_STARTING);
      for (let k = 0, at = this.#layout.lists / 4; k < batch.length * count; k++, at += 2) {
        found[first * count + k] = words[at] === EMPTY ? -1 : words[at + 1];
      }
      yield batch.length * work + (first ? 0 : rows * this.#width);
    }
    return found;
  }
}
