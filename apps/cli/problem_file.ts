import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import * as z from "zod";
import { Flags } from "./flags.ts";
import { problemSchema, type ProblemSpec } from "./schema.ts";
import { didYouMean } from "./suggest.ts";
import { write } from "./terminal.ts";

type Path = readonly PropertyKey[];
type Json = Record<PropertyKey, unknown> | undefined;

const MAX_SHOWN = 8;

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Json)?.[key], root);
}

/** The object schemas that could apply to `value`. */
function objectsFor(schema: unknown, value: unknown): z.ZodObject[] {
  if (schema instanceof z.ZodOptional) return objectsFor(schema.unwrap(), value);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => objectsFor(option, value));
  if (schema instanceof z.ZodArray) return objectsFor(schema.element, value);
  if (!(schema instanceof z.ZodObject)) return [];
  return !schema.shape.type || schema.shape.type.safeParse((value as Json)?.type).success ? [schema] : [];
}

function fieldsAt(root: unknown, path: Path): string[] {
  let schemas: z.ZodObject[] = [problemSchema];
  path.forEach((key, depth) => {
    if (typeof key !== "string") return;
    const value = valueAt(root, path.slice(0, depth + (typeof path[depth + 1] === "number" ? 2 : 1)));
    schemas = schemas.flatMap((schema) => objectsFor(schema.shape[key], value));
  });
  return schemas.flatMap((schema) => Object.keys(schema.shape));
}

function explain(issue: z.core.$ZodIssue, root: unknown, parent: Path = []): string[] {
  const path = [...parent, ...issue.path], found = valueAt(root, path);
  const at = (where: Path, message: string): string => `${z.core.toDotPath(where) || "the problem"}: ${message}`;
  const oneOf = (choices: readonly unknown[]): string[] => {
    const hint = typeof found === "string" ? didYouMean(found, choices.map(String)) : "";
    return [
      at(
        path,
        `expected one of ${choices.join(", ")}; found ${found === undefined ? "nothing" : describe(found)}.${hint}`,
      ),
    ];
  };
  if (issue.code === "unrecognized_keys") {
    const fields = fieldsAt(root, path);
    return issue.keys.map((key) =>
      at([...path, key], `unknown field.${didYouMean(key, fields) || ` Known: ${fields.join(", ")}`}`)
    );
  }
  if (issue.code === "invalid_value") return oneOf(issue.values);
  if (issue.code === "invalid_union" && "options" in issue && issue.options) return oneOf(issue.options);
  if (found === undefined) return [at(path, "missing")];
  if (issue.code !== "invalid_union") {
    const message = issue.message.replace(/^Invalid input: |, received .*/g, "").replace(
      /expected int$/,
      "expected a whole number",
    );
    return [at(path, `${message}, found ${describe(found)}`)];
  }
  // The alternative of the right JSON type is the one that was meant.
  const wrongType = (one: z.core.$ZodIssue): boolean =>
    !one.path.length &&
    (one.code === "invalid_type" || (one.code === "invalid_union" && one.errors.every(([first]) => wrongType(first))));
  const meant = issue.errors.find(([first]) => !wrongType(first));
  if (meant) return meant.flatMap((one) => explain(one, root, path));
  const expected = (one: z.core.$ZodIssue): string[] =>
    one.code === "invalid_union"
      ? one.errors.flatMap(([first]) => expected(first))
      : "expected" in one
      ? [one.expected]
      : [];
  return [at(path, `expected ${[...new Set(expected(issue))].join(" or ")}, found ${describe(found)}`)];
}

export function checkProblemSpec(name: string, json: unknown): ProblemSpec {
  const { data, error } = problemSchema.safeParse(json, { jitless: true });
  if (data) return data;
  const lines = error.issues.slice(0, MAX_SHOWN).flatMap((issue) => explain(issue, json)).slice(0, MAX_SHOWN);
  throw new InputError(`${name} is not a valid problem:\n  ${lines.join("\n  ")}`);
}

export function jsonSchema(): string {
  return JSON.stringify(z.toJSONSchema(problemSchema, { reused: "ref" }), null, 2);
}

export async function schemaCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "schema > problem.schema.json", {});
  await write(flags.has("help") ? flags.help : jsonSchema());
  return 0;
}
