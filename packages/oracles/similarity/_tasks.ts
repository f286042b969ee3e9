import type { Kernel } from "./_kernel.ts";

/** Where things are in the kernel's memory, and how a batch is cut into tasks. */
export interface Layout {
  readonly similarity: "cosine" | "euclidean" | "rbf" | "nearness" | "squaredNearness";
  /** The number of targets, padded to a multiple of 8. */
  readonly targets: number;
  readonly recordSize: number;
  /** A task is `group` elements against `block` targets, which stay in the processor's cache. */
  readonly group: number;
  readonly block: number;
  readonly batch: number;
  readonly panels: number;
  /** For each target, the units (f32) that `nearness` gives at no distance. */
  readonly scales: number;
  readonly floor: number;
  readonly records: number;
  /** For each element of the batch, the address of its row, or 0 if the row is not to be kept. */
  readonly rows: number;
  readonly sums: number;
  readonly scratch: number;
}

/** The first words of memory: tasks not yet claimed, tasks not yet done, the batch's size, and its rows to fill. */
export const UNCLAIMED = 0, UNFINISHED = 1, SIZE = 2, TO_FILL = 3;

/** Claims and does tasks until none is left. Workers run this function's text, so it uses nothing outside itself. */
export function doTasks(kernel: Kernel, words: Int32Array, layout: Layout, thread: number): void {
  const { group, block, recordSize } = layout, fill = kernel[layout.similarity], out = [0, 0, 0, 0];
  for (let task; (task = Atomics.load(words, 0)) > 0;) {
    if (Atomics.compareExchange(words, 0, task, --task) !== task + 1) continue;
    const size = words[2], groups = Math.ceil(size / group), part = Math.floor(task / groups);
    const from = part * block, count = Math.min(block, layout.targets - from), first = task % groups * group;
    for (let k = first; k < Math.min(size, first + group); k += 4) {
      for (let r = 0; r < 4; r++) {
        const row = words[layout.rows / 4 + k + r] >>> 0;
        out[r] = row ? row + 2 * from : layout.scratch + 2 * block * (4 * thread + r);
      }
      const panel = layout.panels + from * (recordSize - 4);
      const record = layout.records + k * recordSize;
      if (k < words[3]) {
        fill(panel, layout.scales + 4 * from, count, record, recordSize, out[0], out[1], out[2], out[3]);
      }
      for (let r = 0; r < 4; r++) {
        words[layout.sums / 4 + part * layout.batch + k + r] = kernel.excess(out[r], layout.floor + 2 * from, count);
      }
    }
    Atomics.sub(words, 1, 1);
  }
}
