import type { LinearRow } from "@submax/core";
import { clamp, forgivenRow, rowValue } from "@submax/core/internal";
import type { Region } from "./_program.ts";

/** A row with continuous variables may be over by this share of its terms, since no float may meet an equality. */
export const ROW_TOLERANCE = 1e-10;

/** The sum of the sizes of the row's limit and of its terms at `x`. */
export function rowMagnitude({ indices, weights, limit }: LinearRow, x: ArrayLike<number>): number {
  let magnitude = Math.abs(limit);
  for (let k = 0; k < indices.length; k++) magnitude += Math.abs(weights[k] * x[indices[k]]);
  return magnitude;
}

/** Whether the row has only whole columns, and so is judged as a row on sets is. */
export function isWhole({ indices }: LinearRow, integers: number): boolean {
  return Array.prototype.every.call(indices, (i: number) => i < integers);
}

function satisfies(row: LinearRow, x: Float64Array, integers: number): boolean {
  if (!isWhole(row, integers)) {
    const excess = rowValue(row, x) - row.limit;
    return excess <= 0 || (excess < Infinity && excess <= ROW_TOLERANCE * rowMagnitude(row, x));
  }
  // Summed as `rowSystem` does, so that the two agree on a set.
  const { indices, weights, limit } = forgivenRow(row);
  let slack = limit;
  for (let k = 0; k < indices.length; k++) slack -= weights[k] * x[indices[k]];
  return slack >= 0;
}

/** Tests points against a region's original rows. */
export class Checker {
  readonly #region: Region;
  /** Whether some row suffers when the coordinate falls, and when it rises. */
  readonly #lockedDown: Uint8Array;
  readonly #lockedUp: Uint8Array;

  constructor(region: Region) {
    this.#region = region;
    this.#lockedDown = new Uint8Array(region.upper.length).fill(1, 0, region.integers);
    this.#lockedUp = this.#lockedDown.slice();
    for (const { indices, weights } of region.rows) {
      for (let k = 0; k < indices.length; k++) {
        if (weights[k] < 0) this.#lockedDown[indices[k]] = 1;
        if (weights[k] > 0) this.#lockedUp[indices[k]] = 1;
      }
    }
  }

  /** Moves `x` into the box and mends the rows that it can. Returns a row that still fails, if there is one. */
  repair(x: Float64Array): LinearRow | undefined {
    const { rows, lower, upper, integers } = this.#region;
    for (let i = 0; i < x.length; i++) x[i] = clamp(i < integers ? Math.round(x[i]) : x[i], lower[i], upper[i]);
    let broken: LinearRow | undefined;
    for (const row of rows) {
      const excess = rowValue(row, x) - row.limit;
      if (excess > 0) this.#pullInside(row, excess, x);
      if (excess <= 0 && integers === 0) continue;
      if (!satisfies(row, x, integers)) broken ??= row;
    }
    return broken;
  }

  /** Moves the continuous coordinates whose move harms no row, each by the same share of the way to its bound. */
  #pullInside(row: LinearRow, excess: number, x: Float64Array): void {
    const { lower, upper } = this.#region;
    const { indices, weights } = row;
    const target = new Float64Array(indices.length);
    let relief = 0;
    let loadAtTarget = 0;
    for (let k = 0; k < indices.length; k++) {
      const i = indices[k];
      const locked = (weights[k] > 0 ? this.#lockedDown : this.#lockedUp)[i] || weights[k] === 0;
      const end = (weights[k] > 0 ? lower : upper)[i];
      target[k] = locked || !Number.isFinite(end) ? x[i] : end;
      relief += weights[k] * (x[i] - target[k]);
      loadAtTarget += weights[k] * target[k];
    }
    // Moving far to mend an excess that is tolerated would spoil the answer.
    if (excess > ROW_TOLERANCE * relief && excess <= ROW_TOLERANCE * rowMagnitude(row, x) / 2) return;
    if (!(relief > 0)) return;
    // Each form is free of cancellation at its own end of the way.
    const short = 2 * excess < relief;
    const keep = clamp((row.limit - loadAtTarget) / relief, 0, 1);
    for (let k = 0; k < indices.length; k++) {
      const i = indices[k];
      const away = x[i] - target[k];
      x[i] = short ? x[i] - excess / relief * away : target[k] + keep * away;
    }
  }
}
