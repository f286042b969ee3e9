import { sum } from "@submax/core/internal";
import { type Row, sampled } from "../similarity/_rows.ts";
import type { RowBounds } from "../similarity/_screen.ts";
import type { Similarity } from "../similarity/_similarity.ts";

/** The floor that no bound exceeds. */
const TOP = 65535;
/** A computed similarity is at most 1, but for rounding, which matters once a base near 1 is taken off. */
const MOST_COMPUTED = 1 + 1e-12;

/** A screen for min(sim, cap) − base, from one for sim. Bases are rounded down and caps up, so bounds stay bounds. */
function clippedBounds(screen: RowBounds, bases: Float64Array, caps?: Float64Array): RowBounds {
  const low = Uint16Array.from(bases, (base) => screen.unitsBelow(base));
  const high = low.map((_, j) => caps ? Math.min(TOP, screen.unitsBelow(caps[j]) + 1) : TOP);
  // Where the base reaches the cap, there is nothing to gain.
  if (caps) caps.forEach((cap, j) => low[j] = cap > bases[j] ? low[j] : TOP);
  const raised = new Uint16Array(low.length);
  const clippedRow = new Uint16Array(low.length);
  const raise = (floor: Uint16Array): Uint16Array => {
    for (let j = 0; j < low.length; j++) raised[j] = floor[j] + low[j] < high[j] ? floor[j] + low[j] : TOP;
    return raised;
  };
  return {
    cost: (caps ? 2 : 1) * screen.cost,
    units: screen.units,
    unitsBelow: (value) => screen.unitsBelow(value),
    above: (element, floor) => screen.above(element, raise(floor)),
    eachAbove: (elements, floor, visit) =>
      screen.eachAbove(elements, raise(floor), (element, targets, bounds) => {
        for (let j = 0; j < low.length; j++) clippedRow[j] = Math.max(0, Math.min(bounds[j], high[j]) - low[j]);
        visit(element, targets, clippedRow);
      }),
    excess(elements, floor, out): void {
      screen.excess(elements, raise(floor), out);
      if (!caps) return;
      // Both sums are whole numbers of units over the same bounds, so their difference is the sum up to the caps.
      const overCaps = new Float64Array(elements.length);
      screen.excess(elements, raised.map((from, j) => Math.max(from, high[j])), overCaps);
      overCaps.forEach((over, k) => out[k] = Math.round((out[k] - over) * screen.units) / screen.units);
    },
  };
}

/** Makes that screen on the first call. No base may be negative. */
export function clippedScreen(
  screen: Similarity["screen"],
  bases: Float64Array,
  caps?: Float64Array,
): Similarity["screen"] {
  let made: RowBounds | undefined;
  return screen && (() => {
    made ??= clippedBounds(screen(), bases, caps);
    return made;
  });
}

/** max(0, min(sim(i, j), `caps[j]`) − `bases[j]`), under which facility location is its own conditioned form. */
export function clipped(similarity: Similarity, bases: Float64Array, caps?: Float64Array): Similarity {
  const { rows, columns, cost, square, weights, most, toward } = similarity;
  const clip = (value: number, j: number): number => Math.max(0, (caps ? Math.min(value, caps[j]) : value) - bases[j]);
  const values = new Float64Array(columns);
  return {
    rows,
    columns,
    cost: cost + 2 * Math.min(cost, columns),
    computed: false,
    square,
    weights,
    most,
    space: similarity.space,
    // Only a similarity that is computed from features has `toward`, or its product with weights.
    ceiling: toward && sum(bases.map((_, j) => clip(MOST_COMPUTED * (weights?.[j] ?? 1), j))),
    caps: caps && bases.map((_, j) => clip(Infinity, j)),
    at: (i, j) => clip(similarity.at(i, j), j),
    row(i): Row {
      const row = similarity.row(i);
      for (let k = 0; k < row.indices.length; k++) values[k] = clip(row.values[k], row.indices[k]);
      return { indices: row.indices, values };
    },
    screen: clippedScreen(similarity.screen, bases, caps),
    toward: toward && ((sample) => clipped(toward(sample), sampled(bases, sample), caps && sampled(caps, sample))),
  };
}
