import type { IndexSet } from "./objective.ts";

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function maxAbs(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** target += factor · step */
export function addScaled(target: Float64Array, factor: number, step: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * step[i];
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}

export function range(count: number): number[] {
  const numbers = new Array<number>(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

export function ascending(set: Iterable<number>): number[] {
  return [...set].sort((a, b) => a - b);
}

/** The coordinates of `x` that exceed `above`. */
export function support(x: ArrayLike<number>, above: number = 0): number[] {
  const set: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] > above) set.push(i);
  return set;
}

export function indicator(set: IndexSet, dimension: number): Float64Array {
  const x = new Float64Array(dimension);
  for (const element of set) x[element] = 1;
  return x;
}

/** Draws each element with its probability in `x`. */
export function sampleSet(x: Float64Array, random: { uniform(): number }): number[] {
  const set: number[] = [];
  for (let i = 0; i < x.length; i++) if (random.uniform() < x[i]) set.push(i);
  return set;
}
