import { InfeasibleError, type LinearRow, type Polytope, UnboundedError } from "@submax/core";
import { axisReach, checkLength, clamp, forgivenRow, rowValue } from "@submax/core/internal";

/** A row's load is on its limit when within this share of it. */
const ON_LIMIT = 1e-15;
/** Caps fill an exact budget within this share of it, which covers the rounding of a long sum. */
const FILLS = 1e-11;
/** Enough to halve any range of prices down to neighbouring doubles, should Newton's steps never help. */
const MAX_PRICE_STEPS = 2200;

/** The row that asks for at least what this one allows. */
function opposite({ indices, weights, limit }: LinearRow): LinearRow {
  return { indices, weights: Float64Array.from(weights, (weight) => -weight), limit: 0 - limit };
}

/** A box cut by rows with positive weights on disjoint coordinates. Both oracles are exact and allocate nothing. */
export class DisjointBudgets implements Polytope {
  readonly dimension: number;
  readonly rows: readonly LinearRow[];
  readonly upper: Float64Array;
  readonly #budgets: readonly LinearRow[];
  /** Whether each budget must be spent in full. */
  readonly #exact: boolean;
  /** An exact budget that the box cannot take. A run may still widen the box, so only using it is an error. */
  readonly #unspendable?: LinearRow;
  readonly #lower: Float64Array;
  /** The upper bounds as given, before the rows cut them down. */
  readonly #sides: Float64Array;
  readonly #cost: Float64Array;
  /** The cost of raising each coordinate from its lower bound to its upper. */
  readonly #fullCost: Float64Array;
  readonly #members: Int32Array[];
  /** What each row has left once every coordinate is at its lower bound. */
  readonly #slack: number[];
  /** Scratch: the coordinates still in question, and their gain per cost. */
  readonly #open: Int32Array;
  readonly #ratio: Float64Array;

  constructor(
    rows: readonly LinearRow[],
    upper: Float64Array,
    lower: Float64Array = new Float64Array(upper.length),
    exact: boolean = false,
  ) {
    this.dimension = upper.length;
    this.rows = exact ? [...rows, ...rows.map(opposite)] : rows;
    this.#budgets = rows;
    this.#exact = exact;
    this.#unspendable = rows.find((row) => exact && rowValue(row, upper) < (1 - FILLS) * row.limit);
    // Rounding can put a coordinate's reach just under a lower bound that fits.
    this.upper = axisReach(rows, upper);
    for (let i = 0; i < upper.length; i++) this.upper[i] = Math.max(this.upper[i], lower[i]);
    this.#lower = lower;
    this.#sides = upper;
    this.#cost = new Float64Array(upper.length);
    this.#members = rows.map((row) => Int32Array.from(row.indices));
    this.#fullCost = new Float64Array(upper.length);
    for (const { indices, weights } of rows) {
      for (let k = 0; k < indices.length; k++) {
        const i = indices[k];
        this.#cost[i] = weights[k];
        this.#fullCost[i] = weights[k] * (this.upper[i] - lower[i]);
      }
    }
    this.#slack = rows.map((row) => Math.max(0, row.limit - rowValue(row, lower)));
    this.#open = new Int32Array(upper.length);
    this.#ratio = new Float64Array(upper.length);
    const endless = this.upper.indexOf(Infinity);
    if (endless >= 0) throw new UnboundedError(`The polytope is unbounded: nothing limits coordinate ${endless}`);
    const overspent = rows.some((row) => rowValue(row, lower) > forgivenRow(row).limit);
    if (overspent || lower.some((value, i) => value > upper[i])) {
      throw new InfeasibleError("The polytope is empty: its lower bounds exceed its limits");
    }
  }

  within(lower: Float64Array, upper: Float64Array): Polytope {
    const part = new DisjointBudgets(
      this.#budgets,
      this.#sides.map((value, i) => Math.min(value, upper[i])),
      this.#lower.map((value, i) => Math.max(value, lower[i])),
      this.#exact,
    );
    part.#checkSpendable();
    return part;
  }

