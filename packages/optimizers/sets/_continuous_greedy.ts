import { type IndexSet, type Polytope, Random, type Search } from "@submax/core";
import { addScaled, byWeight, clamp, takeInOrder } from "@submax/core/internal";
import type { ProgramFactory } from "@submax/linear/internal";
import { contentionRound, swapRound, type WeightedSet } from "@submax/rounding";
import { vertexOf } from "../_domain.ts";
import type { SetContext, Solution } from "./_context.ts";
import type { Cursor } from "./_cursor.ts";
import { lazyGreedy } from "./_lazy_greedy.ts";

const ROUNDINGS = 6;

export interface RelaxedOptions {
  /** How many times it may ask for the gain of every element. */
  readonly sweeps: number;
  readonly polytope: Polytope;
  readonly factory?: ProgramFactory;
  /** Shown the cursor after each sweep, when all its gains are fresh. */
  readonly onSweep: (cursor: Cursor) => void;
}

/**
 * Continuous greedy on the multilinear extension, then rounding and repair. The samples are coupled: each keeps its
 * thresholds for the whole run, so it only grows, and every element is judged on the same sets.
 */
export function* roundedContinuousGreedy(
  context: SetContext,
  options: RelaxedOptions,
): Search<IndexSet, Solution | undefined> {
  const { family, source, random } = context, { dimension, candidates, matroid } = family;
  const steps = Math.floor(clamp(Math.sqrt(2 * options.sweeps), 2, 50));
  const samples = Array.from(
    { length: clamp(Math.floor(options.sweeps / steps), 1, 50) },
    () => random.integer(2 ** 31),
  );
  const x = new Float64Array(dimension), mix: WeightedSet[] = [], cursor = source.cursor();

  for (let step = 0; step < steps; step++) {
    const weights = new Float64Array(dimension);
    for (const seed of step ? samples : samples.slice(0, 1)) {
      const thresholds = new Random(seed), inside: number[] = [], outside: number[] = [];
      for (const element of candidates) (thresholds.uniform() < x[element] ? inside : outside).push(element);
      if (context.left() <= outside.length) return undefined;
      yield* cursor.moveTo(inside);
      yield* cursor.screen?.(outside) ?? cursor.measure(outside);
      for (const element of outside) weights[element] += cursor.bounds[element];
      if (seed === samples[0]) options.onSweep(cursor);
    }
    if (matroid) {
      const set = takeInOrder(family.tracker(), byWeight(weights));
      mix.push({ set, weight: 1 / steps });
    } else addScaled(x, 1 / steps, vertexOf(options.polytope, weights));
    for (const element of mix[step]?.set ?? []) x[element] += 1 / steps;
  }

  let best: Solution | undefined;
  for (let attempt = 0; attempt < ROUNDINGS && context.left() >= 1; attempt++) {
    const rounded = matroid
      ? swapRound({ mix, matroid, random })
      : family.closed
      ? contentionRound({ x, constraint: family.constraint, random, repair: attempt % 2 === 0 })
      : options.factory && family.heaviest(options.factory, x.map((share) => share - random.uniform()));
    if (!rounded) continue;
    yield* cursor.moveTo(rounded);
    yield* lazyGreedy(context, cursor, { thrift: 1 });
    context.offer(cursor.set, cursor.value);
    if (!best || cursor.value > best.value) best = { set: [...cursor.set], value: cursor.value };
  }
  return best;
}
