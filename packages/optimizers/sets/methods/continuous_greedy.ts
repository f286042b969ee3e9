import { type IndexSet, InputError, Random, type Search } from "@submax/core";
import { addScaled, byWeight, clamp, indicator, takeInOrder } from "@submax/core/internal";
import { contentionRound, swapRound, type WeightedSet } from "@submax/rounding";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import { offerCursor, type Solution } from "../context.ts";
import type { Cursor } from "../gains/cursor.ts";
import { heaviestSet } from "../family/heaviest_set.ts";
import { marginalCut } from "../gains/marginal_cut.ts";
import type { SetWorkspace } from "../workspace.ts";
import { growGreedily } from "./greedy/grow_greedily.ts";
import { canWalk } from "./swaps/walk.ts";
import { guaranteeIsProven, longSearchPays } from "./when_to_search.ts";

/** Continuous greedy matters most while its 1 − 1/e is not yet proven. */
const PRIORITY = { unproven: 0.5, proven: 0.2 };
/** With fewer sweeps over the elements than this, local search does more with them. */
const FEWEST_SWEEPS = { unproven: 8, proven: 30 };
/** More steps, or more samples a step, no longer change the rounded set. */
const MOST = { steps: 50, samples: 50 };
/** The best of a few roundings is well above their mean. */
const ROUNDINGS = 6;
/** Of what it is granted, this share is left for rounding and repair. */
const ROUNDING_SHARE = 0.1;
/** Rounding by an integer program needs a feasible set, not the best one. */
const ROUNDING_NODES = 200;

/** A fractional set and, under a matroid, the independent sets that it is a mix of. */
interface Fractional {
  readonly x: Float64Array;
  readonly mix: WeightedSet[];
}

function affordableSweeps({ effort, family, sweepWork }: SetWorkspace): number {
  const byWork = sweepWork ? effort.workLeft / sweepWork : Infinity;
  return Math.min(effort.queriesLeft / (family.candidates.length + 1), byWork);
}

/** Sums the gains at one sampled set for each seed. A seed fixes its thresholds, so its set only grows with x. */
function* sampleGains(
  workspace: SetWorkspace,
  cursor: Cursor,
  x: Float64Array,
  seeds: readonly number[],
): Search<IndexSet, Float64Array | undefined> {
  const { family: { candidates }, effort, cuts } = workspace;
  const weights = new Float64Array(x.length);
  for (const seed of seeds) {
    const thresholds = new Random(seed);
    const inside: number[] = [];
    const outside: number[] = [];
    for (const element of candidates) (thresholds.uniform() < x[element] ? inside : outside).push(element);
    if (effort.queriesLeft <= outside.length) return undefined;
    yield* cursor.moveTo(inside);
    yield* cursor.refresh(outside);
    for (const element of outside) weights[element] += cursor.bounds[element];
    if (seed === seeds[0]) cuts.add(marginalCut(cursor, candidates));
  }
  return weights;
}

function* ascend(workspace: SetWorkspace, cursor: Cursor): Search<IndexSet, Fractional | undefined> {
  const { family, random, cuts } = workspace;
  const sweeps = (1 - ROUNDING_SHARE) * affordableSweeps(workspace);
  const steps = Math.floor(clamp(Math.sqrt(2 * sweeps), 2, MOST.steps));
  const samples = clamp(Math.floor(sweeps / steps), 1, MOST.samples);
  const seeds = Array.from({ length: samples }, () => random.integer(2 ** 31));
  const x = new Float64Array(family.dimension);
  const vertex = new Float64Array(family.dimension);
  const mix: WeightedSet[] = [];
  for (let step = 0; step < steps; step++) {
    // At the origin every sample is the empty set.
    const weights = yield* sampleGains(workspace, cursor, x, step ? seeds : seeds.slice(0, 1));
    if (!weights) return undefined;
    if (family.matroid) {
      const set = takeInOrder(family.tracker(), byWeight(weights));
      mix.push({ set, weight: 1 / steps });
      vertex.set(indicator(set, family.dimension));
    } else yield* withOraclePauses(() => cuts.polytopes[0].maximizeLinear(weights, vertex));
    addScaled(x, 1 / steps, vertex);
  }
  return { x, mix };
}

/** Two sets with no exchange show that a user's rule is no matroid, which ends the bounds on it but not the run. */
function roundByExchanges({ family, random, ledger }: SetWorkspace, mix: WeightedSet[]): IndexSet | undefined {
  try {
    return swapRound({ mix, matroid: family.matroid!, random });
  } catch (error) {
    if (!(error instanceof InputError && error.message.includes("not a matroid"))) throw error;
    ledger.refute(["matroid"], error.message.replace(/^The/, "the"));
  }
}

function* round(workspace: SetWorkspace, { x, mix }: Fractional, repair: boolean): Search<never, IndexSet | undefined> {
  const { family, random, effort } = workspace;
  if (family.matroid) return roundByExchanges(workspace, mix);
  if (family.closed) return contentionRound({ x, constraint: family.constraint, random, repair });
  const weights = x.map((share) => share - random.uniform());
  return (yield* heaviestSet(family, weights, { nodes: ROUNDING_NODES, signal: effort.signal })).set;
}

/**
 * Continuous greedy on the multilinear extension, then rounding and repair. It carries 1 − 1/e where greedy has 1/2.
 * That is its limit as the steps grow, so at this effort only a bound proves it.
 */
export const continuousGreedy: Method<SetWorkspace> = {
  name: "continuous greedy",
  priority: (workspace) => guaranteeIsProven(workspace) ? PRIORITY.proven : PRIORITY.unproven,
  applies(workspace: SetWorkspace): boolean {
    const { ledger, family } = workspace;
    const fewest = guaranteeIsProven(workspace) ? FEWEST_SWEEPS.proven : FEWEST_SWEEPS.unproven;
    // Once the guarantee is proven it is only one more search, and a weaker one than tabu search.
    if (guaranteeIsProven(workspace) && canWalk(workspace)) return false;
    return longSearchPays(workspace) && ledger.allows(["monotone", ...family.restsOn]) &&
      affordableSweeps(workspace) >= fewest;
  },
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const cursor = workspace.source.cursor();
    const fractional = yield* ascend(workspace, cursor);
    if (!fractional) return;
    let best: Solution | undefined;
    for (let attempt = 0; attempt < ROUNDINGS && workspace.effort.queriesLeft >= 1; attempt++) {
      const rounded = yield* round(workspace, fractional, attempt % 2 === 0);
      if (!rounded) continue;
      yield* cursor.moveTo(rounded);
      yield* growGreedily(workspace, cursor, { costExponent: 1 });
      offerCursor(workspace, cursor);
      if (!best || cursor.value > best.value) best = { set: [...cursor.set], value: cursor.value };
    }
    if (best) workspace.proposals.push(best.set);
  },
};
