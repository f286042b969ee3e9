import type { Objective, Query } from "@submax/core";
import { fingerprint } from "./fingerprint.ts";

/** A function that has answered this many queries is cheap, and forgetting them costs less than the memory. */
const MOST_VALUES = 2 ** 20;
/** The queries themselves are kept until they hold this many numbers, which is more than a model can use. */
const MOST_NUMBERS = 2 ** 21;

/** A query with its value, or one sample of it. */
export interface Trial<Q extends Query = Query> {
  readonly query: Q;
  readonly value: number;
  /** Of `value`, where the function gave one. */
  readonly standardError?: number;
}

/** A query that gave no value. */
export interface Failed {
  readonly query: Query;
  readonly message: string;
}

/** What one function has answered, in the user's terms. */
export class Answers {
  readonly noisy: boolean;
  readonly dimension: number;
  /** In the order of asking, which unlike that of arrival is the same in every run. */
  readonly trials: Trial[] = [];
  /** Of an exact function, with the search that asked last. NaN stands for a failure. */
  readonly values: Map<string, { readonly value: number; askedBy?: object }> = new Map();
  /** The queries that have failed and never been answered, by fingerprint. */
  readonly failed: Map<string, Query> = new Map();
  /** Each failure since the run began. */
  readonly failures: Failed[];
  /** The runs that somebody else has under way. */
  readonly pending: Query[] = [];
  /** How many of the trials are from before the run. */
  past = 0;
  lowest = Infinity;
  highest = -Infinity;
  /** Of a noisy function that may fail: what it has answered at least once. */
  readonly #sampled?: Set<string>;
  readonly #source?: Answers;
  #numbers = 0;

  /** A function that is made from another, its `source`, fails where that does. */
  constructor(objective: Pick<Objective, "noisy" | "dimension" | "onFailure">, source?: Answers) {
    this.noisy = objective.noisy ?? false;
    this.dimension = objective.dimension;
    if (this.noisy && objective.onFailure === "skip") this.#sampled = new Set();
    this.failures = source?.failures ?? [];
    for (const query of source?.failed.values() ?? []) this.fail(query);
    this.#source = source;
  }

  add({ query, value, standardError }: Trial, key?: string, askedBy?: object): void {
    if (this.#numbers < MOST_NUMBERS) {
      this.trials.push({ query: query.slice(), value, ...standardError !== undefined && { standardError } });
    }
    this.#numbers += query.length + 1;
    this.lowest = Math.min(this.lowest, value);
    this.highest = Math.max(this.highest, value);
    if (this.values.size > MOST_VALUES + this.past) this.values.clear();
    if (!this.noisy) this.values.set(key ?? fingerprint(query), { value, askedBy });
    this.#sampled?.add(fingerprint(query));
    if (this.failed.size) this.failed.delete(fingerprint(query));
  }

  /** Past runs are all kept, however many there are. */
  addPast(trial: Trial): void {
    this.past++;
    this.add(trial);
    this.#numbers = 0;
  }

  fail(query: Query): void {
    const key = fingerprint(query);
    if (this.#sampled?.has(key) || this.values.has(key)) return;
    this.failed.set(key, query.slice());
    this.#source?.fail(query);
    if (!this.noisy) this.values.set(key, { value: NaN });
  }
}
