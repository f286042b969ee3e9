// The frontier of max-min, whose value falls as the set grows.
import { type IndexSet, InfeasibleError, InputError, type SetConstraint, type Spread } from "@submax/core";
import type { RunContext } from "../../engine/context.ts";
import type { Found, Instance, Solver } from "../../engine/solver.ts";
import type { FrontierPoint, SetResult } from "../../result.ts";
import { candidateOf, type Proof, proofOf, Series } from "../series.ts";
import { cappedSets } from "../target/capped.ts";
import { countsAll, Spending } from "../target/spending.ts";
import { levelsOf } from "./levels.ts";

/** The most sizes that are listed. Thinning out suits the smallest least, so those get runs, for some seconds in all. */
const SIZES = { listed: 1000, searched: 12, work: 3e9 };

interface Entry {
  readonly selected: IndexSet;
  readonly value: number;
}

/** The included elements, and then the set's others in farthest-first order, with the worth of each beginning. */
function beginnings(spread: Spread, include: IndexSet, set: IndexSet): { order: number[]; worths: number[] } {
  const rest = set.filter((element) => !include.includes(element));
  // A traversal that has nothing to be far from may begin anywhere, and the edge is the best place.
  const away = (element: number): number => spread.between(set[0], element);
  rest.sort((a, b) => away(b) - away(a));
  const traversal = spread.beside(include).among(rest).traversal();
  const order = [...include];
  const worths: number[] = [];
  worths[order.length] = spread.worth(include);
  while (order.length < set.length) {
    const { row: farthest, distance } = traversal.farthest()!;
    const row = distance < Infinity ? farthest : 0;
    traversal.add(row);
    traversal.ruleOut(row);
    worths.push(Math.min(distance, worths[order.length]));
    order.push(rest[row]);
  }
  return { order, worths };
}

/** Solves the whole problem, thins its answer out to each size, and then searches the smallest. */
export async function frontierBySize(
  solver: Solver,
  problem: Instance,
  context: RunContext,
  spread: Spread,
): Promise<Found> {
  const { objective: { dimension }, include = [], gap } = problem;
  const series = new Series(solver, problem, context, true);
  const spending = new Spending(problem);
  if (!countsAll(spending.row, dimension)) {
    throw new InputError("The frontier of max-min goes by the number of rows, so it does not go with costs");
  }
  const whole = (await series.run({ changes: { frontier: undefined, gap }, reword: (report) => report }))!;
  const { selected, value } = whole.result as SetResult;
  series.best = candidateOf(whole.result);
  series.prove(proofOf(whole));
  const sizes = levelsOf(Math.max(0, include.length - 1), selected.length, 1, SIZES.listed);
  const entries = new Map<number, Entry>([[selected.length, { selected, value }]]);
  const proofs = new Map<number, Proof | undefined>([[selected.length, series.proof]]);

  function thinOut(set: IndexSet): void {
    const { order, worths } = beginnings(spread, include, set);
    for (const size of sizes.filter((size) => size <= set.length && size < selected.length)) {
      const better = worths[size] < Infinity && worths[size] > (entries.get(size)?.value ?? -Infinity);
      const part = order.slice(0, size);
      if (better && series.isFeasible(part)) entries.set(size, { selected: part, value: worths[size] });
    }
  }

  thinOut(selected);
  const lastWork = context.work + SIZES.work;
  for (const size of sizes.slice(0, -1).slice(0, SIZES.searched)) {
    if (series.exhausted || (context.work > lastWork && !context.timed)) break;
    const constraint = cappedSets(problem.constraint as SetConstraint, spending, size, dimension);
    const found = await series.run({ changes: { constraint, frontier: undefined }, reword: () => series.progress() })
      .catch((error) => error instanceof InfeasibleError ? undefined : Promise.reject(error));
    if (!found) continue;
    const answer = (found.result as SetResult).selected;
    thinOut(answer);
    proofs.set(answer.length, proofOf(found));
  }
  const frontier = [...entries].sort(([a], [b]) => a - b).map(([spent, entry]): FrontierPoint => {
    const proof = proofs.get(spent);
    const bounded = proof && series.stands(proof) &&
      { upperBound: Math.max(entry.value, proof.upperBound), assumes: proof.assumes };
    return { spent, value: entry.value, selected: [...entry.selected], ...bounded };
  });
  const found = series.found();
  return { ...found, result: { ...found.result, frontier } };
}
