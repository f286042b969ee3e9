import { SubmaxError } from "./errors.ts";

/** Ends a search that asked for more than its budget. The driver catches it; users never see it. */
export class BudgetExhausted extends SubmaxError {}

/** The one place where queries are counted. */
export class QueryBudget {
  used = 0;
  readonly limit: number;

  constructor(limit: number) {
    this.limit = limit;
  }

  get remaining(): number {
    return this.limit - this.used;
  }

  /** Counts queries that are about to be made, or throws if they do not all fit. */
  spend(count: number): void {
    if (this.used + count > this.limit) throw new BudgetExhausted(`The budget of ${this.limit} queries is spent`);
    this.used += count;
  }
}
