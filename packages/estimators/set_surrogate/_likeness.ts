import type { IndexSet, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import type { Basis, Expansion, Term } from "./_basis.ts";

/** Likeness falls by e over each of these quantiles of the distances, since nobody knows how far an element reaches. */
const REACHES = [0.03, 0.15, 0.5];
/** Random elements stand for what is to be covered. The first few also get a weight each, at the middle reach. */
const ANCHORS = { all: 160, weighted: 48, reach: 1 };
/** The variance that each kind of term explains beforehand, and the mean of its weight in deviations. */
const KINDS = [{ share: 1, mean: 0.7 }, { share: 0.5, mean: 0.7 }, { share: 0.3, mean: 0 }];
/** The random sets by which the terms are centred and scaled, and the distances by which the reaches are found. */
const SAMPLES = { sets: 60, distances: 4000 };
/** The likenesses between elements that are kept. */
const MOST_KEPT = 2 ** 23;

/** Each column over its range, so that units do not matter. Constant columns are left out. */
function scaledRows(features: readonly ArrayLike<number>[]): Float32Array[] {
  const spans = range(features[0].length).map((j) => {
    const low = features.reduce((least, row) => Math.min(least, row[j]), Infinity);
    return { j, low, span: features.reduce((most, row) => Math.max(most, row[j]), low) - low };
  }).filter(({ span }) => span > 0);
  return features.map((row) => Float32Array.from(spans, ({ j, low, span }) => (row[j] - low) / span));
}

function distance(a: Float32Array, b: Float32Array): number {
  let squares = 0;
  for (let j = 0; j < a.length; j++) squares += (a[j] - b[j]) ** 2;
  return Math.sqrt(squares);
}

/** How alike elements are, from 0 to 1, at each reach. It is worked out as it is needed. */
class Likeness {
  readonly anchors: IndexSet;
  readonly #rows: Float32Array[];
  readonly #nearest: number;
  readonly #reaches: number[];
  readonly #toAnchors = new Map<number, Float32Array>();
  readonly #toAll = new Map<number, Float32Array>();

  /** `distances` is a sample of those above 0, in ascending order. */
  constructor(rows: Float32Array[], distances: Float64Array, random: Random) {
    this.#rows = rows;
    this.anchors = random.shuffle(range(rows.length)).slice(0, ANCHORS.all);
    // In many dimensions even neighbours are far apart, so distance counts from the least there is.
    this.#nearest = distances[0] < distances[Math.floor(REACHES[0] * distances.length)] ? distances[0] : 0;
    this.#reaches = REACHES.map((share) => distances[Math.floor(share * distances.length)] - this.#nearest);
  }

  #at(reach: number, apart: number): number {
    return Math.exp(-Math.max(0, apart - this.#nearest) / this.#reaches[reach]);
  }

  /** By reach and then by anchor. An anchor is no more like itself than like its neighbour, since it stands for others. */
  toAnchors(element: number): Float32Array {
    const known = this.#toAnchors.get(element);
    if (known) return known;
    const rows = this.#rows;
    const distances = this.anchors.map((anchor) =>
      anchor === element ? Infinity : distance(rows[element], rows[anchor])
    );
    const least = Math.min(...distances);
    const row = Float32Array.from(
      REACHES.flatMap((_, r) => distances.map((d) => this.#at(r, d < Infinity ? d : least))),
    );
    if (this.#toAnchors.size * row.length > MOST_KEPT) this.#toAnchors.clear();
    this.#toAnchors.set(element, row);
    return row;
  }

  /** Takes the squared likeness of a member and another element, at each reach, off `out` from `at` on. */
  subtractRedundancy(member: number, element: number, out: Float64Array, at: number): void {
    const { length } = REACHES;
    if (!this.#toAll.has(member)) {
      if (this.#toAll.size * length * this.#rows.length > MOST_KEPT) this.#toAll.clear();
      this.#toAll.set(member, new Float32Array(length * this.#rows.length).fill(NaN));
    }
    const row = this.#toAll.get(member)!;
    if (Number.isNaN(row[length * element])) {
      const apart = distance(this.#rows[member], this.#rows[element]);
      for (let r = 0; r < length; r++) row[length * element + r] = this.#at(r, apart) ** 2;
    }
    for (let r = 0; r < length; r++) out[at + r] -= row[length * element + r];
  }
}

/** A set's terms before they are centred: by kind and reach, and then the cover of each weighted anchor. */
function expand(likeness: Likeness, set: IndexSet, start: Float64Array): Expansion {
  const count = likeness.anchors.length;
  const reaches = REACHES.length;
  const firstLocal = KINDS.length * reaches;
  const covered = new Float32Array(reaches * count);
  const here = start.slice();
  function add(element: number, members: number, out: Float64Array): Float32Array {
    const row = likeness.toAnchors(element);
    for (let r = 0; r < reaches; r++) {
      let gain = 0;
      let total = 0;
      for (let j = r * count; j < (r + 1) * count; j++) {
        total += row[j];
        if (row[j] > covered[j]) gain += row[j] - covered[j];
      }
      out[r] += gain;
      out[2 * reaches + r] += total;
    }
    for (let k = 0; k < members; k++) likeness.subtractRedundancy(set[k], element, out, reaches);
    const from = ANCHORS.reach * count - firstLocal;
    for (let j = firstLocal; j < out.length; j++) out[j] += Math.max(0, row[from + j] - covered[from + j]);
    return row;
  }
  for (const [k, element] of set.entries()) {
    const row = add(element, k, here);
    for (let j = 0; j < row.length; j++) covered[j] = Math.max(covered[j], row[j]);
  }
  return {
    here: (out) => out.set(here),
    with(element, out): void {
      out.set(here);
      add(element, set.length, out);
    },
  };
}

/**
 * What features suggest that a set is worth: how well it covers the other elements, how little its members resemble one
 * another, and how central they are. Undefined where the features tell no elements apart.
 */
export function likenessBasis(features: readonly ArrayLike<number>[], size: number, random: Random): Basis | undefined {
  const rows = scaledRows(features);
  const anyRow = (): Float32Array => rows[random.integer(rows.length)];
  const distances = Float64Array.from(range(SAMPLES.distances), () => distance(anyRow(), anyRow())).filter(Boolean)
    .sort();
  if (!distances.length) return undefined;
  const likeness = new Likeness(rows, distances, random);
  const overall = KINDS.length * REACHES.length;
  const zeros = new Float64Array(overall + Math.min(ANCHORS.weighted, rows.length));
  const samples = range(SAMPLES.sets).map(() => {
    const values = zeros.slice();
    expand(likeness, [...new Set(range(size).map(() => random.integer(rows.length)))], zeros).here(values);
    return values;
  });
  const means = zeros.map((_, j) => sum(samples.map((values) => values[j])) / samples.length);
  const variances = zeros.map((_, j) => sum(samples.map((values) => (values[j] - means[j]) ** 2)) / samples.length);
  const weightFor = (share: number, variance: number): number => variance > 1e-9 ? share / variance : 1e-9;
  const local = weightFor(1, sum(variances.subarray(overall)));
  const terms = Array.from(variances, (spread, j): Term => {
    if (j >= overall) return { mean: 0, variance: local, group: "local" };
    const { share, mean } = KINDS[Math.floor(j / REACHES.length)];
    const variance = weightFor(share, spread);
    return { mean: mean * Math.sqrt(variance) / REACHES.length, variance: variance / REACHES.length, group: "overall" };
  });
  const centring = means.map((mean) => -mean);
  return {
    terms,
    work: REACHES.length * (2 * likeness.anchors.length + 5 * size),
    at: (set) => expand(likeness, set, centring),
  };
}
