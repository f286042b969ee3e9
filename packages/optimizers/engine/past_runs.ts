import { InputError, type Objective, type Query } from "@submax/core";
import { checkElements, checkList, checkNumber, describe, toVector } from "@submax/core/internal";
import type { PastRun, Problem } from "../problem.ts";
import type { Proposal } from "../result.ts";
import { Answers } from "./answers.ts";
import { fingerprint } from "./fingerprint.ts";

/** Two records of one exact run may differ by this share, as after a trip through a spreadsheet. */
const ROUNDING = 1e-9;

/** A query in the words of a result. */
export function spelled(query: Query): Proposal {
  return query instanceof Float64Array ? { x: query.slice() } : { selected: [...query] };
}

function queryOf({ selected, x }: PastRun, { domain, dimension }: Objective, place: string): Query {
  if (domain === "continuous") return toVector(`${place}: x`, checkList(`${place}: x`, x!), dimension, "finite");
  const elements = checkElements(`${place}: selected`, checkList(`${place}: selected`, selected!), dimension);
  if (elements.length === selected!.length) return elements;
  throw new InputError(`${place}: selected repeats an element; it lists element numbers, and is not a 0/1 mask`);
}

/** What is known before the first query: the problem's `history`. */
export function answersFrom({ objective, history = [] }: Problem): Answers {
  const answers = new Answers(objective);
  const firsts = new Map<string, { value: number; place: string }>();
  const failed: Query[] = [];
  const pending: Query[] = [];
  for (const [k, run] of Array.from(checkList("history", history)).entries()) {
    const place = run?.place ?? `history[${k}]`;
    const query = queryOf(run ?? {}, objective, place);
    const { value, standardError } = run;
    if (value === null || value === "failed") {
      (value ? failed : pending).push(query);
      continue;
    }
    if (!Number.isFinite(value)) {
      throw new InputError(`${place}: value must be a finite number, null or "failed"; found ${describe(value)}`);
    }
    if (standardError !== undefined) checkNumber(`${place}: standardError`, standardError, "non-negative");
    if (standardError && !objective.noisy) {
      throw new InputError(`${place} has a standard error, so the objective must be declared noisy`);
    }
    const key = fingerprint(query);
    const first = firsts.get(key);
    if (!first) firsts.set(key, { value, place });
    if (!first || objective.noisy) answers.addPast({ query, value, standardError });
    else if (Math.abs(value - first.value) > ROUNDING * Math.abs(value)) {
      throw new InputError(
        `${place} gives ${value} for the same run as ${first.place}, which gives ${first.value}. ` +
          "Correct one of them, or declare the objective noisy",
      );
    }
  }
  for (const query of failed) if (!firsts.has(fingerprint(query))) answers.fail(query);
  for (const query of pending) answers.pending.push(query);
  return answers;
}
