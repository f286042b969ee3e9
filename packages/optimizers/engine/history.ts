import type { Query, Search } from "@submax/core";
import type { Answers, Trial } from "./answers.ts";
import { fingerprint } from "./fingerprint.ts";
import { errorsBeside, forgetErrors, noteError } from "./standard_errors.ts";

/** A search is going in circles after this many repeats in a row: a whole challenge and a few gradients. */
const CIRCLING = { least: 200, perCoordinate: 3 };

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

/** Every answer known so far, in the terms of one restatement of the problem. All of them share the answers. */
export class History {
  /** Hears that a search is about to be given a made-up value for a query that failed. */
  onStandIn?: () => void;
  readonly #answers: Answers;
  readonly #terms: Restatement;

  constructor(answers: Answers, terms: Restatement) {
    this.#answers = answers;
    this.#terms = terms;
  }

  /** The value of a query that an exact function has answered. */
  valueAt(query: Query): number | undefined {
    const known = this.#answers.values.get(fingerprint(this.#terms.toOuter(query)));
    return known && !Number.isNaN(known.value) ? signed(this.#terms, known.value) : undefined;
  }

  /** Whether this query has failed, and never been answered. */
  hasFailed(query: Query): boolean {
    const { failed } = this.#answers;
    return failed.size > 0 && failed.has(fingerprint(this.#terms.toOuter(query)));
  }

  /** The queries that have no value: those that failed, and those that somebody else has under way. */
  unanswered<Q extends Query>(): { failed: Q[]; pending: Q[] } {
    const inner = (queries: Iterable<Query>): Q[] =>
      [...queries].map((query) => this.#terms.toInner(query) as Q | undefined).filter((query) => query !== undefined);
    return { failed: inner(this.#answers.failed.values()), pending: inner(this.#answers.pending) };
  }

  /** The trials that the user brought. */
  past<Q extends Query>(): Trial<Q>[] {
    return this.#trialsFrom(0, this.#answers.past);
  }

  get pastCount(): number {
    return this.#answers.past;
  }

  /** The query as the user's function sees it. */
  asAsked(query: Query): Query {
    return this.#terms.toOuter(query);
  }

  /** Notes a failure, and returns how many the run has had. */
  fail(query: Query, message: string): number {
    const outer = this.#terms.toOuter(query).slice();
    this.#answers.fail(outer);
    return this.#answers.failures.push({ query: outer, message });
  }

  /** Searches need a number. The worst so far leads them away, and an infinite error marks it as no sample. */
  #standIn(out: Float64Array, place: number): void {
    const { lowest, highest } = this.#answers;
    this.onStandIn?.();
    out[place] = lowest < Infinity ? Math.min(signed(this.#terms, lowest), signed(this.#terms, highest)) : 0;
    noteError(out, place, Infinity);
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

  #trialsFrom<Q extends Query>(first: number, end?: number): Trial<Q>[] {
    return this.#answers.trials.slice(first, end).flatMap((trial) => {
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
        if (Number.isNaN(known.value)) this.#standIn(out, k);
      } else if (!fresh.has(key)) fresh.set(key, k);
    }
    if (!fresh.size) return repeated;
    const places = [...fresh.values()];
    const values = yield places.map((k) => batch[k]);
    const errors = errorsBeside(values);
    for (const [at, k] of places.entries()) {
      const standardError = errors?.[at];
      out[k] = values[at];
      if (Number.isNaN(values[at])) continue;
      if (standardError !== undefined) noteError(out, k, standardError);
      answers.add({ query: outer[k], value: signed(this.#terms, values[at]), standardError }, keys[k], search);
    }
    for (const k of places) if (Number.isNaN(out[k])) this.#standIn(out, k);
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
