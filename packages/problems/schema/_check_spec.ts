import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import * as z from "zod";
import { didYouMean } from "../_helpers.ts";
import type { ProblemSpec } from "../spec.ts";
import { problemSchema } from "./_schema.ts";

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];
type Json = Record<PropertyKey, unknown> | undefined;

const MAX_SHOWN = 8;

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Json)?.[key], root);
}

/** Makes the known fields the message of an unknown one, since only here is its object's schema at hand. */
function knownFields({ code, inst }: z.core.$ZodRawIssue): string | undefined {
  return code === "unrecognized_keys" ? Object.keys((inst as z.ZodObject).shape).join(", ") : undefined;
}

/** The types that were expected, if all that is wrong with a value is that it has none of them. */
function typesWanted(issue: Issue): string[] | undefined {
  if (issue.path.length) return undefined;
  if (issue.code === "invalid_type") return [issue.expected];
  if (issue.code !== "invalid_union") return undefined;
  const types = issue.errors.map(([first]) => typesWanted(first));
  return types.includes(undefined) ? undefined : types.flatMap((some) => some!);
}

function explain(issue: Issue, root: unknown, parent: Path = []): string[] {
  const path = [...parent, ...issue.path];
  const found = valueAt(root, path);
  const at = (where: Path, message: string): string => `${z.core.toDotPath(where) || "the problem"}: ${message}`;
  if (issue.code === "unrecognized_keys") {
    const advice = (key: string): string => didYouMean(key, issue.message.split(", ")) || ` Known: ${issue.message}`;
    return issue.keys.map((key) => at([...path, key], `unknown field.${advice(key)}`));
  }
  const choices = issue.code === "invalid_value" ? issue.values : "options" in issue && issue.options;
  if (choices) {
    const hint = typeof found === "string" ? didYouMean(found, choices.map(String)) : "";
    const shown = found === undefined ? "nothing" : describe(found);
    return [at(path, `expected one of ${choices.join(", ")}; found ${shown}.${hint}`)];
  }
  if (found === undefined) return [at(path, "missing")];
  if (issue.code !== "invalid_union") {
    const message = issue.message.replace(/^Invalid input: |, received .*/g, "");
    return [at(path, `${message.replace(/expected int$/, "expected a whole number")}, found ${describe(found)}`)];
  }
  // The alternative of the right JSON type is the one that was meant.
  const fitting = issue.errors.filter(([first]) => !typesWanted(first));
  // Numbers by name come after a file, which has a path.
  const byName = !Object.hasOwn(Object(found), "path") && Object.values(Object(found)).some((one) => Number(one) >= 0);
  const meant = byName && !Array.isArray(found) ? fitting.at(-1) : fitting[0];
  if (meant) return meant.flatMap((one) => explain(one, root, path));
  const types = new Set(typesWanted({ ...issue, path: [] }));
  return [at(path, `expected ${[...types].join(" or ")}, found ${describe(found)}`)];
}

export function checkedSpec(json: unknown, name: string): ProblemSpec {
  const { data, error } = problemSchema.safeParse(json, { jitless: true, error: knownFields });
  if (data) return data;
  const lines = error.issues.slice(0, MAX_SHOWN).flatMap((issue) => explain(issue, json)).slice(0, MAX_SHOWN);
  throw new InputError(`${name} is not a valid problem:\n  ${lines.join("\n  ")}`);
}
