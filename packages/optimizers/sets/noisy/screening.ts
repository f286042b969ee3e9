import type { IndexSet, Search } from "@submax/core";
import { byWeight, takeInOrder } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import { type RaceWorkspace, RACING_STAGE } from "./races.ts";
import { inDoublingParts } from "../methods/greedy/single_sweep.ts";

/** It seldom takes all of this, unless single elements have far less noise than full sets. */
const PRIORITY = 0.75;
/** Samples of a full set, and of each of the first few leaders, which tell the noise at either size. */
const PILOT = 8;
/** The parts of the sweep, counted from 0, after which its best elements are shown as the answer. */
const TELLING_PART = 2;
/** The edge of a full set is this far down its members. The very last are those that filled a gap. */
const EDGE = 0.9;
/** An element within this many standard errors of the edge is still undecided. */
const UNDECIDED = 2;
/** The fewest samples of a round, for each element. */
const SMALLEST_ROUND = 0.02;
/** With equal noise at all sizes, a gain beside other elements says more once the error is this share of the worth. */
const ENOUGH = 0.25;

/** Samples every element alone, and then those on the edge of a full set, so that later races know whom to invite. */
export const screening: Method<RaceWorkspace> = {
  name: RACING_STAGE,
  priority: PRIORITY,
  applies: ({ races: { family }, effort }) =>
    family.closed && effort.queriesLeft > family.candidates.length + PILOT * (PILOT + 2),
  *search({ races, effort, random }): Search<IndexSet> {
    const { family, samples, gains } = races;
    const empty = samples.arm([]);
    const full = samples.arm(races.start);
    const arms = new Map(family.candidates.map((i) => [i, samples.arm([i])]));
    const worth = (i: number): number => (arms.get(i)!.mean - empty.mean) / races.costOf(i);
    const chosen = (): number[] => {
      const worths = new Float64Array(family.dimension);
      for (const i of family.candidates) worths[i] = arms.get(i)!.count ? worth(i) : 0;
      return takeInOrder(family.tracker(), byWeight(worths));
    };
    yield* samples.pull(new Array(PILOT).fill([empty, full]).flat());
    for (const [k, part] of inDoublingParts(family, races.size, 1, random).entries()) {
      yield* samples.pull(part.map((i) => arms.get(i)!));
      // The run may be stopped on the way. The first parts are too few to beat the set that it came with.
      if (k >= TELLING_PART) races.show(chosen());
    }
    let undecided = chosen().slice(-PILOT).flatMap((i) => new Array<number>(PILOT / 2).fill(i));
    while (undecided.length && effort.queriesLeft >= 1) {
      // Every worth subtracts the empty set's mean, so that must not be the vaguest.
      const baseline = new Array(Math.ceil(Math.sqrt(undecided.length))).fill(empty);
      // Each round ranks all elements, so it must not be much smaller than that.
      const repeats = Math.ceil(SMALLEST_ROUND * arms.size / undecided.length);
      const round = [...baseline, ...undecided.map((i) => arms.get(i)!)];
      yield* samples.pull(new Array(repeats).fill(round).flat().slice(0, effort.queriesLeft));
      const set = chosen();
      const edge = worth(set[Math.floor(EDGE * set.length)] ?? undecided[0]);
      const noise = samples.variance(1);
      const precision = ENOUGH * Math.sqrt(noise / samples.variance(full.set.length));
      undecided = family.candidates.filter((i) => {
        const error = Math.sqrt(noise / arms.get(i)!.count) / races.costOf(i);
        return error > precision * Math.abs(edge) && Math.abs(worth(i) - edge) < UNDECIDED * error;
      });
    }
    for (const [i, arm] of arms) gains.set(i, samples.difference(arm, empty));
    races.lead(samples.arm(chosen()));
  },
};
