import type { ColumnName, ReadOptions } from "../decoding/read_options.ts";

/** Options for {@linkcode readRuns} and {@linkcode appendRuns}. */
export interface RunsOptions extends ReadOptions {
  /** Whether a run is a set or a point. */
  readonly domain: "set" | "continuous";
  /** The number of elements or coordinates. */
  readonly dimension: number;
  /** Their names. The default is their indices, from 0. */
  readonly labels?: readonly string[];
  /** The column of values. The default is `value`. */
  readonly column?: ColumnName;
  /** Words to add to the error about a name that is no label. */
  readonly suggest?: (name: string) => string;
}

/** One row of a table of runs. */
export interface RunRow {
  /** Its elements in ascending order, for a set. */
  readonly selected?: number[];
  /** Its coordinates, for a point. */
  readonly x?: number[];
  /** Null while the run is under way. */
  readonly value: number | null | "failed";
  /** The standard error of the value, where the table gives one. */
  readonly standardError?: number;
  /** The file and the row, for messages. */
  readonly place: string;
}

/** A table of runs. */
export interface Runs {
  /** Its runs, in order. */
  readonly runs: RunRow[];
  /** How the file was read, in one line. */
  readonly summary: string;
  /** Readings that may be wrong, each with what settles it. */
  readonly warnings: readonly string[];
}
