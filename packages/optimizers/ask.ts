import { type IndexSet, InputError, type Objective, type Query, Random, type Search } from "@submax/core";
import { checkNumber } from "@submax/core/internal";
import { spelled } from "./engine/past_runs.ts";
import { VALUE_FROM_PAST } from "./engine/run.ts";
import type { MaximizeOptions } from "./maximize.ts";
import { MOST_DIMENSIONS, suitsRounds } from "./points/model/rounds.ts";
import type { PointRun } from "./points/run.ts";
import type { Proposal } from "./result.ts";
import { solverOf } from "./runs.ts";
import { Family } from "./sets/family/family.ts";
import { informed, MOST_EARLIER } from "./sets/model/learner.ts";
import { SetRun } from "./sets/run.ts";
import { asOneFunction } from "./reductions/worst_case/blends.ts";
import { solve } from "./solve.ts";
import { openRounds } from "./solvers/few_rounds.ts";

/** The most proposals at once. Each makes the next one dearer to find. */
const MOST_COUNT = 1000;
/** Nobody says how long a campaign will be, so its first design is sized for about this many more rounds. */
const ROUNDS_TO_COME = 10;

/** Options for {@linkcode ask}. */
export interface AskOptions<F extends Objective = Objective> extends MaximizeOptions<F> {
  /** How many runs to propose. The default is 1. */
  readonly count?: number;
}

/** What {@linkcode ask} proposes. */
export interface Asked {
  /** The runs to make next, each feasible. They are fewer than `count` only where no others were found. */
  readonly asked: Proposal[];
  /** What the user should know. */
  readonly warnings: string[];
}

function* nextSets(run: SetRun, count: number): Search<never, IndexSet[]> {
  const { objective, constraint, random, incumbent } = run;
  const family = new Family(constraint, objective.dimension);
  const any = yield* family.randomMember(random);
  incumbent.replace(any, NaN);
  const tools = { ...run.workspace(), objective, family, typicalSize: any.length };
  const learner = yield* informed(tools, MOST_EARLIER, ROUNDS_TO_COME * count);
  return yield* learner.propose(count, 1, false);
}

function* nextPoints(run: PointRun, count: number): Search<never, Float64Array[]> {
  if (!suitsRounds(run)) {
    throw new InputError(
      `ask takes up to ${MOST_DIMENSIONS} coordinates, under a constraint of a few dozen rows at most`,
    );
  }
  const rounds = yield* openRounds(run);
  return yield* rounds.propose(count, 1);
}

/**
 * Proposes the next runs of a campaign from its `history`, which is all the state there is. It never calls the
 * objective, and proposes no run that is under way, has failed, or has an exact value.
 *
 * @example
 * ```ts
 * import { uniformMatroid } from "@submax/constraints";
 * import { ask } from "@submax/optimizers";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const { asked } = await ask({
 *   objective: setFunction(3, () => NaN),
 *   constraint: uniformMatroid({ k: 2 }),
 *   history: [{ selected: [0, 1], value: 7 }, { selected: [0, 2], value: null }],
 * });
 * assert.deepEqual(asked, [{ selected: [1, 2] }]);
 * ```
 *
 * @param options The problem, its history and how many runs to propose. Limits, `gap` and `target` play no part.
 */
export async function ask<F extends Objective>(options: AskOptions<F>): Promise<Asked> {
  const { count = 1, algorithm = "auto", history = [], seed = 0 } = options;
  if (checkNumber("count", count, "positive count") > MOST_COUNT) {
    throw new InputError(`count must be at most ${MOST_COUNT}, found ${count}`);
  }
  if (algorithm !== "auto") throw new InputError("Only auto can propose runs from a history");
  const limit = (["maxActive", "lowerIfActive"] as const).find((option) => options[option] !== undefined);
  if (limit) throw new InputError(`ask cannot keep to ${limit}; set upper to 0 for the coordinates to leave out`);
  const asked: Proposal[] = [];
  const proposer = solverOf({ name: "auto", objection: () => undefined }, (run) => {
    function* propose(): Search<Query> {
      const queries = run instanceof SetRun ? yield* nextSets(run, count) : yield* nextPoints(run, count);
      for (const query of queries) asked.push(spelled(run.context.history.asAsked(query)));
    }
    return run.drive(propose());
  });
  const { warnings } = await solve(proposer, {
    ...options,
    ...{ maxQueries: 0, maxSeconds: undefined, gap: undefined, target: undefined, onProgress: undefined },
    targetDistance: undefined,
    frontier: undefined,
    // Past runs have no values of the parts, so a worst case is a function like any other.
    ...options.objective?.worstOf && { objective: asOneFunction(options.objective) as F },
    // Each round draws other random numbers.
    seed: new Random(seed, history.length).integer(2 ** 30),
  });
  const short = asked.length < count
    ? [`Only ${asked.length} of ${count} runs were found that have not been tried`]
    : [];
  return { asked, warnings: [...warnings.filter((warning) => warning !== VALUE_FROM_PAST), ...short] };
}