  #checkSpendable(): void {
    const row = this.#unspendable;
    if (!row) return;
    throw new InfeasibleError(
      `The polytope is empty: ${row.limit} must be spent, but upper allows only ${rowValue(row, this.#sides)}`,
    );
  }

  maximizeLinear(direction: Float64Array, out: Float64Array): void {
    checkLength("direction", direction.length, this.dimension);
    this.#checkSpendable();
    const lower = this.#lower, upper = this.upper, cost = this.#cost;
    for (let i = 0; i < out.length; i++) out[i] = cost[i] === 0 && direction[i] > 0 ? upper[i] : lower[i];
    for (let r = 0; r < this.#members.length; r++) this.#fill(this.#members[r], this.#slack[r], direction, out);
  }

  /** The fractional knapsack in linear time: quickselect on gain per cost, with no full sort. */
  #fill(members: Int32Array, slack: number, direction: Float64Array, out: Float64Array): void {
    const lower = this.#lower, upper = this.upper, cost = this.#cost, open = this.#open, ratio = this.#ratio;
    const fullCost = this.#fullCost;
    const leastTaken = this.#exact ? -Infinity : 0;
    let from = 0, to = 0;
    for (let k = 0; k < members.length; k++) {
      const i = members[k];
      open[to] = i;
      ratio[i] = direction[i] / cost[i];
      to += +(direction[i] > leastTaken);
    }
    while (from < to && slack > 0) {
      const pivot = ratio[open[(from + to) >> 1]];
      let better = from, need = 0;
      // Written without branches, which random directions would mispredict half the time.
      for (let k = from; k < to; k++) {
        const i = open[k], ahead = +(ratio[i] > pivot);
        open[k] = open[better];
        open[better] = i;
        better += ahead;
        need += ahead * fullCost[i];
      }
      if (need > slack) {
        to = better;
        continue;
      }
      slack -= need;
      for (; from < better; from++) out[open[from]] = upper[open[from]];
      for (let k = from; k < to; k++) {
        const i = open[k];
        if (ratio[i] !== pivot) continue;
        const spent = Math.min(slack, fullCost[i]);
        out[i] = Math.min(upper[i], lower[i] + spent / cost[i]);
        slack -= spent;
        open[k] = open[from++];
      }
    }
  }

  project(x: Float64Array, out: Float64Array): void {
    checkLength("x", x.length, this.dimension);
    this.#checkSpendable();
    const lower = this.#lower, upper = this.upper, cost = this.#cost;
    for (let i = 0; i < out.length; i++) if (cost[i] === 0) out[i] = clamp(x[i], lower[i], upper[i]);
    for (let r = 0; r < this.#members.length; r++) this.#projectRow(this.#members[r], this.#slack[r], x, out);
  }

  /**
   * Searches for the row's multiplier. The load is piecewise linear in it, so safeguarded Newton steps end on the root.
   * Where `x` is far away, no double may be close enough to the root, and the answer lies between two neighbours' points.
   */
  #projectRow(members: Int32Array, slack: number, x: Float64Array, out: Float64Array): void {
    const lower = this.#lower;
    // A bound that the row implies would take the row's price, and with it the pull on cheap coordinates.
    const upper = this.#sides;
    const cost = this.#cost;
    let low = 0;
    let high = 0;
    // Doubled, so that rounding leaves no coordinate above its lower bound.
    for (const i of members) high = Math.max(high, 2 * (x[i] - lower[i]) / cost[i]);
    // A negative price draws spending up to an exact budget.
    if (this.#exact) { for (const i of members) low = Math.min(low, 2 * (x[i] - this.upper[i]) / cost[i]); }
    let excessAtLow = Infinity;
    let excessAtHigh = -slack;
    let price = 0;
    for (let step = 0; step < MAX_PRICE_STEPS; step++) {
      let excess = -slack;
      let slope = 0;
      for (let k = 0; k < members.length; k++) {
        const i = members[k];
        const value = x[i] - price * cost[i];
        excess += cost[i] * (clamp(value, lower[i], upper[i]) - lower[i]);
        if (value > lower[i] && value <= upper[i]) slope += cost[i] * cost[i];
      }
      if (excess > 0) {
        low = price;
        excessAtLow = excess;
      } else {
        high = price;
        excessAtHigh = excess;
        if (excess >= -ON_LIMIT * slack) break;
      }
      // A step too short to change the price is lengthened, so that the root is soon enclosed from both sides.
      const length = Math.max(Math.abs(excess) / slope, Number.EPSILON * Math.abs(price));
      const newton = price + Math.sign(excess) * length;
      price = newton > low && newton < high ? newton : (low + high) / 2;
      if (price === low || price === high) break;
    }
    const share = excessAtHigh >= -ON_LIMIT * slack ? 0 : -excessAtHigh / (excessAtLow - excessAtHigh);
    for (const i of members) {
      const inside = clamp(x[i] - high * cost[i], lower[i], upper[i]);
      const outside = clamp(x[i] - low * cost[i], lower[i], upper[i]);
      out[i] = Math.min(this.upper[i], inside + share * (outside - inside));
    }
  }
}
