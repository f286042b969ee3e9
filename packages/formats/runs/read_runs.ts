import { Source } from "../decoding/_source.ts";
import { isJournal, journalRuns } from "./_journal_runs.ts";
import { RunTable } from "./_run_table.ts";
import type { Runs, RunsOptions } from "./runs.ts";

/**
 * Reads a journal, or a table of runs: a `set` column of labels or a column for each element or coordinate, a `value`
 * and perhaps a `stderr`. An empty value is a run under way, and `failed` one that failed. Other columns are ignored.
 *
 * @example
 * ```ts
 * import { readRuns } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const bytes = new TextEncoder().encode("set,value\nRome; Oslo,7\nRome,\n");
 * const { runs } = await readRuns(bytes, { domain: "set", dimension: 2, labels: ["Oslo", "Rome"] });
 * assert.deepEqual(runs.map(({ selected, value }) => [selected, value]), [[[0, 1], 7], [[1], null]]);
 * ```
 *
 * @param bytes The file's content, which may be empty.
 * @param options The elements, and whatever the file leaves in doubt.
 * @throws {FormatError} If the file is damaged or ambiguous, or a label is unknown.
 */
export async function readRuns(bytes: Uint8Array, options: RunsOptions): Promise<Runs> {
  const source = await Source.open(bytes, options);
  const runs = isJournal(source) ? journalRuns(source, options) : (await RunTable.open(source, options))?.runs ?? [];
  const count = `${runs.length} ${runs.length === 1 ? "run" : "runs"}`;
  return { runs, summary: source.summary([count]), warnings: source.warnings };
}
