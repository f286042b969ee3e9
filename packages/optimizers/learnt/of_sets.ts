import { type IndexSet, Random, type SetFunction } from "@submax/core";
import { ascending, range } from "@submax/core/internal";
import { SetSurrogate } from "@submax/estimators/internal";
import { fingerprint } from "../engine/fingerprint.ts";
import type { Pooled } from "../engine/measure.ts";
import { canEstimate, type Evidence, LISTED, type Option, surestFirst } from "./evidence.ts";
import type { Change, Worth } from "./learnt.ts";

/** The fit takes cubic time in the runs. Up to this share of them are taken to show each element so many times. */
const MODELLED = { most: 400, forShowing: 0.5, showings: 2 };
/** A set many times the answer's size would swamp the kernel's numbers, and says little about the answer. */
const MOST_SIZES = 4;
/** The most worths, and the most elements on each side of the swaps that are estimated. */
const MOST = { worths: 1000, swapped: 12 };
/** A worth is clear when it is this many standard errors from 0. */
const CLEAR = 2;

type Run = Pooled<IndexSet>;

/** The runs that are nearest to the answer, and the nearest that show the other elements. */
function mostTelling({ answer, runs }: Evidence<IndexSet>, dimension: number): Run[] {
  const held = new Set(answer);
  const nearestFirst = runs.filter(({ query }) => query.length <= MOST_SIZES * Math.max(1, answer.length))
    .map((run) => ({ run, apart: run.query.length - 2 * run.query.filter((i) => held.has(i)).length }))
    .sort((a, b) => a.apart - b.apart || b.run.samples - a.run.samples).map(({ run }) => run);
  const shown = new Int32Array(dimension);
  const taken = new Set<Run>();
  for (const run of nearestFirst) {
    if (taken.size >= MODELLED.forShowing * MODELLED.most) break;
    if (run.query.every((i) => shown[i] >= MODELLED.showings)) continue;
    for (const i of run.query) shown[i]++;
    taken.add(run);
  }
  for (const run of nearestFirst) if (taken.size < MODELLED.most) taken.add(run);
  return [...taken];
}

function fitted({ dimension, noisy, features }: SetFunction, answer: IndexSet, runs: readonly Run[]): SetSurrogate {
  const size = Math.max(1, answer.length);
  const model = new SetSurrogate({ dimension, size, noisy, features, random: new Random(0), straight: true });
  for (const { query, ...measured } of runs) model.observe({ set: query, ...measured });
  Array.from(model.fit());
  return model;
}

function areClear(worths: readonly Worth[]): boolean {
  const clear = worths.filter(({ change, standardError = 0 }) => Math.abs(change) >= CLEAR * standardError);
  return 2 * clear.length >= worths.length;
}

/** What each element is worth to the answer, and the sets that come nearest to it in value. */
export function learntOfSets(
  objective: SetFunction,
  evidence: Evidence<IndexSet>,
): { modelled: number; worths: Worth[]; options: Option<IndexSet>[] } {
  const { dimension, noisy } = objective;
  const { answer, runs, measured, isOption } = evidence;
  const telling = mostTelling(evidence, dimension);
  const model = canEstimate(telling) ? fitted(objective, answer, telling) : undefined;
  function estimated(set: IndexSet): Change | undefined {
    const guess = model?.difference(set, answer);
    return guess && { change: guess.mean, standardError: guess.deviation };
  }

  const held = new Set(answer);
  const without = (element?: number): number[] => answer.filter((i) => i !== element);
  const holding = new Int32Array(dimension);
  for (const { query, samples } of runs) for (const i of query) holding[i] += samples;
  function worthOf(element: number, against?: number): Worth[] {
    const [leaving, joining] = held.has(element) ? [element, against] : [against, element];
    const other = [...without(leaving), ...joining === undefined ? [] : [joining]];
    // Runs that all hold an element, or all lack it, say nothing about it.
    const varied = (model?.timesSeen(element) ?? 0) % telling.length > 0;
    const known = measured(other) ?? (varied ? estimated(other) : undefined);
    if (!known) return [];
    const change = held.has(element) ? 0 - known.change : known.change;
    return [{ element, ...against !== undefined && { against }, runs: holding[element], ...known, change }];
  }
  const ranked = (elements: IndexSet, against?: number): Worth[] =>
    elements.slice(0, MOST.worths).flatMap((element) => worthOf(element, against)).sort((a, b) => b.change - a.change);
  const leanings = model?.worths() ?? holding;
  const others = range(dimension).filter((i) => holding[i] && !held.has(i)).sort((i, j) => leanings[j] - leanings[i]);
  let inside = ranked(answer);
  let outside = ranked(others);
  if (inside.length && outside.length && !(areClear(inside) && areClear(outside))) {
    inside = ranked(answer, surestFirst(outside)[0].element);
    outside = inside.length ? ranked(others, inside.at(-1)!.element) : [];
  }

  const wasRun = new Set(runs.map(({ query }) => fingerprint(query)));
  const swaps = inside.slice(-MOST.swapped).flatMap((leaving) =>
    outside.slice(0, MOST.swapped).map(({ element }) => ascending([...without(leaving.element), element]))
  ).filter((set) => !wasRun.has(fingerprint(set)));
  function best(candidates: readonly Pick<Run, "query" | "samples">[], count: number): Option<IndexSet>[] {
    const options = candidates.flatMap(({ query, samples }) => {
      const known = isOption(query) && (measured(query) ?? estimated(query));
      return known ? [{ query, runs: samples, ...known }] : [];
    });
    return surestFirst(options).slice(0, count);
  }
  const options = [
    ...best(noisy ? telling : runs, LISTED.run),
    ...best(swaps.map((query) => ({ query, samples: 0 })), LISTED.unrun),
  ];
  return { modelled: model ? telling.length : 0, worths: [...inside, ...outside], options };
}
