import { type Assignment, type Coverage, type IndexSet, Random, type Search, type SetFunction } from "@submax/core";
import { Cuts } from "../shared/cuts.ts";
import { optionalSolver } from "../shared/highs.ts";
import type { Ledger } from "../engine/ledger.ts";
import type { Workspace } from "../engine/method.ts";
import type { SetRun } from "./run.ts";
import { type Scale, scaleOf } from "./scale.ts";
import { SwapScores } from "./gains/swap_scores.ts";
import { Audit } from "./gains/audit.ts";
import type { SetContext } from "./context.ts";
import type { Family } from "./family/family.ts";
import { IncrementalSource } from "./gains/incremental_source.ts";
import { OpaqueSource } from "./gains/opaque_source.ts";
import { vettedFamily } from "./family/vetted_family.ts";

/** Past this value, the allowance for rounding in a bound over many targets takes back what rounding it down gains. */
const LARGEST_WHOLE = 1e9;

/** An exact set problem, with the tools that its methods share. */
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
  /** Feasible sets that wait to be completed and improved. Any method may propose one. */
  readonly proposals: IndexSet[];
  readonly swapScores: SwapScores;
  /** How much of the problem its methods can afford to look at. */
  scale(): Scale;
}

function askableSets({ feasibleOnly }: SetFunction, family: Family, ledger: Ledger): SetWorkspace["askable"] {
  if (!feasibleOnly) return "all";
  if (!family.closed || !ledger.allows(["down-closed"])) return "feasible";
  return family.contains(family.candidates) ? "all" : "feasible and subsets";
}

export function* openSets(run: SetRun): Search<never, SetWorkspace> {
  const { objective, constraint, ledger, incumbent, meter, context } = run;
  const { dimension, shape } = objective;
  ledger.declare("monotone", objective.monotone === false ? false : shape?.monotone);
  ledger.declare("submodular", shape?.submodular);

  const family = vettedFamily(constraint, dimension, ledger);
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
  const width = source.opaque ? context.width : 1;
  const budget = context.queriesLeft;
  let scale: Scale | undefined;
  const workspace: SetWorkspace = {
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
    proposals: [],
    swapScores: new SwapScores(objective),
    scale(): Scale {
      scale ??= scaleOf(workspace, budget);
      run.onNearRows = !!scale.nearby;
      return scale;
    },
    solved: () => run.closeEnough,
    offerAnswered(set: IndexSet, value: number): void {
      if (source.opaque) source.remember(source.values.key(set), value);
      incumbent.offer(set, value, undefined, source.tolerance);
    },
    dispose(): void {
      for (const polytope of polytopes) polytope.dispose?.();
    },
  };
  workspace.cuts.onMissed = (set) => void (family.contains(set) && workspace.proposals.push(set));
  for (const { query, value } of source.opaque ? context.history.past<IndexSet>() : []) {
    workspace.offerAnswered!(query, value);
  }
  return workspace;
}
