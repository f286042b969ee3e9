import {
  type Assignment,
  type ConcaveRelaxation,
  type Coverage,
  type IndexSet,
  type Neighbours,
  type Query,
  Random,
  type Search,
  type SetConstraint,
  type SetFunction,
  type SwapFocus,
} from "@submax/core";
import type { Problem } from "../problem.ts";
import { Cuts } from "../shared/cuts.ts";
import { optionalSolver } from "../shared/highs.ts";
import type { Ledger } from "../engine/ledger.ts";
import type { Workspace } from "../engine/method.ts";
import type { Run } from "../engine/run.ts";
import { Audit } from "./gains/audit.ts";
import type { SetContext, Solution } from "./context.ts";
import type { Family } from "./family/family.ts";
import type { FeasibleSets } from "./family/feasible_sets.ts";
import { IncrementalSource } from "./gains/incremental_source.ts";
import { OpaqueSource } from "./gains/opaque_source.ts";
import { vettedFamily } from "./family/vetted_family.ts";

/** Past this value, the allowance for rounding in a bound over many targets takes back what rounding it down gains. */
const LARGEST_WHOLE = 1e9;

/** What a relaxation says about each element. */
export interface Relaxation {
  /** How promising the element is; more is better. */
  readonly promise: Float64Array;
  /** Where present, a set that goes against the sign of an element's `promise` falls that far below this bound. */
  readonly bound?: number;
}

/** An exact set problem, with what its methods have found out for one another. */
export interface SetWorkspace extends Workspace<IndexSet>, SetContext {
  readonly objective: SetFunction;
  readonly cuts: Cuts;
  /** Absent where the function's shape is known. */
  readonly audit?: Audit;
  readonly coverage?: Coverage;
  readonly assignment?: Assignment;
  /** Which sets the function may be asked about. Under "feasible", not even the subsets of an answer. */
  readonly askable: "all" | "feasible and subsets" | "feasible";
  /** About how many elements an answer has. */
  readonly typicalSize: number;
  /** The work of bounding every element's gain once; 0 for a black box. */
  readonly sweepWork: number;
  /** Feasible sets that wait to be completed and improved. */
  readonly starts: IndexSet[];
  /** The only elements worth trying, where there are too many to try all. */
  shortlist?: IndexSet;
  /** True when greedy among a few random elements has given the first answer, and swaps are to improve it. */
  startedFromPool?: boolean;
  relaxation?: Relaxation;
  /** The best prices that were found for the targets of `assignment`, and the lists that they go with. */
  pricing?: { readonly lists: Neighbours; readonly prices: Float64Array };
  /** Scores the swaps near the answer, where the objective cannot do so everywhere. */
  swapFocus?: SwapFocus;
  /** The concave relaxation that gave the least bound, already tuned, and where it is highest. */
  tightest?: { readonly relaxation: ConcaveRelaxation; readonly x: Float64Array };
  /** True once the objective has declined to score swaps. */
  swapsRefused?: boolean;
  /** Present where there are few enough to list. */
  feasibleSets?: FeasibleSets;
  /** All the candidates together, if their value was asked for. */
  wholeSet?: Solution;
}

function askableSets({ feasibleOnly }: SetFunction, family: Family, ledger: Ledger): SetWorkspace["askable"] {
  if (!feasibleOnly) return "all";
  if (!family.closed || !ledger.allows(["down-closed"])) return "feasible";
  return family.contains(family.candidates) ? "all" : "feasible and subsets";
}

export function* openSets(anyRun: Run<Query>, constraint: Problem["constraint"]): Search<never, SetWorkspace> {
  const run = anyRun as Run<IndexSet>;
  const { ledger, incumbent, meter } = run;
  const objective = run.objective as SetFunction;
  const { dimension, shape } = objective;
  ledger.declare("monotone", objective.monotone === false ? false : shape?.monotone);
  ledger.declare("submodular", shape?.submodular);

  const family = vettedFamily(constraint as SetConstraint, dimension, ledger);
  if (!incumbent.exists) incumbent.replace(yield* family.randomMember(run.random, meter.signal), NaN);
  // Its own stream of random numbers keeps this from changing the answer.
  const typicalSize = family.randomMaximal(new Random(0)).length;
  objective.reserve?.(typicalSize);
  const factory = family.wantsSolver ? yield* optionalSolver((message) => run.warn(message)) : undefined;
  const polytopes = family.relaxations(factory);

  const coverage = objective.coverage?.();
  ledger.whole = !!coverage && Number.isInteger(coverage.offset) && coverage.weights.every(Number.isInteger);
  const assignment = objective.assignment?.();
  ledger.whole ||= !!assignment?.whole && objective.ceiling! <= LARGEST_WHOLE;
  ledger.record(objective.ceiling ?? Infinity, []);

  const inDoubt = ledger.isOpen("monotone") || ledger.isOpen("submodular");
  const audit = inDoubt ? new Audit(ledger, () => Math.max(typicalSize, incumbent.answer().length)) : undefined;
  const source = objective.incremental
    ? new IncrementalSource(objective, meter, audit)
    : new OpaqueSource(dimension, meter, audit);
  run.knownGains = source.singles;
  const width = source.opaque ? run.width : 1;
  return {
    ...run.workspace(),
    objective,
    family,
    source,
    audit,
    coverage,
    assignment,
    askable: askableSets(objective, family, ledger),
    typicalSize,
    width,
    opaque: source.opaque,
    smallestStep: source.opaque ? 1 + width : 1,
    sweepWork: source.opaque ? 0 : family.candidates.length * source.refreshWork,
    cuts: new Cuts(ledger, polytopes, family.restsOn),
    starts: [],
    solved: () => run.closeEnough,
    offerAnswered(set: IndexSet, value: number): void {
      if (source.opaque) source.remember(source.values.key(set), value);
      incumbent.offer(set, value, undefined, source.tolerance);
    },
    dispose(): void {
      for (const polytope of polytopes) polytope.dispose?.();
    },
  };
}
