import { type DenseMatrix, DimensionError, InputError } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Metric } from "./_distances.ts";
import { squaredDistance } from "./_similarity.ts";

/** The Earth's mean radius, in kilometres. */
const EARTH = 6371.0088;
const DEGREE = Math.PI / 180;

function straightLine(a: DenseMatrix, i: number, b: DenseMatrix, j: number): number {
  return Math.sqrt(squaredDistance(a, i, b, j));
}

function cityBlocks(a: DenseMatrix, i: number, b: DenseMatrix, j: number): number {
  const { columns } = a;
  let total = 0;
  for (let c = 0; c < columns; c++) total += Math.abs(a.data[i * columns + c] - b.data[j * columns + c]);
  return total;
}

/** Rows scaled to length √½, between which the squared distance is 1 − cos. */
function directions({ rows, columns, data }: DenseMatrix): DenseMatrix {
  const scaled = Float64Array.from(data);
  for (let i = 0; i < rows; i++) {
    const row = scaled.subarray(i * columns, (i + 1) * columns);
    let largest = 0;
    for (let c = 0; c < columns; c++) largest = Math.max(largest, Math.abs(row[c]));
    if (!largest) throw new InputError(`features row ${i} is all zeros, so it has no cosine with any other`);
    let square = 0;
    for (let c = 0; c < columns; c++) square += (row[c] / largest) ** 2;
    const length = Math.sqrt(2 * square);
    for (let c = 0; c < columns; c++) row[c] = row[c] / largest / length;
  }
  return { rows, columns, data: scaled };
}

/** Latitudes and longitudes as points in space. */
function onTheGlobe({ rows, columns, data }: DenseMatrix): DenseMatrix {
  if (columns !== 2) {
    throw new DimensionError(`great-circle needs two columns, latitude and longitude, but features has ${columns}`);
  }
  const points = new Float64Array(3 * rows);
  for (let i = 0; i < rows; i++) {
    const latitude = data[2 * i];
    const longitude = data[2 * i + 1];
    if (Math.abs(latitude) > 90 || Math.abs(longitude) > 360) {
      throw new InputError(
        `features row ${i} must be a latitude and then a longitude, in degrees; found ${latitude}, ${longitude}`,
      );
    }
    if (Number.isNaN(latitude + longitude)) {
      points.fill(NaN, 3 * i, 3 * i + 3);
      continue;
    }
    const fromAxis = EARTH * Math.cos(latitude * DEGREE);
    points[3 * i] = fromAxis * Math.cos(longitude * DEGREE);
    points[3 * i + 1] = fromAxis * Math.sin(longitude * DEGREE);
    points[3 * i + 2] = EARTH * Math.sin(latitude * DEGREE);
  }
  return { rows, columns: 3, data: points };
}

function arcOver(chord: number): number {
  return 2 * EARTH * Math.asin(Math.min(1, chord / (2 * EARTH)));
}

/** The metrics of `medoids`, by name. */
export const METRICS: Record<"euclidean" | "manhattan" | "cosine" | "great-circle", Metric> = {
  euclidean: { between: straightLine, diameter: (radius) => 2 * radius, kernel: "nearness" },
  manhattan: { between: cityBlocks, diameter: (radius) => 2 * radius },
  cosine: { embed: directions, between: squaredDistance, diameter: (radius) => 4 * radius, kernel: "squaredNearness" },
  "great-circle": {
    embed: onTheGlobe,
    between: (a, i, b, j) => arcOver(straightLine(a, i, b, j)),
    // The centre is under the surface, where only chords obey the triangle inequality. No chord exceeds its arc.
    diameter: (radius) => arcOver(2 * radius),
    kernel: "nearness",
  },
};

/** Great-circle distance where some rows have no place. Those need no site, and as sites are farther than any other. */
export function withUnplaced(features: DenseMatrix): Metric {
  const metric = METRICS["great-circle"];
  const globe = onTheGlobe(features);
  const placed = range(globe.rows).filter((i) => !Number.isNaN(globe.data[3 * i]));
  if (!placed.length) throw new InputError("features has no row with both a latitude and a longitude");
  const [anchor] = placed;
  const spread = placed.reduce((most, i) => Math.max(most, straightLine(globe, anchor, globe, i)), 0);
  const farthest = arcOver(2 * spread) || 1;
  return {
    ...metric,
    embed: () => globe,
    between(a, i, b, j): number {
      if (Number.isNaN(b.data[3 * j])) return 0;
      return Number.isNaN(a.data[3 * i]) ? farthest : metric.between(a, i, b, j);
    },
    points: (rows) => ({
      ...rows,
      data: Float64Array.from(rows.data, (value, k) => Number.isNaN(value) ? globe.data[3 * anchor + k % 3] : value),
    }),
    diameter: () => farthest,
  };
}
