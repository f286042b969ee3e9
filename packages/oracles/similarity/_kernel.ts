// Directions are rounded to 16-bit integers, whose dot products are exact and three times as fast as floats'. The
// rounding error is measured and added back, so that every result is an upper bound on the true similarity.
//
// A record is one element: its length (f32), its slack (i32), then its coordinates (i16), padded to a multiple of STEP.
// A panel is eight targets: their lengths (8 × f32), then for each pair of coordinates that pair of each target.

/** The integer that stands for a similarity of 1. */
export const UNIT = 65532;
export const SHIFT = 14;
/** The coordinates in one turn of the inner loop. */
export const STEP = 8;
/** The length of a rounded direction. A dot product, shifted right by `SHIFT`, is then a cosine in units. */
export const SCALE: number = Math.sqrt(UNIT * 2 ** SHIFT);
/** A row of bits is padded to a multiple of this many bytes. */
export const BLOCK = 32;

/** Writes bounds (u16) for four consecutive records of `size` bytes against `count` targets, a row to each `out`. */
export type Fill = (
  panel: number,
  scales: number,
  count: number,
  record: number,
  size: number,
  ...out: number[]
) => void;

/** All arguments but `count`, a multiple of 8, and `size` are byte addresses. */
export interface Kernel {
  readonly cosine: Fill;
  readonly euclidean: Fill;
  readonly rbf: Fill;
  /** The target's scale × (1 − distance). */
  readonly nearness: Fill;
  /** The same with the distance squared. No other reads the scales. */
  readonly squaredNearness: Fill;
  /** How many bits are set in both of two rows of `size` bytes. */
  commonBits(a: number, b: number, size: number): number;
  /** Σ max(0, row − floor). */
  excess(row: number, floor: number, count: number): number;
  /** Writes the places (i32) where row > floor, and returns how many there are. */
  above(row: number, floor: number, count: number, out: number): number;
  /**
   * Four records and then their four lists: offers each list the rows of the panels up to `end`. Here a record is only
   * coordinates, and a panel begins with its rows' squared lengths and numbers (16 × i32). An entry of a list is a score,
   * |row|² − 2 record·row, and a row's number. The last entry is `last` bytes in. `scores` is 128 bytes of scratch.
   */
  nearest(panel: number, end: number, size: number, last: number, scores: number, ...recordsAndLists: number[]): void;
}
