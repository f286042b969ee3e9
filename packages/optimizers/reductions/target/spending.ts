import { type IndexSet, InputError, type LinearRow, type Polytope, type SetConstraint } from "@submax/core";
import { countRow, range, rowValue } from "@submax/core/internal";
import { cleaned, Steps } from "../../lattice/steps.ts";
import type { Instance } from "../../engine/solver.ts";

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

/** The constraint's rows, and those of them that could be costs. A matroid's rows, and a quota's, only count. */
function rowsOf({ objective, constraint }: Instance, option: string): { rows: LinearRow[]; budgets: LinearRow[] } {
  const rows: LinearRow[] = [];
  const budgets: LinearRow[] = [];
  function note(some: readonly LinearRow[], counts: boolean): void {
    for (const row of some.filter(({ indices }) => indices.length)) {
      rows.push(row);
      if (!counts && Array.from(row.weights).every((weight) => weight >= 0)) budgets.push(row);
    }
  }
  if (objective.domain === "set") {
    for (const part of partsOf(constraint as SetConstraint)) {
      note(part.rows?.(objective.dimension) ?? [], "isIndependent" in part || !!part.exact);
    }
  } else if ((constraint as Polytope).rows) note((constraint as Polytope).rows!, false);
  else throw new InputError(`${option} needs a constraint with rows, such as budgetPolytope, partitionPolytope or box`);
  return { rows, budgets };
}

/** Whether the row has a cost of 1 for every element or coordinate. */
export function countsAll({ indices, weights }: LinearRow, dimension: number): boolean {
  return indices.length === dimension && Array.from(weights).every((weight) => weight === 1);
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
  readonly costs: Float64Array;

  constructor(problem: Instance) {
    const { objective } = problem;
    const { dimension, domain } = objective;
    const { rows, budgets } = rowsOf(problem, problem.frontier ? "frontier" : "target");
    const priced = budgets.filter(({ weights }) => Array.from(weights).some((weight) => weight !== 1));
    // Rows leave out the costs of 0, so these have costs of 0 and 1. Several are limits on groups.
    const partial = budgets.filter((row) => !priced.includes(row) && !countsAll(row, dimension));
    // Over points, even one is taken for a cap on a group where there is a total beside it.
    const partialIsCosts = !priced.length && (domain === "set" || rows.length === 1);
    const costs = partialIsCosts ? partial : priced;
    const count = rows.find((row) => countsAll(row, dimension)) ?? countRow(range(dimension), Infinity);
    this.row = costs.length === 1 ? costs[0] : count;
    this.alone = rows.length === 1 && rows[0] === this.row;
    const counted = domain === "set" ? "number of elements" : "sum of the coordinates";
    if (priced.length > 1) {
      this.warnings.push(`The constraint has ${priced.length} rows of costs, so spending means the ${counted}`);
    } else if (!partialIsCosts && partial.length === 1) {
      const meaning = priced.length ? "cost under the row that has other costs" : counted;
      this.warnings.push(`A row of 0s and 1s is taken as a limit on a group, so spending means the ${meaning}`);
    } else if (partialIsCosts && partial.length > 1) {
      this.warnings.push(`${partial.length} rows of 0s and 1s are taken as limits, so spending means the ${counted}`);
    }
    this.costs = new Float64Array(objective.dimension);
    for (const [k, i] of Array.from(this.row.indices).entries()) this.costs[i] = this.row.weights[k];
    if (rows.some((row) => this.#isOpposite(row))) {
      const wish = problem.frontier ? "frontier asks for smaller spendings" : "target asks for the least spending";
      throw new InputError(`${wish}, and exact for all of it; give only one of them`);
    }
    if (objective.domain === "set") this.grain = commonGrain([...this.costs]);
    else if (objective.step === undefined) this.grain = 0;
    else this.grain = commonGrain(Array.from(new Steps(objective).sizes, (size, i) => size * this.costs[i]));
  }

  #isOpposite({ indices, weights, limit }: LinearRow): boolean {
    return limit < 0 && limit === -this.row.limit && indices.length === this.row.indices.length &&
      Array.from(indices).every((i, k) => weights[k] === -this.costs[i]);
  }

  of(answer: IndexSet | Float64Array): number {
    if (answer instanceof Float64Array) return cleaned(rowValue(this.row, answer));
    return cleaned(answer.reduce((total, element) => total + this.costs[element], 0));
  }
}

/** Whether a problem can take a target, which one that must spend an exact amount cannot. */
export function leavesSpendingFree(problem: Instance): boolean {
  try {
    return !!new Spending(problem);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
