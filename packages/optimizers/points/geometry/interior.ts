import type { LinearRow, Polytope } from "@submax/core";
import { addScaled, dot, isPacking, rowValue, sum, support } from "@submax/core/internal";
import { type Domain, vertexOf } from "./domain.ts";
import { evenSplit } from "./even_split.ts";
import { isInside } from "./feasibility.ts";

/** A slack or a length under this share of its scale is an LP's rounding. */
const FLAT = 1e-7;

/** A feasible segment: from `back` times the direction behind a point to `forward` times it ahead. */
export interface Chord {
  /** A unit step along an axis, less the part of it that equalities forbid. */
  readonly direction: Float64Array;
  readonly back: number;
  readonly forward: number;
}

/**
 * The way to take differences without leaving a polytope. Slopes along its chords differ from the gradient only by
 * multiples of the equalities, which no feasible move feels.
 */
export interface Interior {
  /** Whether lowering coordinates keeps a point feasible. */
  readonly downClosed: boolean;
  /** A point with room in every direction that the polytope has. */
  readonly anchor: Float64Array;
  /** The chord for coordinate i through z, which is a feasible point moved the share `lift` of the way to the anchor. */
  chord(z: Float64Array, lift: number, i: number): Chord;
  /** Where chords are too short to show through noise: vertices to step toward, and the slopes from the rates there. */
  readonly simplex?: { readonly vertices: readonly Float64Array[]; slopes(rates: Float64Array): Float64Array };
}

function axis(dimension: number, i: number, length: number = 1): Float64Array {
  const unit = new Float64Array(dimension);
  unit[i] = length;
  return unit;
}

/** Takes an orthonormal basis out of the vector, twice for accuracy, and returns how much of each was taken. */
function orthogonalize(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const taken = new Float64Array(basis.length);
  for (let pass = 0; pass < 2; pass++) {
    for (const [k, unit] of basis.entries()) {
      const along = dot(unit, vector);
      addScaled(vector, -along, unit);
      taken[k] += along;
    }
  }
  return taken;
}

function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

function denseRow({ indices, weights }: LinearRow, dimension: number): Float64Array {
  const dense = new Float64Array(dimension);
  for (let k = 0; k < indices.length; k++) dense[indices[k]] = weights[k];
  return dense;
}

/** A mean of vertices, among which each row and side that can be slack is so at least once. */
function slackPoint(domain: Domain, reach: Float64Array): Float64Array {
  const { polytope } = domain;
  const mean = evenSplit(domain, reach);
  const vertices = new Float64Array(reach.length);
  let count = 0;
  const loosen = (normal: Float64Array, limit: number): void => {
    const least = FLAT * dot(normal.map(Math.abs), reach);
    if (limit - dot(normal, mean) > least || count * limit - dot(normal, vertices) > count * least) return;
    addScaled(vertices, 1, domain.confine(vertexOf(polytope, normal.map((weight) => -weight))));
    count++;
  };
  for (const row of polytope.rows ?? []) loosen(denseRow(row, reach.length), row.limit);
  for (const i of support(reach)) {
    if (mean[i] <= FLAT * reach[i]) loosen(axis(reach.length, i, -1), 0);
    if (polytope.rows && mean[i] >= (1 - FLAT) * reach[i]) loosen(axis(reach.length, i), reach[i]);
  }
  return count ? mean.map((at, i) => (at + vertices[i] / count) / 2) : mean;
}

function interiorOfRows(domain: Domain, reach: Float64Array, rows: readonly LinearRow[]): Interior {
  const downClosed = isPacking(rows);
  const anchor = downClosed ? evenSplit(domain, reach).map((at) => at / 2) : slackPoint(domain, reach);
  // Coordinates that cannot move have the scale 0.
  const scales = reach.map((side, i) =>
    downClosed || Math.min(anchor[i], side - anchor[i]) > FLAT * FLAT * side ? side : 0
  );
  const normals: Float64Array[] = [];
  const inequalities = downClosed ? rows : rows.filter((row) => {
    const normal = denseRow(row, reach.length).map((weight, i) => weight * scales[i]);
    const size = norm(normal);
    if (row.limit - rowValue(row, anchor) > FLAT * size) return true;
    orthogonalize(normal, normals);
    const left = norm(normal);
    if (left > FLAT * size) normals.push(normal.map((weight) => weight / left));
    return false;
  });
  return {
    downClosed,
    anchor,
    chord(z, _lift, i): Chord {
      const scaled = axis(z.length, i);
      orthogonalize(scaled, normals);
      if (!scales[i] || scaled[i] < FLAT * FLAT) return { direction: scaled, back: 0, forward: 0 };
      const direction = normals.length ? scaled.map((entry, j) => entry * scales[j] / scales[i]) : scaled;
      const room = { back: Infinity, forward: Infinity };
      const keep = (rate: number, slack: number): void => {
        if (rate > 0) room.forward = Math.min(room.forward, Math.max(0, slack) / rate);
        if (rate < 0) room.back = Math.min(room.back, Math.max(0, slack) / -rate);
      };
      for (let j = 0; j < z.length; j++) {
        if (direction[j] === 0) continue;
        keep(direction[j], reach[j] - z[j]);
        keep(-direction[j], z[j]);
      }
      for (const row of inequalities) keep(rowValue(row, direction), row.limit - rowValue(row, z));
      return { direction, ...room };
    },
  };
}

