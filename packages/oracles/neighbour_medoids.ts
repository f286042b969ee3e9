import {
  DimensionError,
  type Immediate,
  type IndexSet,
  InputError,
  type Matrix,
  type Representation,
  type SetFunction,
  type SparseMatrix,
} from "@submax/core";
import { checkLength, checkList, describe, maxAbs, sum } from "@submax/core/internal";
import { facilityFunction } from "./facility_location.ts";
import { toRows, transpose } from "./similarity/_rows.ts";
import { toWeights } from "./similarity/_weighted.ts";

/** Options for {@linkcode neighbourMedoids}. */
export interface NeighbourMedoidsOptions {
  /** For each row, the rows that may stand for it, counted from 0. A place that holds −1 is empty. */
  readonly indices: Matrix;
  /** The distance to each of those, in the same shape. */
  readonly distances: Matrix;
  /** True where `distances` holds their squares, as FAISS's L2 indexes give them. */
  readonly squared?: boolean;
  /** How much each row counts. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
}

/** A row with no listed neighbour chosen counts as this many times as far as its farthest, so each beats none. */
const UNLISTED = 1.25;
/** A search in single precision may put a row this far under 0 from its copy. */
const ROUNDING = 1e-4;

/** Unchecked, since an empty place may have any distance. */
function rowsOf(name: string, matrix: Matrix): ArrayLike<ArrayLike<number>> {
  if (typeof matrix !== "object" || matrix === null || !("data" in matrix)) return checkList(name, matrix);
  const { rows, columns, data } = matrix;
  checkLength(`${name}.data`, data.length, rows * columns);
  return Array.from({ length: rows }, (_, j) => data.subarray(j * columns, (j + 1) * columns));
}

/** For each row: itself at 0, and then each of its neighbours once. */
function listsOf(options: NeighbourMedoidsOptions): SparseMatrix {
  const given = { indices: rowsOf("indices", options.indices), distances: rowsOf("distances", options.distances) };
  const rows = given.indices.length;
  if (!rows) throw new InputError("indices must have a row");
  if (given.distances.length !== rows) {
    throw new DimensionError(`indices has ${rows} rows, but distances has ${given.distances.length}`);
  }
  const most = rows + sum(Array.from(given.indices, (row, j) => checkList(`indices[${j}]`, row).length));
  const starts = new Int32Array(rows + 1);
  const indices = new Int32Array(most);
  const values = new Float64Array(most);
  const placeOf = new Int32Array(rows).fill(-1);
  let size = 0;
  for (let j = 0; j < rows; j++) {
    const [near, apart] = [given.indices[j], checkList(`distances[${j}]`, given.distances[j])];
    checkLength(`distances[${j}]`, apart.length, near.length);
    placeOf[j] = size;
    indices[size++] = j;
    for (let c = 0; c < near.length; c++) {
      const i = near[c];
      if (i === -1) continue;
      if (!(Number.isInteger(i) && i >= 0 && i < rows)) {
        throw new InputError(`indices[${j}][${c}] must be a row from 0 to ${rows - 1}, or -1; found ${describe(i)}`);
      }
      if (!(Number.isFinite(apart[c]) && apart[c] >= -ROUNDING)) {
        throw new InputError(`distances[${j}][${c}] must be finite and not negative, found ${describe(apart[c])}`);
      }
      if (placeOf[i] < starts[j]) {
        placeOf[i] = size;
        indices[size] = i;
        values[size++] = Infinity;
      }
      const distance = Math.max(0, apart[c]);
      values[placeOf[i]] = Math.min(values[placeOf[i]], options.squared ? Math.sqrt(distance) : distance);
    }
    starts[j + 1] = size;
  }
  return { rows, columns: rows, starts, indices: indices.subarray(0, size), values: values.subarray(0, size) };
}

/**
 * k-medoids on neighbours that you have found yourself, such as FAISS's `I` and `D`. A row is at 0 from itself, at the
 * given distance from each row in its own list, and from any other at 1.25 times the farthest in that list. `distance`
 * and `distanceBound` are of those distances, and say nothing of the features that they came from.
 *
 * @example
 * ```ts
 * import { neighbourMedoids } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const objective = neighbourMedoids({ indices: [[1], [0], [1]], distances: [[2], [2], [4]] });
 * assert.equal(objective.distance?.([1]), 2 + 0 + 4);
 * assert.equal(objective.distance?.([0]), 0 + 2 + 5);
 * ```
 *
 * @param options Each row's neighbours, and their distances.
 */
export function neighbourMedoids(options: NeighbourMedoidsOptions): Immediate<SetFunction> {
  const lists = listsOf(options);
  const { rows, starts, indices, values } = lists;
  const weights = toWeights(options.weights ?? 1, rows);
  // A row with no neighbour but its copies says nothing of how far the others are.
  const farthest = maxAbs(values) || 1;
  const far = weights.map((_, j) => UNLISTED * (maxAbs(values.subarray(starts[j], starts[j + 1])) || farthest));
  const savings = new Float64Array(values.length);
  for (let j = 0; j < rows; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) savings[k] = weights[j] * (far[j] - values[k]);
  }
  if (!Number.isFinite(sum(savings))) {
    throw new InputError("The weighted distances are too large to add up; rescale them");
  }

  function represent(set: IndexSet): Representation & { distance: Float64Array } {
    const chosen = new Uint8Array(rows);
    for (const member of set) chosen[member] = 1;
    const representative = new Int32Array(rows).fill(-1);
    const distance = new Float64Array(rows).fill(NaN);
    for (let j = 0; j < rows; j++) {
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (!chosen[indices[k]] || values[k] >= distance[j]) continue;
        representative[j] = indices[k];
        distance[j] = values[k];
      }
    }
    return {
      representative,
      distance,
      weights: weights.some((w) => w !== 1) ? weights.slice() : undefined,
      square: true,
    };
  }

  const kernel = toRows("distances", transpose({ ...lists, values: savings }));
  return {
    ...facilityFunction({ ...kernel, computed: false, square: true }),
    represent,
    distance(set: IndexSet): number {
      if (!set.length) return Infinity;
      return sum(represent(set).distance.map((apart, j) => weights[j] * (Number.isNaN(apart) ? far[j] : apart)));
    },
  };
}
