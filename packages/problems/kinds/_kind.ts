// An entry of the table of objectives. It is all that problem files, their schema and `select` know of one.
import type { Inputs } from "../inputs/_inputs.ts";
import type { Kind, Shape, SpecOf } from "../schema/_fields.ts";
import type { Built, ProblemSpec } from "../spec.ts";

/** What an objective that draws samples needs to know of the run. */
export interface Run extends Pick<ProblemSpec, "seed" | "gap" | "minimize"> {
  secondsLeft(): number | undefined;
}

export interface ObjectiveKind<S extends Shape = Shape> extends Kind<S> {
  build(spec: SpecOf<S>, inputs: Inputs, run: Run): Promise<Built>;
  /** Present if `select` may choose it, which then gives the table as `features`. */
  readonly select?: {
    /** The other fields that `select` may fill. It refuses the flag of any that is not listed. */
    readonly takes: readonly NoInfer<keyof S>[];
    /** Whether a copy of an `existing` row adds no value, and so need not be excluded. */
    readonly copiesGainNothing?: boolean;
  };
}

/** Checks an entry's builder against its own fields. */
export function kind<S extends Shape>(entry: ObjectiveKind<S>): ObjectiveKind {
  return entry as ObjectiveKind;
}
