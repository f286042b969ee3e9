import type { LinearRow } from "@submax/core";
import { clamp, maxAbs, range, rowValue } from "@submax/core/internal";
import type { ModelData } from "highs";
import { isWhole } from "./_feasibility.ts";
import { usablePrice } from "./_prices.ts";
import type { Region } from "./_program.ts";

/** HiGHS's code for maximizing. */
const MAXIMIZE = -1 as ModelData["sense"];

/** The power of two at or just under a size, or 1 if there is none. Scaling by it makes no rounding error. */
export function powerOfTwo(size: number): number {
  return size > 0 && size < Infinity ? 2 ** Math.max(-1000, Math.floor(Math.log2(size))) : 1;
}

/** A unit for each column: its range or, where that is endless, the most that a row's limit would buy of it. */
function unitsOf({ rows, lower, upper, integers }: Region): Float64Array {
  const bought = new Float64Array(upper.length);
  for (const { indices, weights, limit } of rows) {
    for (let k = 0; k < indices.length; k++) {
      if (weights[k] !== 0) bought[indices[k]] = Math.max(bought[indices[k]], Math.abs(limit / weights[k]));
    }
  }
  return upper.map((top, i) => i < integers ? 1 : powerOfTwo(top - lower[i] < Infinity ? top - lower[i] : bought[i]));
}

/**
 * A region as HiGHS should see it, since its tolerances are absolute: without fixed columns and rows that cannot bind,
 * with each continuous range and each row's largest entry near 1. An entry whose whole effect is under `negligible` of
 * its row's largest is replaced by its most favourable value, so the model only ever gains points.
 */
export class ScaledModel {
  readonly data: ModelData;
  /** The original index of each column that is left. */
  readonly columns: number[];
  /** The range of each column that is left, in its scaled units. */
  readonly ranges: number[];
  /** The point that the scaled model's 0 stands for. */
  readonly origin: Float64Array;
  /** The size of the smallest entry. */
  readonly smallest: number;
  readonly #region: Region;
  readonly #units: Float64Array;
  readonly #kept: { row: number; unit: number }[] = [];

  /** `margin` is added to the scaled limit of each row that has only whole columns. */
  constructor(region: Region, negligible: number, margin = 0) {
    const { lower, upper, integers } = region;
    this.#region = region;
    this.#units = unitsOf(region);
    this.origin = lower.map((value, i) => clamp(0, value, upper[i]));
    this.columns = range(upper.length).filter((i) => upper[i] > lower[i]);
    this.ranges = this.columns.map((i) => (upper[i] - lower[i]) / this.#units[i]);
    const position = new Int32Array(upper.length);
    for (const [c, i] of this.columns.entries()) position[i] = c;

    const starts = [0];
    const indices: number[] = [];
    const values: number[] = [];
    const limits: number[] = [];
    for (const [r, row] of region.rows.entries()) {
      const reduced = this.#reduce(row, negligible);
      if (!reduced) continue;
      const unit = powerOfTwo(maxAbs(reduced.weights));
      for (let k = 0; k < reduced.indices.length; k++) {
        indices.push(position[reduced.indices[k]]);
        values.push(reduced.weights[k] / unit);
      }
      starts.push(indices.length);
      limits.push(reduced.limit / unit + (isWhole(reduced, integers) ? margin : 0));
      this.#kept.push({ row: r, unit });
    }
    this.smallest = values.reduce((least, value) => Math.min(least, Math.abs(value)), 1);

    const numCols = this.columns.length;
    const numRows = limits.length;
    this.data = {
      numCols,
      numRows,
      sense: MAXIMIZE,
      colCost: new Float64Array(numCols),
      colLower: this.toScaled(lower),
      colUpper: this.toScaled(upper),
      rowLower: new Float64Array(numRows).fill(-Infinity),
      rowUpper: Float64Array.from(limits),
      matrix: {
        format: "csr",
        numRows,
        numCols,
        starts: Int32Array.from(starts),
        indices: Int32Array.from(indices),
        values: Float64Array.from(values),
      },
      integrality: this.columns[0] < integers ? Int32Array.from(this.columns, (i) => +(i < integers)) : undefined,
    };
  }

  /** The row over the shifted and scaled columns, or `undefined` if it cannot bind. */
  #reduce(row: LinearRow, negligible: number): LinearRow | undefined {
    const { lower, upper } = this.#region;
    let limit = row.limit - rowValue(row, this.origin);
    let greatestLoad = 0;
    let largestEffect = 0;
    for (let k = 0; k < row.indices.length; k++) {
      const i = row.indices[k];
      const weight = row.weights[k];
      if (weight === 0) continue;
      greatestLoad += weight * ((weight > 0 ? upper : lower)[i] - this.origin[i]);
      const effect = Math.abs(weight) * (upper[i] - lower[i]);
      if (effect < Infinity) largestEffect = Math.max(largestEffect, effect);
    }
    if (greatestLoad <= limit) return undefined;
    const indices: number[] = [];
    const weights: number[] = [];
    for (let k = 0; k < row.indices.length; k++) {
      const i = row.indices[k];
      const weight = row.weights[k];
      if (weight === 0) continue;
      if (Math.abs(weight) * (upper[i] - lower[i]) <= negligible * largestEffect) {
        limit -= weight * ((weight > 0 ? lower : upper)[i] - this.origin[i]);
      } else {
        indices.push(i);
        weights.push(weight * this.#units[i]);
      }
    }
    return indices.length ? { indices, weights, limit } : undefined;
  }

  /** The costs of the columns that are left, with the largest near `largest`, and what 1 of their objective is worth. */
  scaleCost(cost: Float64Array, largest: number): { cost: Float64Array; unit: number } {
    const scaled = new Float64Array(this.columns.length);
    for (let c = 0; c < scaled.length; c++) scaled[c] = cost[this.columns[c]] * this.#units[this.columns[c]];
    const unit = powerOfTwo(maxAbs(scaled)) / largest;
    for (let c = 0; c < scaled.length; c++) scaled[c] /= unit;
    return { cost: scaled, unit };
  }

  toScaled(x: Float64Array): Float64Array {
    return Float64Array.from(this.columns, (i) => (x[i] - this.origin[i]) / this.#units[i]);
  }

  /** The point of the box that a scaled answer stands for. A value within `snap` of a bound goes onto it. */
  toPoint(scaled: Float64Array, snap: number): Float64Array {
    const { lower, upper, integers } = this.#region;
    const x = this.origin.slice();
    for (let c = 0; c < this.columns.length; c++) {
      const i = this.columns[c];
      const near = snap * this.#units[i];
      const exact = x[i] + this.#units[i] * (Number.isFinite(scaled[c]) ? scaled[c] : 0);
      if (exact <= lower[i] + near) x[i] = lower[i];
      else if (exact >= upper[i] - near) x[i] = upper[i];
      else x[i] = i < integers ? Math.round(exact) : exact;
    }
    return x;
  }

  /** The prices of the original rows, given what 1 of the scaled objective is worth. */
  toPrices(scaled: Float64Array, costUnit: number): Float64Array {
    const prices = new Float64Array(this.#region.rows.length);
    for (const [k, { row, unit }] of this.#kept.entries()) prices[row] = usablePrice(scaled[k] * costUnit / unit);
    return prices;
  }
}
