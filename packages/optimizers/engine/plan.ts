import type { Search } from "@submax/core";
import type { Method, Workspace } from "./method.ts";
import type { Run } from "./run.ts";

/** The methods and bounds for one kind of problem. */
export interface Plan<W extends Workspace, R extends Run = Run> {
  /** Sets up the workspace. It asks for no value. */
  open(run: R): Search<never, W>;
  /** The queries of a run that has no limits. Unset, the start is free, and the rest a multiple of what it took. */
  defaultQueries?(dimension: number): number;
  /** Run once each, in order, for a first answer. */
  readonly start: readonly Method<W>[];
  /** Methods and bounds. They get a first turn in order, and further ones as they pay. */
  readonly improve?: readonly Method<W>[];
  /** Bounds from `finish` that take few queries. Where a gap is wanted, they are also tried along the way. */
  readonly checkpoint?: readonly Method<W>[];
  /** Try to break the assumptions behind a bound before it ends the run. */
  readonly challenge?: readonly Method<W>[];
  /** Run once each at the end, unless the time is up or the run was aborted. */
  readonly finish?: readonly Method<W>[];
}
