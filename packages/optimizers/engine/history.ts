import type { Query, Search } from "@submax/core";
import { fingerprint } from "./fingerprint.ts";
import { errorsBeside, forgetErrors, noteError } from "./standard_errors.ts";

/** A function that has answered this many queries is cheap, and forgetting them costs less than the memory. */
const MOST_VALUES = 2 ** 20;
/** The queries themselves are kept until they hold this many numbers, which is more than a model can use. */
const MOST_NUMBERS = 2 ** 21;
/** A search is going in circles after this many repeats in a row: a whole challenge and a few gradients. */
const CIRCLING = { least: 200, perCoordinate: 3 };

/** A query with its value, or one sample of it. */
export interface Trial<Q extends Query = Query> {
  readonly query: Q;
  readonly value: number;
  /** Of `value`, where the function gave one. */
  readonly standardError?: number;
}

/** How the queries of a simpler problem stand for those of the problem around it. */
export interface Restatement {
  toOuter(inner: Query): Query;
  /** Undefined for a query that the simpler problem cannot ask. */
  toInner(outer: Query): Query | undefined;
  /** True where its values are those of the problem around it with the other sign. */
  readonly negated?: boolean;
}

/** A value in the other problem's sign, in either direction. It never makes −0. */
export function signed({ negated }: Pick<Restatement, "negated">, value: number): number {
  return negated ? 0 - value : value;
}

export const AS_GIVEN: Restatement = { toOuter: (query) => query, toInner: (query) => query };

/** The restatement that leads from `inner`'s problem all the way out through `outer`. */
export function nested(outer: Restatement, inner: Restatement): Restatement {
  return {
    toOuter: (query) => outer.toOuter(inner.toOuter(query)),
    toInner(query): Query | undefined {
      const between = outer.toInner(query);
      return between && inner.toInner(between);
    },
    negated: !outer.negated !== !inner.negated,
  };
}

/** What one function has answered, in the user's terms. */
export class Answers {
  readonly noisy: boolean;
  readonly dimension: number;
  /** In the order of asking, which unlike that of arrival is the same in every run. */
  readonly trials: Trial[] = [];
  /** Of an exact function, with the search that asked last. */
  readonly values: Map<string, { readonly value: number; askedBy?: object }> = new Map();
  #numbers = 0;

  constructor({ noisy = false, dimension }: { readonly noisy?: boolean; readonly dimension: number }) {
    this.noisy = noisy;
    this.dimension = dimension;
  }

  add({ query, value, standardError }: Trial, key: string = fingerprint(query), askedBy?: object): void {
    if (this.#numbers < MOST_NUMBERS) {
      this.trials.push({ query: query.slice(), value, ...standardError !== undefined && { standardError } });
    }
    this.#numbers += query.length + 1;
    if (this.values.size > MOST_VALUES) this.values.clear();
    if (!this.noisy) this.values.set(key, { value, askedBy });
  }
}

/** Every answer known so far, in the terms of one restatement of the problem. All of them share the answers. */
export class History {
  readonly #answers: Answers;
  readonly #terms: Restatement;

  constructor(answers: Answers, terms: Restatement) {
    this.#answers = answers;
    this.#terms = terms;
  }

  /** The value of a query that an exact function has answered. */
  valueAt(query: Query): number | undefined {
    const known = this.#answers.values.get(fingerprint(this.#terms.toOuter(query)));
    return known && signed(this.#terms, known.value);
  }

  /** The earliest answers, as many as memory allows. */
  trials<Q extends Query>(): Trial<Q>[] {
    return this.#trialsFrom(0);
  }

  /** A function that gives the trials that have come since its last call, or since now. */
  reader<Q extends Query>(): () => Trial<Q>[] {
    let read = this.#answers.trials.length;
    return () => {
      const unread = this.#trialsFrom<Q>(read);
      read = this.#answers.trials.length;
      return unread;
    };
  }

  #trialsFrom<Q extends Query>(first: number): Trial<Q>[] {
    return this.#answers.trials.slice(first).flatMap((trial) => {
      const query = this.#terms.toInner(trial.query) as Q | undefined;
      return query ? [{ ...trial, query, value: signed(this.#terms, trial.value) }] : [];
    });
  }

  record(query: Query, value: number, standardError?: number): void {
    this.#answers.add({ query: this.#terms.toOuter(query), value: signed(this.#terms, value), standardError });
  }

  /** Writes the batch's values to `out`, asking only for the new ones. Says whether the search had asked them all. */
  *#answer(search: object, batch: readonly Query[], out: Float64Array): Search<Query, boolean> {
    const answers = this.#answers;
    const outer = batch.map((query) => this.#terms.toOuter(query));
    const keys = outer.map((query, k) => answers.noisy ? `${k}` : fingerprint(query));
    const fresh = new Map<string, number>();
    forgetErrors(out);
    let repeated = true;
    for (const [k, key] of keys.entries()) {
      const known = answers.values.get(key);
      repeated &&= known?.askedBy === search;
      if (known) {
        known.askedBy = search;
        out[k] = signed(this.#terms, known.value);
      } else if (!fresh.has(key)) fresh.set(key, k);
    }
    if (!fresh.size) return repeated;
    const places = [...fresh.values()];
    const values = yield places.map((k) => batch[k]);
    const errors = errorsBeside(values);
    for (const [at, k] of places.entries()) {
      const standardError = errors?.[at];
      out[k] = values[at];
      if (standardError !== undefined) noteError(out, k, standardError);
      answers.add({ query: outer[k], value: signed(this.#terms, values[at]), standardError }, keys[k], search);
    }
    for (const [k, key] of keys.entries()) out[k] = out[fresh.get(key) ?? k];
    return false;
  }

  /** The values of a batch, of which only the new ones are asked for. */
  *ask(batch: readonly Query[]): Search<Query, Float64Array> {
    const values = new Float64Array(batch.length);
    yield* this.#answer(this, batch, values);
    return values;
  }

  /**
   * The same search, with its answers recorded and none asked of an exact function twice. Repeats cost nothing, so it
   * is ended if it asks for nothing else.
   */
  *serve(search: Search<Query>): Search<Query> {
    const patience = CIRCLING.least + CIRCLING.perCoordinate * this.#answers.dimension;
    const mark = {};
    let repeats = 0;
    let values = new Float64Array(0);
    try {
      for (let step = search.next(); !step.done && repeats < patience; step = search.next(values)) {
        const request = step.value;
        if (request instanceof Promise || !request.length) {
          yield request;
          continue;
        }
        if (values.length < request.length) values = new Float64Array(2 * request.length);
        const repeated = yield* this.#answer(mark, request, values);
        repeats = repeated ? repeats + request.length : 0;
      }
    } finally {
      search.return();
    }
  }
}
