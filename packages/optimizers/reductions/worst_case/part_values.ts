import { InputError, type Objective, type Oracle, type Query, type SetFunction, type WorstOf } from "@submax/core";
import {
  type Answer,
  answering,
  answerOf,
  derive,
  errorIn,
  flawIn,
  partsIn,
  SAME_FUNCTION,
  whenAnswered,
} from "@submax/core/internal";
import { fingerprint } from "../../engine/fingerprint.ts";
import { type Estimate, meanOf } from "../../engine/measure.ts";
import type { Found, Reduction } from "../../engine/solver.ts";
import { type Result, RunError, TargetError } from "../../result.ts";
import { searching } from "../reduction.ts";

/** A function that has answered this many queries is cheap, and the older half of them is forgotten. */
const MOST_ENTRIES = 40_000;

/** A query, with the values of all parts each time that it was asked. */
export interface Entry {
  readonly query: Query;
  readonly samples: (readonly number[])[];
}

/** What the parts have answered. Every function that is made of them draws on it. */
export class PartValues {
  /** In the order of asking, which unlike that of arrival is the same in every run. */
  readonly #entries = new Map<string, Entry>();

  #entryOf(query: Query): Entry {
    const entries = this.#entries;
    const key = fingerprint(query);
    if (entries.size >= MOST_ENTRIES) {
      for (const old of [...entries.keys()].slice(0, MOST_ENTRIES / 2)) entries.delete(old);
    }
    if (!entries.has(key)) entries.set(key, { query: query.slice(), samples: [] });
    return entries.get(key)!;
  }

  /** The same objective, whose answers are noted here. */
  watching(f: Objective): Objective {
    const ask = (query: Query): Answer | PromiseLike<Answer> => {
      const { samples } = this.#entryOf(query);
      return whenAnswered(answerOf(f as Oracle<Query>, query), (answer) => {
        if (flawIn(answer)) return answer;
        const parts = partsIn(answer);
        if (parts?.length !== f.worstOf!.parts.length) {
          throw new InputError("An objective with worstOf must give the value of each part");
        }
        samples.push(parts);
        return { value: Math.min(...parts), stderr: errorIn(answer), parts };
      });
    };
    const worstOf: Watched = { ...f.worstOf!, known: this };
    return derive(f, { ...SAME_FUNCTION, ...answering(ask), worstOf });
  }

  entries(): Entry[] {
    return [...this.#entries.values()].filter(({ samples }) => samples.length);
  }

  /** Each part's value, or the mean of its last `count` samples. */
  at(query: Query, count: number = Infinity): Estimate[] | undefined {
    const samples = this.#entries.get(fingerprint(query))?.samples.slice(-count);
    return samples?.[0]?.map((_, p) => meanOf(samples.map((parts) => parts[p])));
  }
}

export interface Watched extends WorstOf {
  readonly known: PartValues;
}

/** For a worst case: notes the parts' values through all the runs inside, and adds the answer's to the result. */
export const withPartValues: Reduction = searching(
  ({ objective }) => !!objective.worstOf,
  async (inner, problem, context): Promise<Found> => {
    const { objective } = problem;
    const known = new PartValues();
    function withParts(result: Result): Result {
      if (result.parts) return result;
      const answer = "x" in result ? result.x : result.selected;
      const values = known.at(answer, objective.noisy ? Infinity : 1);
      const parts = values?.map(({ value }, p) => {
        const part = objective.worstOf!.parts[p] as SetFunction;
        return part.assess?.(answer as number[], null).value ?? value;
      });
      return { ...result, ...parts && { parts } };
    }
    try {
      const found = await inner.solve({ ...problem, objective: known.watching(objective) }, context);
      return { ...found, result: withParts(found.result) };
    } catch (error) {
      if (error instanceof TargetError) throw new TargetError(error.target, withParts(error.best));
      throw error instanceof RunError ? new RunError(error, withParts(error.best)) : error;
    }
  },
);
