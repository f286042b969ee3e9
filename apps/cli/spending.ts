import type { BudgetMargin, ContinuousResult, Margins } from "@submax/optimizers";
import { short } from "@submax/problems/internal";

/** The table has this many coordinates, those that get most, and as many budgets. */
const MOST_ROWS = 20;
/** Slopes come from differences or a model, and are good to about this many digits. */
const SLOPE_DIGITS = 3;

export function startLines({ start, standardError, lowerBound }: ContinuousResult): string[] {
  if (!start || Number.isNaN(start.gain)) return [];
  const error = Math.hypot(standardError ?? NaN, start.standardError ?? NaN);
  const doubt = Number.isNaN(error) ? "" : ` ± ${short(error, 2)}`;
  const [has, does, gain] = lowerBound === undefined
    ? ["is worth", "gains", start.gain]
    : ["costs", "saves", 0 - start.gain];
  const share = start.value > 0 ? ` (${short(100 * gain / start.value, 3)}%)` : "";
  const what = start.moved ? "The start, once made feasible," : "The start";
  return [`${what} ${has} ${short(start.value)}; the answer ${does} ${short(gain, 5)}${doubt}${share}`];
}

export function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return rows.map((row) => `  ${row.map((cell, j) => cell.padEnd(widths[j])).join("  ")}`.trimEnd());
}

/** Coordinate i's marginal return, with its standard error where it has one. */
export function returnText({ returns, returnErrors }: Pick<Margins, "returns" | "returnErrors">, i: number): string {
  const slope = returns?.[i] ?? null;
  const error = returnErrors?.[i] ?? null;
  if (slope === null) return "?";
  return short(slope, SLOPE_DIGITS) + (error === null ? "" : ` ± ${short(error, 2)}`);
}

function returnLines(x: Float64Array, margins: Margins, name: (i: number) => string): string[] {
  const { atLower, atUpper } = margins;
  const shown = [...x.keys()].sort((i, j) => x[j] - x[i]).slice(0, MOST_ROWS).sort((i, j) => i - j);
  const limit = (i: number): string => {
    if (atUpper.includes(i)) return atLower.includes(i) ? "fixed" : "upper";
    return atLower.includes(i) ? "lower" : "";
  };
  const rows = shown.map((i) => [name(i), short(x[i], 5), returnText(margins, i), limit(i)]);
  const rest = x.length > MOST_ROWS ? ["  … (--json lists all)"] : [];
  return [...aligned([["coordinate", "x", "marginal return", "held at"], ...rows]), ...rest];
}

export function budgetLine({ limit, spent, exact, binds, worth }: BudgetMargin, title: string): string {
  const state = binds ? `all ${short(limit)} spent` : `${short(spent, 5)} of ${short(limit)} spent`;
  const effect = worth !== undefined && worth < 0 && !exact
    ? `saves ${short(-worth, SLOPE_DIGITS)}`
    : `is worth ${short(worth ?? 0, SLOPE_DIGITS)}`;
  const price = binds && worth !== undefined ? `; one more unit ${effect}` : "";
  return `${title}${exact ? " (exact)" : ""}: ${state}${price}`;
}

/** The gain against the start and, where the run knows the slopes, what holds the answer back. */
export function spendingLines(result: ContinuousResult, name: (i: number) => string): string[] {
  const { x, margins } = result;
  if (!margins?.returns) return startLines(result);
  const { budgets } = margins;
  return [
    ...startLines(result),
    ...returnLines(x, margins, name),
    ...budgets.slice(0, MOST_ROWS).map((budget, r) =>
      budgetLine(budget, budgets.length > 1 ? `Budget ${r}` : "Budget")
    ),
  ];
}
