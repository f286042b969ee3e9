import type { Objective } from "@submax/core";
import { FormatError, readRuns, type RunRow, type RunsOptions } from "@submax/formats";
import { didYouMean } from "../_helpers.ts";
import { fileOf, type FileSpec } from "../spec.ts";
import { type Inputs, nameOf } from "./_inputs.ts";

interface Subject {
  readonly objective: Objective;
  readonly labels?: readonly string[];
}

/** How a problem's history is read, and added to. */
export function runsOptions(spec: FileSpec, { objective: { domain, dimension }, labels }: Subject): RunsOptions {
  const { path, ...given } = fileOf(spec);
  return { ...given, name: nameOf(path), domain, dimension, labels, suggest: (name) => didYouMean(name, labels ?? []) };
}

/** `bytes` is the file's content, where the caller has it already. */
export async function readHistory(
  spec: FileSpec,
  problem: Subject,
  inputs: Inputs,
  bytes?: Uint8Array,
): Promise<RunRow[]> {
  const { path } = fileOf(spec);
  const file = await readRuns(bytes ?? await inputs.bytes(path), runsOptions(spec, problem)).catch((error) => {
    if (error instanceof FormatError && /\bset (column|de\w+|encoding|comment|sheet)\b/.test(error.message)) {
      error.message += `\nOptions go in the problem file, as in "history": { "path": "runs.csv", "decimal": "," }.`;
    }
    throw error;
  });
  inputs.announce(path, file);
  return file.runs;
}
