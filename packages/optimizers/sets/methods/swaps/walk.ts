import type { IndexSet, Search, SwapState } from "@submax/core";
import type { Solution } from "../../context.ts";
import type { SetWorkspace } from "../../workspace.ts";
import { type Exchanges, exchangesAt } from "./exchanges.ts";

/** Each step reads a score for every element, so a budget of fewer such sweeps does more in lazy searches. */
const FEWEST_SWEEPS = 2000;
/** The steps to test whether a swap is feasible. */
const WORK_PER_TEST = 5;

/** Whether the objective scores swaps, and the run can afford to read the scores. */
export function canWalk({ effort, family, swapScores }: SetWorkspace): boolean {
  return swapScores.available && effort.queriesLeft >= FEWEST_SWEEPS * family.candidates.length;
}

/** A feasible set that moves by flips, with the scores and the feasibility of its next moves. */
export class Walk {
  readonly state: SwapState;
  readonly exchanges: Exchanges;
  /** In no particular order. */
  readonly members: number[];
  /** 1 for each candidate that is outside the set. */
  readonly outside: Uint8Array;
  /** The running sum of the scores, which may drift. */
  value: number;
  readonly #workspace: SetWorkspace;
  readonly #places: Int32Array;
  #workCharged = 0;

  /** Undefined if the objective declines to score swaps at this set. */
  static from(workspace: SetWorkspace, start: Solution): Walk | undefined {
    const state = workspace.swapScores.at(start.set);
    return state && new Walk(workspace, start, state);
  }

  private constructor(workspace: SetWorkspace, { set, value }: Solution, state: SwapState) {
    const { family, effort } = workspace;
    this.#workspace = workspace;
    this.state = state;
    this.exchanges = exchangesAt(family, set, effort);
    this.members = [...set];
    this.value = value;
    this.outside = new Uint8Array(family.dimension);
    this.#places = new Int32Array(family.dimension);
    for (const element of family.candidates) this.outside[element] = 1;
    for (const [place, element] of set.entries()) {
      this.outside[element] = 0;
      this.#places[element] = place;
    }
  }

  flip(element: number): void {
    const { members, outside } = this;
    this.value += this.state.flips[element];
    this.state.flip(element);
    this.exchanges.change(element, outside[element] ? 1 : -1);
    if (outside[element]) this.#places[element] = members.push(element) - 1;
    else {
      const last = members.pop()!;
      if (last !== element) members[this.#places[element]] = last;
      this.#places[last] = this.#places[element];
    }
    outside[element] ^= 1;
  }

  /** Counts the scores that were read as queries, and all work since the last call. Says whether to pause. */
  charge(scores: number, workPerScore: number): boolean {
    const { effort } = this.#workspace;
    const work = this.state.work - this.#workCharged + scores * workPerScore;
    this.#workCharged = this.state.work;
    effort.countQueries(Math.min(scores, Math.max(0, effort.queriesLeft - 1)));
    return effort.charge(work);
  }

  /** Counts tests of swaps. Under a knapsack most fail, and they can far outnumber the scores. */
  countTests(tests: number): void {
    this.#workspace.effort.countWork(WORK_PER_TEST * tests);
  }

  /** Whether only the query for valuing an answer is left, or no work. */
  get exhausted(): boolean {
    const { effort } = this.#workspace;
    return effort.queriesLeft <= 1 || effort.workLeft <= 0;
  }
}

/** Values a set that a walk found, if its running sum beats the incumbent, and offers it. */
export function* offerFound({ incumbent, source, effort }: SetWorkspace, { set, value }: Solution): Search<IndexSet> {
  if (!(value > incumbent.value + source.tolerance) || effort.queriesLeft < 1) return;
  const [exact] = yield* source.valuesOf([set]);
  incumbent.offer(set, exact, undefined, source.tolerance);
}
