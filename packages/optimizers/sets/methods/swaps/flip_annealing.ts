import type { IndexSet, Random, Search } from "@submax/core";
import { type Method, PAUSE } from "../../../engine/method.ts";
import { incumbentSolution } from "../../context.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { longSearchPays } from "../when_to_search.ts";
import { canWalk, offerFound, Walk } from "./walk.ts";

/** The run does not say how long it will last, so each cooling has this many times the sweeps of the last. */
const SWEEPS = { first: 50, growth: 2 };
/** Temperatures, as shares of the mean loss of a flip at a local optimum: from where order melts to where it freezes. */
export const TEMPERATURE = { first: 0.27, last: 0.04 };
/** Without a time to fill, it ends after this many coolings in a row with no better answer. */
const PATIENCE = 4;
/** Exponential deviates are drawn once and reused, since a logarithm costs more than a flip's test. */
const DEVIATES = 2 ** 14;
/** The steps to test a flip, and the walk's own to make one. */
const WORK = { perScore: 4, perFlip: 30 };

function meanLoss({ state: { flips } }: Walk, candidates: IndexSet): number {
  return candidates.reduce((total, element) => total + Math.abs(flips[element]), 0) / candidates.length;
}

/** Tries to flip each candidate once, by Metropolis's rule. Returns how many it flipped. */
function sweep(walk: Walk, order: Int32Array, temperature: number, deviates: Float64Array, random: Random): number {
  const { outside, exchanges, state: { flips } } = walk;
  const offset = random.integer(DEVIATES);
  let flipped = 0;
  for (let k = 0; k < order.length; k++) {
    const element = order[k];
    if (flips[element] < temperature * deviates[(offset + k) & (DEVIATES - 1)]) continue;
    if (!(outside[element] ? exchanges.canAdd(element) : exchanges.canDrop(element))) continue;
    walk.flip(element);
    flipped++;
  }
  return flipped;
}

/** Whether the answer stops short of its limits by choice, so that single flips can take it anywhere. */
export function flipsSuffice({ objective, family, incumbent }: SetWorkspace): boolean {
  if (objective.monotone !== false) return false;
  const members = new Set(incumbent.answer());
  const tracker = family.tracker([...members]);
  return family.candidates.every((element) => members.has(element) || tracker.canAdd(element));
}

/** The same, for a black box whose sets may all shrink. */
export function flipsBlackBox(workspace: SetWorkspace): boolean {
  return workspace.opaque && workspace.family.closed && flipsSuffice(workspace);
}

/** Simulated annealing over single flips. On cuts and the like it beats tabu search, whose steps read every swap. */
export const flipAnnealing: Method<SetWorkspace> = {
  name: "annealing",
  anytime: true,
  applies: (workspace) => longSearchPays(workspace) && canWalk(workspace) && flipsSuffice(workspace),
  *search(workspace: SetWorkspace): Search<IndexSet> {
    const { incumbent, effort, random, family: { candidates } } = workspace;
    const order = Int32Array.from(candidates);
    const deviates = new Float64Array(DEVIATES).map(() => Math.log(1 - random.uniform()));
    let failures = 0;
    for (let sweeps = SWEEPS.first; effort.openEnded || failures < PATIENCE; sweeps *= SWEEPS.growth) {
      const { value } = incumbent;
      const walk = Walk.from(workspace, incumbentSolution(workspace));
      if (!walk || effort.queriesLeft <= 1) return;
      const scale = meanLoss(walk, candidates);
      let best = incumbentSolution(workspace);
      for (let done = 0; done < sweeps + 2 && !walk.exhausted; done++) {
        // The last two sweeps only climb.
        const heat = done < sweeps ? TEMPERATURE.first + (TEMPERATURE.last - TEMPERATURE.first) * done / sweeps : 0;
        effort.countWork(WORK.perFlip * sweep(walk, order, scale * heat, deviates, random));
        if (walk.value > best.value) best = { set: [...walk.members], value: walk.value };
        if (!walk.charge(order.length, WORK.perScore)) continue;
        yield* offerFound(workspace, best);
        yield PAUSE;
      }
      yield* offerFound(workspace, best);
      failures = incumbent.value > value ? 0 : failures + 1;
    }
  },
};
