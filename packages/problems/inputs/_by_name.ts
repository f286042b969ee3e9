// Numbers that are given by label, as in `"upper": { "web": 9 }`.
import { InputError } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { didYouMean } from "../_helpers.ts";
import type { About } from "./_by_id.ts";

export type ByName = Readonly<Record<string, number>>;

/** The name of all those that are not named. */
const REST = "*";

/** An element may be called "path" too, but its value is then no text. */
export function isByName(spec: unknown): spec is ByName {
  return typeof spec === "object" && spec !== null && !Array.isArray(spec) && typeof (spec as ByName).path !== "string";
}

/** NaN for those that are left to `about.rest`. */
export function valuesByName(spec: ByName, about: About, field: string = "Numbers by name"): number[] {
  const { dimension, labels, names, rest } = about;
  if (dimension === undefined) throw new InputError(`${field}: nothing here has names; give a list`);
  const given = [names, labels].filter((list) => list?.length === dimension) as (readonly string[])[];
  const namings = given.length ? given : [range(dimension).map(String)];
  const knownIn = namings.map((list) => new Set(list));
  const keys = Object.keys(spec).filter((key) => key !== REST);
  const known = namings.find((_, k) => keys.every((key) => knownIn[k].has(key)));
  if (!known) {
    const key = keys.find((one) => !knownIn[0].has(one))!;
    const advice = given.length ? didYouMean(key, namings[0]) : " The problem has no labels.";
    throw new InputError(`${field}: nothing has the label ${describe(key)}.${advice}`);
  }
  const values = known.map((name) => Object.hasOwn(spec, name) ? spec[name] : spec[REST] ?? NaN);
  const lacking = values.findIndex(Number.isNaN);
  if (lacking < 0 || rest) return values;
  throw new InputError(
    `${field}: ${describe(known[lacking])} has no number; give it one, or give "*" for all the rest`,
  );
}

export function zeros(given: readonly number[]): number[] {
  return given.map(() => 0);
}

export async function filledIn(values: number[], { rest }: About): Promise<number[]> {
  if (!rest || !values.some(Number.isNaN)) return values;
  const others = await rest(values);
  return values.map((value, i) => Number.isNaN(value) ? others[i] : value);
}
