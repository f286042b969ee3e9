// The forms that a number for each pair of things comes in: a square, half of one, or a condensed list.
import type { DenseMatrix } from "./matrix.ts";
import { range } from "./_vector.ts";

/** Fewer things than this have a triangle by chance. */
export const FEWEST_THINGS = 3;
/** A computed entry may be off by this share of the largest. */
const ROUNDING = 1e-6;
/** Things may repeat, so some distances may be 0. A graph's weights, in contrast, are mostly 0. */
const LEAST_FILLED = 0.5;

type Entry = (i: number, j: number) => number;

/** The half of a square that holds the numbers, where the other has only 0 or NaN. */
export function filledHalf(size: number, at: Entry): "lower" | "upper" | undefined {
  if (size < FEWEST_THINGS) return undefined;
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      if (at(i, j)) lower++;
      if (at(j, i)) upper++;
    }
    if (lower && upper) return undefined;
  }
  if (lower + upper <= LEAST_FILLED * size * (size - 1) / 2) return undefined;
  return lower ? "lower" : "upper";
}

export function entriesOf({ columns, data }: DenseMatrix): Entry {
  return (i, j) => data[i * columns + j];
}

export function squareOf(size: number, at: Entry): DenseMatrix {
  const data = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) data[i * size + j] = at(i, j);
  return { rows: size, columns: size, data };
}

export function mirroredHalf(size: number, at: Entry, half: "lower" | "upper"): DenseMatrix {
  return squareOf(size, (i, j) => (i > j) === (half === "lower") ? at(i, j) : at(j, i));
}

/** The n of n(n − 1)/2 pairs, if there is one. */
export function condensedSize(pairs: number): number | undefined {
  const size = (1 + Math.sqrt(1 + 8 * pairs)) / 2;
  return Number.isInteger(size) && size >= FEWEST_THINGS ? size : undefined;
}

/** SciPy's order: the upper triangle row by row. The diagonal is NaN. */
export function condensedEntries(size: number, values: ArrayLike<number>): Entry {
  const above: Entry = (i, j) => values[i * size - i * (i + 1) / 2 + j - i - 1];
  return (i, j) => i === j ? NaN : above(Math.min(i, j), Math.max(i, j));
}

/** The square of distances, where the rows grow or shrink by one entry each. The diagonal may be left out. */
export function fromRagged(rows: readonly ArrayLike<number>[]): number[][] | undefined {
  const lengths = rows.map((row) => row?.length);
  const step = lengths[1] - lengths[0];
  const shortest = Math.min(lengths[0], lengths.at(-1)!);
  if (Math.abs(step) !== 1 || shortest > 1 || lengths.some((length, i) => length !== lengths[0] + step * i)) return;
  const filled = rows.filter((row) => row.length);
  const diagonal = shortest === 1 && filled.every((row) => row[step > 0 ? row.length - 1 : 0] === 0);
  const skipped = Number(!diagonal);
  const size = filled.length + skipped;
  if (size < FEWEST_THINGS) return undefined;
  const between: Entry = (low, high) => step > 0 ? filled[high - skipped][low] : filled[low][high - low - skipped];
  return range(size).map((i) => range(size).map((j) => i === j ? 0 : between(Math.min(i, j), Math.max(i, j))));
}

/** What a square's numbers show of their meaning. Entries that are NaN are passed over. */
export interface SquareTraits {
  /** The differences between the two ways, as a share of all the entries. */
  readonly asymmetry: number;
  /** Whether most entries off the diagonal are not 0. */
  readonly filled: boolean;
  /** The value of the whole diagonal, if that is 0 or 1. */
  readonly diagonal?: number;
  /** Whether no row has an entry below that on the diagonal. */
  readonly ownLeast: boolean;
  /** Whether no entry exceeds both of its own on the diagonal, and some fall short. */
  readonly ownGreatest: boolean;
  readonly least: number;
  readonly greatest: number;
}

export function traitsOf(size: number, at: Entry): SquareTraits {
  const own = range(size).map((i) => at(i, i));
  const off = { least: Infinity, greatest: -Infinity, under: 0, over: 0, differences: 0, total: 0, zeros: 0, count: 0 };
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const value = at(i, j);
      if (i === j || Number.isNaN(value)) continue;
      off.least = Math.min(off.least, value);
      off.greatest = Math.max(off.greatest, value);
      off.under = Math.max(off.under, own[i] - value || 0);
      off.over = Math.max(off.over, value - Math.max(own[i], own[j]) || 0);
      off.differences += Math.abs(value - at(j, i)) / 2 || 0;
      off.total += Math.abs(value);
      off.zeros += Number(value === 0);
      off.count++;
    }
  }
  const { least, greatest } = off;
  const rounding = ROUNDING * Math.max(-least, greatest);
  return {
    asymmetry: off.differences / off.total || 0,
    filled: off.zeros < LEAST_FILLED * off.count,
    diagonal: [0, 1].find((value) => own.every((entry) => Math.abs(entry - value) <= (value ? ROUNDING : rounding))),
    ownLeast: off.under <= rounding,
    ownGreatest: off.over <= rounding && off.under > rounding,
    least,
    greatest,
  };
}

/** Travel times differ by less than this between the two ways. Unrelated numbers differ by a third. */
export const NEARLY_SYMMETRIC = 0.2;
