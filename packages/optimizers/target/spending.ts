import { type IndexSet, InputError, type LinearRow, type Polytope, type SetConstraint } from "@submax/core";
import { countRow, range, rowValue } from "@submax/core/internal";
import { cleaned, Steps } from "../engine/lattice/steps.ts";
import type { Problem } from "../problem.ts";

/** Costs with up to this many decimals are seen to be multiples of a common amount. */
const DECIMALS = 1e6;

function greatestDivisor(a: number, b: number): number {
  return b ? greatestDivisor(b, a % b) : a;
}

/** The amount that all of these are whole multiples of, or 0. */
function commonGrain(amounts: readonly number[]): number {
  const scaled = amounts.map((amount) => cleaned(amount * DECIMALS));
  return scaled.every(Number.isSafeInteger) ? scaled.reduce(greatestDivisor, 0) / DECIMALS : 0;
}

function rowsOf({ objective, constraint }: Problem): readonly LinearRow[] {
  if (objective.domain === "continuous") {
    const { rows } = constraint as Polytope;
    if (rows) return rows;
    throw new InputError("target needs a constraint with rows, such as budgetPolytope, partitionPolytope or box");
  }
  return partsOf(constraint as SetConstraint).flatMap((part) => part.rows?.(objective.dimension) ?? []);
}

export function partsOf(constraint: SetConstraint): readonly SetConstraint[] {
  return ("parts" in constraint && constraint.parts) || [constraint];
}

/**
 * What an answer spends: its cost under the constraint's only budget, or the only one whose costs are not all 1. With
 * none or several, it is the number of elements or the sum of the coordinates.
 */
export class Spending {
  /** Its limit is the constraint's own, or Infinity where the constraint has no such row. */
  readonly row: LinearRow;
  /** Every answer spends a whole multiple of this. It is 0 where no such amount is known. */
  readonly grain: number;
  /** True where this row is all that the constraint's rows say. */
  readonly alone: boolean;
  readonly warnings: string[] = [];
  readonly #costs: Float64Array;

  constructor(problem: Problem) {
    const { objective, constraint } = problem;
    const rows = rowsOf(problem).filter(({ indices }) => indices.length);
    const isMatroid = "isIndependent" in constraint;
    const budgets = rows.filter(({ weights }) => Array.from(weights).every((weight) => weight >= 0));
    const priced = budgets.filter(({ weights }) => Array.from(weights).some((weight) => weight !== 1));
    const whole = budgets.find(({ indices }) => indices.length === objective.dimension && !priced.length);
    const only = rows.length === 1 && !isMatroid && !("parts" in constraint) ? budgets[0] : undefined;
    this.row = only ?? (priced.length === 1 ? priced[0] : whole) ?? countRow(range(objective.dimension), Infinity);
    this.alone = rows.length === 1 && rows[0] === this.row;
    if (priced.length > 1) {
      const counted = objective.domain === "set" ? "number of elements" : "sum of the coordinates";
      this.warnings.push(`The constraint has ${priced.length} rows of costs, so spending means the ${counted}`);
    }
    this.#costs = new Float64Array(objective.dimension);
    for (const [k, i] of Array.from(this.row.indices).entries()) this.#costs[i] = this.row.weights[k];
    if (rows.some((row) => this.#isOpposite(row))) {
      throw new InputError("target asks for the least spending, and exact for all of it; give only one of them");
    }
    if (objective.domain === "set") this.grain = commonGrain([...this.#costs]);
    else if (objective.step === undefined) this.grain = 0;
    else this.grain = commonGrain(Array.from(new Steps(objective).sizes, (size, i) => size * this.#costs[i]));
  }

  #isOpposite({ indices, weights, limit }: LinearRow): boolean {
    return limit < 0 && limit === -this.row.limit && indices.length === this.row.indices.length &&
      Array.from(indices).every((i, k) => weights[k] === -this.#costs[i]);
  }

  of(answer: IndexSet | Float64Array): number {
    if (answer instanceof Float64Array) return cleaned(rowValue(this.row, answer));
    return cleaned(answer.reduce((total, element) => total + this.#costs[element], 0));
  }
}
