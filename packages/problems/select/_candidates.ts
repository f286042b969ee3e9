// The files of `select`. With candidates, the table is only served, and labels, groups and costs are theirs.
import { readTable, type Table } from "@submax/formats";
import { type Inputs, nameOf } from "../inputs/_inputs.ts";
import type { Metric } from "../inputs/_table_features.ts";
import { readCandidates, readFeatures } from "../kinds/_compared_rows.ts";
import { defined, fileOf, type FileSpec, type PartSpec } from "../spec.ts";
import type { SelectChoices } from "./choices.ts";

export interface Files {
  readonly file: Exclude<FileSpec, string>;
  readonly candidates?: Exclude<FileSpec, string>;
}

function listOf(...columns: (string | undefined)[]): string[] | undefined {
  const given = columns.filter((column) => column !== undefined);
  return given.length ? given : undefined;
}

async function headerOf(spec: FileSpec, inputs: Inputs): Promise<string[]> {
  const { path, ...options } = fileOf(spec);
  // Standard input can be read only once.
  if (path === "-") return [];
  const reading = { ...options, name: nameOf(path), label: undefined, mixed: true, featureless: true };
  return (await readTable(await inputs.content(spec), reading)).header ?? [];
}

/** Each file with the columns that it sets aside. */
export async function filesOf(choices: SelectChoices, inputs: Inputs): Promise<Files> {
  const { groupBy, cost, relevance, weight, stratify } = choices;
  const file = fileOf(choices.table);
  if (!choices.candidates) return { file: { ...file, keep: listOf(groupBy, cost, relevance, weight, stratify) } };
  const { label } = file;
  // The table may have the candidates' columns too, which are no features then.
  const header = (groupBy ?? cost ?? label) === undefined ? [] : await headerOf(file, inputs);
  const shared = [groupBy, cost].filter((column) => header.includes(column!));
  return {
    file: defined({ ...file, label: header.includes(`${label}`) ? label : undefined, keep: listOf(weight, ...shared) }),
    candidates: defined({ label, ...fileOf(choices.candidates), keep: listOf(groupBy, cost) }),
  };
}

export async function candidatesTable({ features, metric, candidates }: PartSpec, inputs: Inputs): Promise<Table> {
  const own = await readFeatures(features as FileSpec, inputs, metric as Metric);
  return (await readCandidates(candidates as FileSpec, own, inputs)).table as Table;
}
