import type { ContinuousFunction, Immediate, Objective, SetFunction } from "@submax/core";
import type { FilePart, Table, TableOptions } from "@submax/formats";
import type { MaximizeOptions } from "@submax/optimizers";
import type { Features } from "./inputs/_table_features.ts";

/** A path, alone or beside the options of its reader. */
export type FileSpec =
  | string
  | (TableOptions & {
    readonly path: string;
    readonly column?: string | number;
    readonly files?: readonly string[];
    readonly shards?: readonly string[];
  });

/** An objective or a constraint. `problem.schema.json` lists the fields of each `type`. */
export type PartSpec = { readonly type: string; readonly [field: string]: unknown };

/** What a problem file holds. */
export interface ProblemSpec
  extends Pick<MaximizeOptions, "target" | "maxQueries" | "maxSeconds" | "gap" | "seed" | "width"> {
  /** The heading of a report. */
  readonly title?: string;
  /** What the values are measured in, for a report. */
  readonly unit?: string;
  /** What to maximize. */
  readonly objective: PartSpec;
  /** What is feasible. */
  readonly constraint: PartSpec;
  /** The column of classes. Each gets its share of `k`, and rows are compared within their class. */
  readonly stratify?: FileSpec;
  /** Elements that must be chosen, by index or by label. */
  readonly include?: readonly (number | string)[];
  /** Elements that must not be chosen. */
  readonly exclude?: readonly (number | string)[];
  /** A name for each element or coordinate, or the column that holds them. */
  readonly labels?: readonly string[] | FileSpec;
  /** A table of past runs, or a journal. */
  readonly history?: FileSpec;
  /** A point to begin at. */
  readonly start?: FileSpec | number[] | Readonly<Record<string, number>>;
  /** In place of `target`, for medoids and k-center: the distance to get down to. */
  readonly targetDistance?: number;
  /** True where the objective is a cost. */
  readonly minimize?: boolean;
  /** True to find the best answer at each smaller size or budget too. */
  readonly frontier?: boolean;
  /** The most coordinates that may be above zero. */
  readonly maxActive?: number;
  /** Each coordinate is either 0 or at least this. */
  readonly lowerIfActive?: number | ProblemSpec["start"];
  /** A built-in algorithm's name, or the path of a module whose default export is an algorithm. */
  readonly algorithm?: string;
  /** Settings of the algorithms other than `auto`. */
  readonly options?: Readonly<Record<string, number | boolean>>;
}

/** A black box as its spec describes it, with `features`, `lower`, `upper` and `step` read from their files. */
export interface BlackBox
  extends
    Pick<Objective, "domain" | "dimension" | "noisy" | "feasibleOnly" | "monotone" | "concurrency" | "onFailure">,
    Pick<ContinuousFunction, "concave" | "lower" | "upper" | "step"> {
  /** For sets: a row of numbers for each element. */
  readonly features?: SetFunction["features"];
  /** "module", "command" or "http". */
  readonly type: string;
  /** The other fields of that type, such as `path`, `argv` or `url`. */
  readonly [field: string]: unknown;
}

/** The means to reach what a spec names. A spec that needs one that is absent is refused. */
export interface Host {
  /** The content of a file, by its path as the spec has it. */
  readFile?(path: string): Uint8Array | Promise<Uint8Array>;
  /**
   * The files of a table, where the path is a folder or a pattern of shards, or a file that is better read in parts.
   * `shards` names some within a folder. Where it gives nothing, the path goes to `readFile`.
   */
  openFiles?(
    path: string,
    shards?: readonly string[],
  ): readonly FilePart[] | undefined | Promise<readonly FilePart[] | undefined>;
  /** The names of the text files in a folder, or nothing where the path is no such folder. */
  listTexts?(path: string): readonly string[] | undefined | Promise<readonly string[] | undefined>;
  /** Imports a module, which runs its code. */
  loadModule?(path: string): Promise<{ default?: unknown }>;
  /** Starts a black box, which is then yours to close. Where it gives nothing, a plain module goes to `loadModule`. */
  openBlackBox?(box: BlackBox): Objective | undefined | Promise<Objective | undefined>;
  /** Told how each file was read, and what was chosen for the user. */
  onNote?(message: string): void;
  /** Told of each reading that may be wrong, once. */
  onWarning?(message: string): void;
  /** The bytes that a job may use. The default is 8 GB. */
  readonly maxMemory?: number;
}

export type Cell = number | string | null;

/** What an objective that places sites among rows is about, for those who present its answer. */
export interface Siting {
  readonly type: string;
  readonly radius?: number;
  readonly outliers?: number;
  readonly existing?: Features;
  readonly candidates?: Features;
  /** The rows to be served. */
  readonly served: Pick<Built, "table"> & {
    readonly labels?: readonly string[];
    readonly weighted?: boolean;
  };
}

/** An objective, and what its files say of its elements. */
export interface Built {
  readonly objective: Objective;
  /** Their names, and whether those come from a long table. */
  readonly elements?: { readonly labels?: readonly string[]; readonly pairs?: boolean };
  /** Their rows of features. */
  readonly table?: Table | Cell[][];
  /** The metric or the similarity by which those are compared. */
  readonly measure?: string;
  readonly existingLabels?: readonly string[];
  readonly siting?: Siting;
  /** With `stratify`: the rows of each class, and the means to build the objective on them alone. */
  readonly strata?: readonly { readonly members: readonly number[]; open(): Promise<Immediate<SetFunction>> }[];
}

/** No built-in algorithm has a dot or a slash in its name. */
export const MODULE_PATH: RegExp = /[./\\]/;

/** Without the fields that are undefined, which would hide a default, or count as unknown. */
export function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

export function fileOf(spec: FileSpec): Exclude<FileSpec, string> {
  return typeof spec === "string" ? { path: spec } : defined(spec);
}

/** A black box, with the fields that the schema has checked. */
export type CheckedBox =
  & BlackBox
  & { id?: string; timeoutSeconds?: number; retries?: number }
  & (
    | { type: "module"; path: string; workers?: number }
    | { type: "command"; argv: string[] }
    | { type: "http"; url: string }
    | { type: "manual" }
  );

export function isBlackBox(spec: PartSpec): spec is CheckedBox {
  return "dimension" in spec;
}
