import { InputError, type Objective } from "@submax/core";
import type { Closable, Journaled } from "@submax/evaluators";
import { ALGORITHMS, type MaximizeOptions } from "@submax/optimizers";
import { isBlackBox, objectiveOf, problemAround } from "@submax/problems/internal";
import type { Flags } from "../../cli/flags.ts";
import { openProblem } from "../../cli/open_problem.ts";
import { type Contender, sortOut } from "../applicable.ts";
import type { Skipped } from "../experiment.ts";
import type { Effort } from "../run.ts";
import { type JournalPlace, sharedJournal } from "./journal.ts";

/** The queries of a run where nobody has set a limit: enough for lazy greedy's passes, and for gradients to average. */
const DEFAULT_QUERIES = { least: 2000, perElement: 20 };

/** A problem file, ready to be run many times. Its function has been started, and has had no query. */
export interface Comparison {
  readonly name: string;
  readonly description: string;
  readonly problem: MaximizeOptions & { readonly maxQueries: number; readonly seed: number };
  readonly blackBox: boolean;
  readonly algorithms: readonly Contender[];
  readonly skipped: Skipped[];
  /** Doubts about the files. */
  readonly warnings: readonly string[];
  /** Files that must not be overwritten. */
  readonly inputs: readonly string[];
  readonly journal?: { readonly path: string; readonly objective: Journaled };
  close(): Promise<void>;
}

export async function openComparison(
  name: string,
  place: JournalPlace,
  flags: Flags,
  effort: Effort,
): Promise<Comparison> {
  const { inputs, spec } = await openProblem(flags, place.path);
  const goal = (["minimize", "frontier"] as const).find((field) => spec[field]);
  if (goal) throw new InputError(`An experiment compares single answers by the most value, so it cannot take ${goal}`);
  const built = await objectiveOf({ ...spec, maxSeconds: undefined }, inputs);
  let objective: Objective & Partial<Closable> = built.objective;
  const close = async (): Promise<void> => await objective.close?.();
  try {
    const { domain, dimension, noisy } = objective;
    const { seed = 1, target } = spec;
    const problem = {
      ...await problemAround(spec, built, inputs),
      ...flags.has("iterations") && { iterations: effort.iterations },
      maxQueries: effort.maxQueries ?? spec.maxQueries ??
        Math.max(DEFAULT_QUERIES.least, DEFAULT_QUERIES.perElement * dimension),
      seed,
    };
    const all = new Set<Contender>([...ALGORITHMS, problem.algorithm ?? "auto"]);
    const sorted = sortOut(problem, effort.algorithms ?? [...all]);
    const journal = await sharedJournal(objective, spec, inputs, place);
    objective = journal?.objective ?? objective;
    const size = `${dimension} ${domain === "set" ? "elements" : "coordinates"}`;
    return {
      name,
      description: `Objective: ${spec.objective.type}, ${noisy ? "noisy, " : ""}${size}. ` +
        `Constraint: ${spec.constraint.type}.${target === undefined ? "" : ` Target: ${target}.`}`,
      problem: { ...problem, objective },
      blackBox: isBlackBox(spec.objective),
      ...sorted,
      warnings: inputs.warnings(),
      inputs: [...inputs.paths, ...journal ? [journal.path] : []],
      journal,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
