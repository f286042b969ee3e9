import type { Kernel } from "../similarity/_kernel.ts";

/** Where things are in a space's memory, in bytes. */
export interface SearchLayout {
  /** The bytes of one record. */
  readonly size: number;
  readonly records: number;
  readonly panels: number;
  /** For each cell its first panel (i32). Cell 0 holds the centres of the others, or all rows in an exact search. */
  readonly cells: number;
  /** The numbers of the batch's records. */
  readonly queries: number;
  /** For each query of the batch, its list of nearest rows. */
  readonly lists: number;
  /** Each thread has 192 bytes for the kernel, and then a list of nearest cells for each query of its task. */
  readonly scratch: number;
  readonly scratchSize: number;
}

/** The word from which a batch is described: its queries, those of a task, the rows to list, the probes and the cells. */
export const BATCH_WORDS = 2;

/** Claims and does tasks until none is left. Workers run this function's text, so it uses nothing outside itself. */
export function searchTasks(kernel: Kernel, words: Int32Array, layout: SearchLayout, thread: number): void {
  const { size, records, panels } = layout;
  const scores = layout.scratch + thread * layout.scratchSize;
  const nearCells = scores + 192;
  const queries = words.subarray(layout.queries / 4);
  const firstPanels = words.subarray(layout.cells / 4);

  /** Offers a cell's rows to the lists of these queries, counted from `first`. */
  function scan(cell: number, some: Int32Array, first: number, lists: number, length: number): void {
    const from = panels + firstPanels[cell] * (64 + 8 * size);
    const to = panels + firstPanels[cell + 1] * (64 + 8 * size);
    const bytes = 8 * length;
    // A list whose last entry nothing beats fills up the last four.
    const none = scores + 128 - (bytes - 8);
    words[scores / 4 + 32] = -(2 ** 31);
    for (let k = 0; from < to && k < some.length; k += 4) {
      const left = some.length - k;
      const a = some[k];
      const b = left > 1 ? some[k + 1] : a;
      const c = left > 2 ? some[k + 2] : a;
      const d = left > 3 ? some[k + 3] : a;
      kernel.nearest(
        from,
        to,
        size,
        bytes - 8,
        scores,
        records + size * queries[first + a],
        records + size * queries[first + b],
        records + size * queries[first + c],
        records + size * queries[first + d],
        lists + bytes * a,
        left > 1 ? lists + bytes * b : none,
        left > 2 ? lists + bytes * c : none,
        left > 3 ? lists + bytes * d : none,
      );
    }
  }

  function search(first: number, count: number, length: number, probes: number, cells: number): void {
    const lists = layout.lists + 8 * length * first;
    const all = new Int32Array(count);
    for (let q = 0; q < count; q++) all[q] = q;
    words.fill(2 ** 31 - 1, lists / 4, lists / 4 + 2 * length * count);
    if (!probes) return scan(0, all, first, lists, length);
    const near = words.subarray(nearCells / 4, nearCells / 4 + 2 * probes * count).fill(2 ** 31 - 1);
    scan(0, all, first, nearCells, probes);
    // Each query's own cell comes first, which leaves few rows of the others to insert.
    const turns = new Int32Array(probes * count);
    const ends = new Int32Array(2 * cells + 1);
    for (let k = 0; k < turns.length; k++) {
      turns[k] = near[2 * k + 1] + (k % probes ? cells : 0);
      ends[turns[k] + 1]++;
    }
    for (let turn = 0; turn < 2 * cells; turn++) ends[turn + 1] += ends[turn];
    const waiting = new Int32Array(turns.length);
    for (let k = 0; k < turns.length; k++) waiting[ends[turns[k]]++] = k / probes;
    for (let turn = 0, from = 0; turn < 2 * cells; from = ends[turn++]) {
      if (from < ends[turn]) scan(1 + turn % cells, waiting.subarray(from, ends[turn]), first, lists, length);
    }
  }

  for (let left = Atomics.load(words, 0); left > 0; left = Atomics.load(words, 0)) {
    if (Atomics.compareExchange(words, 0, left, left - 1) !== left) continue;
    const [total, perTask, length, probes, cells] = words.subarray(2, 7);
    const first = (left - 1) * perTask;
    search(first, Math.min(perTask, total - first), length, probes, cells);
    Atomics.sub(words, 1, 1);
  }
}
