import type { Query } from "@submax/core";

/** What is known about an answer besides its value. */
export interface Details {
  /** What each element adds to those before it. */
  readonly gains?: readonly number[];
  readonly standardError?: number;
  /** Where the value is estimated from some rows of a table: what it lacks of the value of all elements. */
  readonly shortfall?: number;
}

/** The best answer so far. It never holds an infeasible one, or takes one that has failed. */
export class Incumbent<Q extends Query> {
  readonly #onChange: () => void;
  readonly #hasFailed: (answer: Query) => boolean;
  #isFeasible: (answer: Query) => boolean = () => false;
  #answer?: Q | (() => Q);
  #value = NaN;
  #details: Details = {};

  constructor(onChange: () => void, hasFailed: (answer: Query) => boolean = () => false) {
    this.#onChange = onChange;
    this.#hasFailed = hasFailed;
  }

  /** NaN while the answer has not been valued. */
  get value(): number {
    return this.#value;
  }

  get details(): Details {
    return this.#details;
  }

  /** Whether any feasible answer is known. */
  get exists(): boolean {
    return this.#answer !== undefined;
  }

  /** Sets the test that every answer must pass, and starts from `fallback` if that does. */
  guard(isFeasible: (answer: Q) => boolean, fallback: Q): void {
    this.#isFeasible = isFeasible as (answer: Query) => boolean;
    this.#answer = isFeasible(fallback) ? fallback : undefined;
  }

  /** A copy of the answer, which must exist. */
  answer(): Q {
    const answer = this.#answer!;
    return typeof answer === "function" ? answer() : answer.slice() as Q;
  }

  /**
   * Keeps an answer if it is feasible and better by more than `tolerance`. At equal value a larger set wins, so that
   * users get as many elements as they asked for.
   */
  offer(answer: Q, value: number, gains?: readonly number[], tolerance: number = 0): void {
    const tiedButLarger = value >= this.#value - tolerance && answer.length > (this.#answer?.length ?? 0);
    if (value <= this.#value + tolerance && !tiedButLarger) return;
    if (this.replace(answer, value, { gains: gains?.slice() })) this.#onChange();
  }

  /** Takes a feasible answer that looks best though its value is unknown or only estimated, as under noise. */
  lead(answer: Q, value: number = NaN, details: Details = {}): void {
    if (this.replace(answer, value, details)) this.#onChange();
  }

  /** Takes a feasible answer whatever its value, and says whether it was feasible. Progress does not hear of it. */
  replace(answer: Q, value: number, details: Details = {}): boolean {
    if (!this.#isFeasible(answer) || this.#hasFailed(answer)) return false;
    this.#answer = answer.slice() as Q;
    this.#value = value;
    this.#details = details;
    return true;
  }

  /** Follows an answer that is costly to form and seldom needed. Where it turns out infeasible, the last one stands. */
  follow(form: () => Q): void {
    const previous = this.#answer;
    this.#value = NaN;
    this.#answer = (): Q => {
      const answer = form();
      if (previous === undefined || this.#isFeasible(answer)) return answer;
      return typeof previous === "function" ? previous() : previous.slice() as Q;
    };
  }
}