/** Half of the anchor's share is left unspent, so it can go to any one element that is independent alone. */
function interiorOfMatroid(domain: Domain, reach: Float64Array): Interior {
  const anchor = slackPoint(domain, reach).map((at) => at / 2);
  return {
    downClosed: true,
    anchor,
    chord: (z, lift, i) => ({
      direction: axis(z.length, i),
      back: z[i],
      forward: anchor[i] > 0 ? lift * Math.min(1, reach[i]) / 2 : 0,
    }),
  };
}

/** Only mixes of vertices are known to be feasible, so chords stay in a simplex of vertices that spans the polytope. */
function interiorOfOracle(polytope: Polytope, reach: Float64Array): Interior {
  const dimension = reach.length;
  const scaled = (x: Float64Array): Float64Array => x.map((at, i) => reach[i] && at / reach[i]);
  const first = vertexOf(polytope, scaled(reach.map(() => -1)));
  const vertices = [first];
  const basis: Float64Array[] = [];
  const explored: Float64Array[] = [];
  /** Each unit of the basis as a mix of the edges from the first vertex. */
  const mixes: Float64Array[] = [];
  const mixOf = (shares: ArrayLike<number>): Float64Array => {
    const mix = new Float64Array(dimension);
    for (const [k, other] of mixes.entries()) addScaled(mix, shares[k], other);
    return mix;
  };
  for (const i of support(reach)) {
    for (;;) {
      const across = axis(dimension, i);
      orthogonalize(across, explored);
      const length = norm(across);
      if (length <= FLAT) break;
      const height = (x: Float64Array): number =>
        Math.abs(dot(across, scaled(x)) - dot(across, scaled(first))) / length;
      const [high, low] = [1, -1].map((sign) => vertexOf(polytope, scaled(across.map((entry) => sign * entry))));
      const vertex = height(high) >= height(low) ? high : low;
      if (height(vertex) <= FLAT) {
        explored.push(across.map((entry) => entry / length));
        break;
      }
      const edge = scaled(vertex.map((at, j) => at - first[j]));
      const mix = mixOf(orthogonalize(edge, basis)).map((share) => -share);
      const left = norm(edge);
      mix[basis.length] = 1;
      mixes.push(mix.map((share) => share / left));
      basis.push(edge.map((entry) => entry / left));
      explored.push(basis.at(-1)!);
      vertices.push(vertex);
    }
  }
  const count = vertices.length;
  const slopes = (rates: Float64Array): Float64Array => {
    const alongEdges = new Float64Array(dimension);
    alongEdges.set(rates.subarray(1).map((rate) => rate - rates[0]));
    const gradient = new Float64Array(dimension);
    for (const [k, unit] of basis.entries()) addScaled(gradient, dot(mixes[k], alongEdges), unit);
    return scaled(gradient);
  };
  return {
    downClosed: false,
    anchor: first.map((_, i) => sum(vertices.map((vertex) => vertex[i])) / count),
    simplex: { vertices, slopes },
    chord(_z, lift, i): Chord {
      const along = basis.map((unit) => unit[i] / reach[i]);
      const direction = new Float64Array(dimension);
      for (const [k, unit] of basis.entries()) addScaled(direction, along[k], unit);
      if (!(direction[i] * reach[i] > FLAT * FLAT)) return { direction, back: 0, forward: 0 };
      const mix = mixOf(along);
      const rates = [...mix, -sum(mix)];
      const room = (sign: number): number =>
        lift / count / rates.reduce((most, rate) => Math.max(most, sign * rate), 0);
      return { direction: direction.map((entry, j) => entry * reach[j]), back: room(1), forward: room(-1) };
    },
  };
}

/** Undefined where any point up to `reach` may be asked about. */
export function interiorOf(domain: Domain, reach: Float64Array): Interior | undefined {
  if (!domain.feasibleOnly) return undefined;
  const { polytope } = domain;
  const { rows, matroid } = polytope;
  if (!rows) return matroid ? interiorOfMatroid(domain, reach) : interiorOfOracle(polytope, reach);
  return isPacking(rows) && isInside(domain, reach, 0) ? undefined : interiorOfRows(domain, reach, rows);
}

/** The point the share `lift` of the way from x to the anchor. */
export function lifted({ anchor }: Interior, x: Float64Array, lift: number): Float64Array {
  return x.map((at, i) => at + lift * (anchor[i] - at));
}

/** The point `step` times a chord's direction from z. */
export function onChord(z: Float64Array, { direction }: Chord, step: number): Float64Array {
  return z.map((at, i) => at + step * direction[i]);
}
