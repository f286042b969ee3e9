import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import { readColumn } from "@submax/formats";
import { fileOf, type FileSpec, type ProblemSpec } from "../spec.ts";
import { type Inputs, nameOf } from "./_inputs.ts";

async function readNames(spec: FileSpec, dimension: unknown, inputs: Inputs): Promise<string[]> {
  const { path, column, ...given } = fileOf(spec);
  const bytes = await inputs.content(spec);
  const options = { ...given, name: nameOf(path) };
  // In a file of nothing but names, their spaces and commas are no delimiters.
  const lines = readColumn(bytes, { comment: "none", ...options, delimiter: "none", header: false })
    .then((whole) => whole.text());
  const [first, ...below] = column === undefined ? await lines : await lines.catch(() => []);
  if (column === undefined) {
    if ([first, ...below].every((line) => /[,;\t]/.test(line)) && given.delimiter !== "none") {
      throw new InputError(`labels: ${options.name} has several columns; give { "path": …, "column": … }`);
    }
    return given.header ?? below.length === dimension ? below : [first, ...below];
  }
  if (first?.toLowerCase() === `${column}`.toLowerCase()) return below;
  const named = await readColumn(bytes, { header: typeof column === "string" || undefined, ...options, column });
  inputs.note(named.summary);
  return named.text();
}

/** The names that a problem gives to its elements, in a list or in a file. */
export async function readLabels(
  { labels, objective }: Pick<ProblemSpec, "labels" | "objective">,
  inputs: Inputs,
): Promise<readonly string[] | undefined> {
  if (labels === undefined || Array.isArray(labels)) return labels;
  const file = labels as FileSpec;
  const names = await inputs.once(["labels", file], () => readNames(file, objective.dimension, inputs));
  const last = new Map(names.map((name, i) => [name, i]));
  const twice = names.find((name, i) => last.get(name) !== i);
  if (twice === undefined) return names;
  throw new InputError(`labels must differ, but ${nameOf(fileOf(file).path)} has ${describe(twice)} twice`);
}
