import type { LinearRow } from "@submax/core";
import { addScaled, dot, maxAbs, range, rowValue } from "@submax/core/internal";
import type { BudgetMargin, Margins } from "../../result.ts";
import { type Slopes, trusted } from "../slopes.ts";
import { type Limits, slackAt } from "./limits.ts";

/** A limit binds within this share of the amounts at hand. */
const BINDS = 1e-6;
/** At a top, what the budgets charge each coordinate matches its slope. Prices that miss by this share are withheld. */
const MISMATCH = 0.05;
/** A row with only this share of its length outside the span of the others has no price of its own. */
const DEPENDENT = 1e-6;
/** Pricing overlapping rows takes the square of their number. */
const MOST_OVERLAPPING = 50;

interface Budget {
  readonly row: LinearRow;
  exact: boolean;
}

/** Where each coordinate stands, and its slope. */
interface Standing {
  readonly slopes: Float64Array;
  readonly atLower: readonly boolean[];
  readonly atUpper: readonly boolean[];
}

function areOpposite(a: LinearRow, b: LinearRow): boolean {
  return a.indices.length === b.indices.length &&
    Array.from(a.indices).every((i, k) => i === b.indices[k] && a.weights[k] === -b.weights[k]);
}

/** The rows, with each pair that makes an equality taken as one. */
function budgetsOf(rows: readonly LinearRow[]): Budget[] {
  const budgets: Budget[] = [];
  const byKey = new Map<string, Budget>();
  for (const row of rows.filter(({ indices }) => indices.length)) {
    // A digest that changes sign with the row, since rows may be long and many.
    let digest = 0;
    for (let k = 0; k < row.indices.length; k++) digest += row.weights[k] * Math.sin(row.indices[k] + 1);
    const opposite = byKey.get(`${-digest};${-row.limit}`);
    if (opposite && areOpposite(opposite.row, row)) {
      opposite.exact = true;
      continue;
    }
    budgets.push({ row, exact: false });
    byKey.set(`${digest};${row.limit}`, budgets.at(-1)!);
  }
  return budgets;
}

/** A budget that shares no coordinate puts one more unit where it earns most. NaN if the answer is not at a top. */
function priceAlone({ row: { indices, weights }, exact }: Budget, { slopes, atLower, atUpper }: Standing): number {
  const ratiosOf = (can: (i: number, weight: number) => boolean): number[] =>
    range(indices.length).filter((k) => weights[k] && can(indices[k], weights[k]))
      .map((k) => slopes[indices[k]] / weights[k]);
  const takers = ratiosOf((i, weight) => !(weight > 0 ? atUpper : atLower)[i]);
  const givers = ratiosOf((i, weight) => !(weight > 0 ? atLower : atUpper)[i]);
  const inside = ratiosOf((i) => !atLower[i] && !atUpper[i]);
  if (takers.some(Number.isNaN) && inside.every(Number.isNaN)) return NaN;
  const best = takers.reduce((most, ratio) => ratio > most ? ratio : most, exact ? -Infinity : 0);
  return givers.some((ratio) => ratio < best - MISMATCH * Math.abs(best)) ? NaN : best;
}

/** The prices that best explain the slopes of the coordinates between their limits, by Gram–Schmidt. */
function priceTogether(budgets: readonly Budget[], { slopes, atLower, atUpper }: Standing): number[] {
  if (budgets.length > MOST_OVERLAPPING) return [];
  const wanted = new Float64Array(slopes.length);
  const basis: { direction: Float64Array; mix: Float64Array }[] = [];
  for (const [r, { row }] of budgets.entries()) {
    const direction = new Float64Array(slopes.length);
    for (const [k, i] of Array.from(row.indices).entries()) {
      if (atLower[i] || atUpper[i] || Number.isNaN(slopes[i])) continue;
      direction[i] = row.weights[k];
      wanted[i] = slopes[i];
    }
    const length = maxAbs(direction);
    const mix = new Float64Array(budgets.length).with(r, 1);
    for (const other of basis) {
      const share = dot(direction, other.direction) / dot(other.direction, other.direction);
      addScaled(direction, -share, other.direction);
      addScaled(mix, -share, other.mix);
    }
    if (maxAbs(direction) <= DEPENDENT * length) return [];
    basis.push({ direction, mix });
  }
  const prices = new Float64Array(budgets.length);
  const missed = wanted.slice();
  for (const { direction, mix } of basis) {
    const share = dot(wanted, direction) / dot(direction, direction);
    addScaled(prices, share, mix);
    addScaled(missed, -share, direction);
  }
  const fits = missed.every((miss, i) => Math.abs(miss) <= MISMATCH * Math.abs(wanted[i]));
  return fits && budgets.every(({ exact }, r) => exact || prices[r] >= 0) ? Array.from(prices) : [];
}

function pricesOf(binding: readonly Budget[], standing: Standing): Map<Budget, number> {
  const charges = new Int32Array(standing.slopes.length);
  for (const { row } of binding) for (const i of Array.from(row.indices)) charges[i]++;
  const overlapping = binding.filter(({ row }) => Array.from(row.indices).some((i) => charges[i] > 1));
  const together = priceTogether(overlapping, standing);
  const joint = new Map(overlapping.map((budget, r) => [budget, together[r] ?? NaN]));
  return new Map(binding.map((budget) => [budget, joint.get(budget) ?? priceAlone(budget, standing)]));
}

/** Which limits bind at x and, given its slopes, what they cost. */
export function marginsOf(
  { lower, caps, rows }: Limits,
  x: Float64Array,
  known?: Pick<Slopes, "slopes" | "errors">,
): Margins {
  const largest = maxAbs(x);
  const isAt = (side: Float64Array): boolean[] =>
    Array.from(x, (amount, i) => Math.abs(amount - side[i]) <= BINDS * Math.min(largest, caps[i] - lower[i]));
  const atLower = isAt(lower);
  const atUpper = isAt(caps);
  const budgets = budgetsOf(rows);
  const binding = new Set(budgets.filter(({ row, exact }) => exact || slackAt(row, x, BINDS) <= 0));
  const prices = known && pricesOf([...binding], { slopes: trusted(known), atLower, atUpper });
  const listed = (values: Float64Array): (number | null)[] => Array.from(values, (v) => Number.isFinite(v) ? v : null);
  return {
    ...(known && { returns: listed(known.slopes) }),
    ...(known?.errors && { returnErrors: listed(known.errors) }),
    atLower: range(x.length).filter((i) => atLower[i]),
    atUpper: range(x.length).filter((i) => atUpper[i]),
    budgets: budgets.map((budget): BudgetMargin => {
      const { row, exact } = budget;
      const worth = prices && (prices.get(budget) ?? 0);
      return {
        limit: row.limit,
        spent: rowValue(row, x),
        exact,
        binds: binding.has(budget),
        ...(Number.isFinite(worth) && { worth }),
      };
    }),
  };
}
