// Random programs over extreme scales, and their exact solutions by enumeration in whole numbers.
import process from "node:process";
import type { LinearRow, Random } from "@submax/core";
import { rowValue, sparseRow } from "@submax/core/internal";
import { subsets, times } from "../../tests/support.ts";

/** How many problems a property test draws. Set `SUBMAX_ROUNDS` for a long run. */
export const ROUNDS = Number(process.env.SUBMAX_ROUNDS ?? 200);

export interface Sample {
  rows: LinearRow[];
  upper: Float64Array;
  cost: Float64Array;
}

/** Plain numbers, tiny limits, rows and columns in their own units, a few outliers, or no pattern at all. */
export function randomProgram(random: Random, n: number, whole: boolean): Sample {
  const style = random.integer(5);
  const wild = () => 10 ** (random.integer(22) - 9);
  const mild = () => 10 ** (random.integer(11) - 4);
  const digits = () => random.integer(2) ? 1 + random.integer(5) : 0.1 + random.uniform();
  const units = times(n, () => style === 2 ? mild() : 1);
  const entry = (i: number) => digits() * (style === 4 || (style === 3 && !random.integer(5)) ? wild() : units[i]);
  const side = (i: number) => style === 1 ? 1e-4 * digits() : style === 2 ? digits() / units[i] : entry(i);
  const upper = Float64Array.from(times(n, (i) => whole ? 1 : side(i)));
  const hidden = upper.map((top) => top * (whole || !random.integer(3) ? random.integer(2) : random.uniform()));
  if (!whole && style > 2) hidden.set(hidden.map((value, i) => Math.min(value, entry(i))));
  const rows = times(1 + random.integer(3), () => {
    const kind = ["most", "most", "least", "mixed", "equal"][random.integer(5)];
    const unit = style === 2 ? mild() : 1;
    const sign = () => kind === "least" || (kind === "mixed" && random.integer(2)) ? -1 : 1;
    const weights = times(n, (i) => random.integer(4) ? sign() * unit * entry(i) : 0);
    const load = rowValue(sparseRow(weights, 0), hidden);
    if (kind === "equal") return [sparseRow(weights, load), sparseRow(weights.map((weight) => -weight), -load)];
    return [sparseRow(weights, load + Math.abs(load) * [0, 0.3, 0.6, 1e-8, -0.3][random.integer(5)])];
  }).flat();
  const cost = Float64Array.from(times(n, (i) => [1, 1, 1, -1, 0][random.integer(5)] * entry(i)));
  return { rows, upper, cost };
}

const PLACES = 300;
const ONE = 1n << BigInt(PLACES);

/** The number times 2^300, rounded down. That is exact for all that is drawn here. */
function whole(value: number): bigint {
  return BigInt(Math.floor(value * 2 ** PLACES));
}

function inner(a: bigint[], b: bigint[]): bigint {
  return a.reduce((total, value, i) => total + value * b[i], 0n);
}

function determinant(matrix: bigint[][]): bigint {
  if (!matrix.length) return 1n;
  const minor = (j: number) => determinant(matrix.slice(1).map((line) => line.toSpliced(j, 1)));
  return matrix[0].reduce((total, value, j) => value ? total + (j % 2 ? -value : value) * minor(j) : total, 0n);
}

/** Cramer's rule, as numerators over a denominator that is positive unless the matrix is singular. */
function cramer(matrix: bigint[][], right: bigint[]) {
  const denominator = determinant(matrix);
  const sign = denominator < 0n ? -1n : 1n;
  const numerator = (j: number) => sign * determinant(matrix.map((line, r) => line.with(j, right[r])));
  return { numerators: denominator ? times(right.length, numerator) : [], denominator: sign * denominator };
}

function inequalities({ rows, upper }: Sample) {
  const sides = [...upper].flatMap((top, i) => [
    { indices: [i], weights: [1], limit: top },
    { indices: [i], weights: [-1], limit: 0 },
  ]);
  return [...rows, ...sides].map((row) => {
    const a = times(upper.length, () => 0n);
    for (let k = 0; k < row.indices.length; k++) a[row.indices[k]] = whole(row.weights[k]);
    return { a, b: whole(row.limit) };
  });
}

function quotient(numerator: bigint, denominator: bigint): number {
  return Number(numerator * ONE / denominator) / 2 ** PLACES;
}

/** Each vertex, with an exact test of a bound against its value. There is none if the program is infeasible. */
export function vertices(sample: Sample) {
  const all = inequalities(sample);
  return subsets(all.length).filter((set) => set.length === sample.upper.length).flatMap((set) => {
    const { numerators, denominator } = cramer(set.map((r) => all[r].a), set.map((r) => all[r].b));
    if (!denominator || all.some(({ a, b }) => inner(a, numerators) > b * denominator)) return [];
    const value = inner(Array.from(sample.cost, whole), numerators);
    return [{
      x: numerators.map((numerator) => quotient(numerator, denominator)),
      value: quotient(value, denominator * ONE),
      isAtMost: (bound: number) => bound > 1e200 || value <= whole(bound) * denominator,
    }];
  });
}

/** The one point that meets the optimality conditions of the projection, found by trying every active set. */
export function nearestPoint(sample: Sample, target: Float64Array): number[] | undefined {
  const all = inequalities(sample);
  const p = Array.from(target, whole);
  for (const set of subsets(all.length).filter((set) => set.length <= p.length)) {
    const gram = set.map((r) => set.map((s) => inner(all[r].a, all[s].a)));
    const { numerators, denominator } = cramer(gram, set.map((r) => inner(all[r].a, p) - all[r].b * ONE));
    if (!denominator || numerators.some((price) => price < 0n)) continue;
    const x = p.map((value, i) => value * denominator - inner(numerators, set.map((r) => all[r].a[i])));
    if (all.every(({ a, b }) => inner(a, x) <= b * ONE * denominator)) {
      return x.map((value) => quotient(value, denominator * ONE));
    }
  }
}

/** Whether a point is in the box, and within a share of 1e-10 of each row's terms. */
export function isInside({ rows, upper }: Omit<Sample, "cost">, x: Float64Array): boolean {
  return x.every((value, i) => value >= 0 && value <= upper[i]) && rows.every((row) => {
    const size = rowValue({ ...row, weights: Array.from(row.weights, Math.abs) }, x) + Math.abs(row.limit);
    return rowValue(row, x) <= row.limit + 1e-10 * size;
  });
}
