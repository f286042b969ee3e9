// Compares a row that has few bits with 32 others at once. Each column has a word with a bit for each of the others, so
// adding up the words of the row's bits counts what it shares with all of them, eight counts to an addition.

const SIZE = 32;
/** The lowest bit of each half byte, and the lower half of each byte. */
const MASK = { bit: 0x11111111, half: 0x0f0f0f0f };
/** The most that half a byte can count. */
const RUN = 15;
/** A count must fit a byte, and with more bits than this, counting them word by word is as quick. */
const MOST_ONES = 255;
/** Columns are listed in 16 bits. */
const MOST_COLUMNS = 2 ** 16;

/** A growing list of sites, in batches that a customer is compared with at once. */
export interface Batches {
  readonly size: number;
  /** Roughly the steps that one batch takes. */
  readonly cost: number;
  add(site: number): void;
  /** The least distance from the sites of this batch, which may not be full yet. */
  nearest(customer: number, batch: number): number;
}

/** Rows of bits, each of so many words. */
export interface Words {
  readonly words: Int32Array;
  readonly width: number;
}

interface Lists {
  readonly starts: Int32Array;
  readonly bits: Uint16Array;
}

function listsOf({ words, width }: Words, ones: Float64Array): Lists {
  const starts = new Int32Array(ones.length + 1);
  for (let row = 0; row < ones.length; row++) starts[row + 1] = starts[row] + ones[row];
  const bits = new Uint16Array(starts[ones.length]);
  let at = 0;
  for (let row = 0; row < ones.length; row++) {
    for (let w = 0; w < width; w++) {
      for (let word = words[row * width + w]; word; word &= word - 1) bits[at++] = 32 * w + Math.clz32(word & -word);
    }
  }
  return { starts, bits };
}

/** The bit of a table's words whose count `countShared` leaves in this byte of its sums. */
function bitOf(lane: number): number {
  return 8 * (lane & 3) + (lane & 4) + (lane >> 3);
}

function countShared({ starts, bits }: Lists, row: number, table: Int32Array, sums: Int32Array): void {
  const { bit, half } = MASK;
  for (let word = 0; word < sums.length; word++) sums[word] = 0;
  for (let k = starts[row]; k < starts[row + 1];) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (const end = Math.min(k + RUN, starts[row + 1]); k < end; k++) {
      const word = table[bits[k]];
      a = a + (word & bit) | 0;
      b = b + (word >> 1 & bit) | 0;
      c = c + (word >> 2 & bit) | 0;
      d = d + (word >> 3 & bit) | 0;
    }
    sums[0] += a & half;
    sums[1] += a >> 4 & half;
    sums[2] += b & half;
    sums[3] += b >> 4 & half;
    sums[4] += c & half;
    sums[5] += c >> 4 & half;
    sums[6] += d & half;
    sums[7] += d >> 4 & half;
  }
}

/** `apart` gives the distance from the bits that two rows share and the bits that they have together. */
export function bitBatches(
  rows: Words,
  ones: Float64Array,
  apart: (shared: number, both: number) => number,
): (() => Batches) | undefined {
  const columns = 32 * rows.width;
  if (columns > MOST_COLUMNS || ones.some((count) => count > MOST_ONES)) return undefined;
  let lists: Lists | undefined;
  return () => {
    lists ??= listsOf(rows, ones);
    const { starts, bits } = lists;
    const tables: Int32Array[] = [];
    const sizes: number[] = [];
    const sums = new Int32Array(SIZE / 4);
    const shared = new Uint8Array(sums.buffer);
    return {
      size: SIZE,
      cost: 2 * SIZE + 4 * bits.length / ones.length,
      add(site): void {
        const lane = sizes.length % SIZE;
        if (!lane) tables.push(new Int32Array(columns));
        const table = tables.at(-1)!;
        for (let k = starts[site]; k < starts[site + 1]; k++) table[bits[k]] |= 1 << bitOf(lane);
        sizes.push(ones[site]);
      },
      nearest(customer, batch): number {
        countShared(lists!, customer, tables[batch], sums);
        const lanes = Math.min(SIZE, sizes.length - batch * SIZE);
        const own = ones[customer];
        let least = Infinity;
        for (let lane = 0; lane < lanes; lane++) {
          const distance = apart(shared[lane], own + sizes[batch * SIZE + lane]);
          if (distance < least) least = distance;
        }
        return least;
      },
    };
  };
}
