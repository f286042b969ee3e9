// Bounds max-min by thresholds. Elements that are all within a threshold of each other form a clique, of which a set
// that beats the threshold holds at most one. Too few cliques refute it; otherwise the search branches.
import type { IndexSet, Search, Tracker } from "@submax/core";
import { range, trackerOf } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { matrixOf } from "./distance_rows.ts";
import type { MaxMinWorkspace } from "./farthest_first.ts";
import { canImprove, valueAndOffer } from "./workspace.ts";

/** It keeps every distance, so it takes only this many candidates. */
const MOST_CANDIDATES = 3000;
/** Each round halves the range of thresholds so often, and allows each one more work than the last did. */
const ROUND = { halvings: 6, firstWork: 1e5, growth: 4 };
/** The steps of putting an element in a clique, beside its comparisons. */
const WORK_PER_ELEMENT = 30;

type Verdict = "refuted" | "reached" | "open";

/** Candidates are known by their places in the family's list. */
class Thresholds {
  readonly #workspace: MaxMinWorkspace;
  readonly #matrix: readonly Float64Array[];
  readonly #own: readonly number[];
  readonly #trackers: readonly Tracker[];
  readonly #chosen: number[] = [];
  #threshold = 0;
  #workLeft = 0;

  constructor(workspace: MaxMinWorkspace, matrix: readonly Float64Array[], own: readonly number[]) {
    this.#workspace = workspace;
    this.#matrix = matrix;
    this.#own = own;
    this.#trackers = workspace.family.limits.map(trackerOf);
  }

  /** The greatest distance that is at most this. The least distance in any set is one of them. */
  snapped(limit: number): number {
    let greatest = 0;
    for (const row of [...this.#matrix, Float64Array.from(this.#own)]) {
      for (let k = 0; k < row.length; k++) if (row[k] > greatest && row[k] <= limit) greatest = row[k];
    }
    this.#workspace.effort.countWork(this.#own.length ** 2);
    return greatest;
  }

  /** Each place joins the first clique that it can. */
  #cliques(places: IndexSet): { cliques: number[][]; work: number } {
    const threshold = this.#threshold;
    const cliques: number[][] = [];
    let work = 0;
    for (const place of places) {
      const row = this.#matrix[place];
      let home = 0;
      for (; home < cliques.length; home++) {
        const clique = cliques[home];
        let close = 0;
        while (close < clique.length && row[clique[close]] <= threshold) close++;
        work += close + 2;
        if (close === clique.length) break;
      }
      if (home < cliques.length) cliques[home].push(place);
      else cliques.push([place]);
    }
    return { cliques, work: work + WORK_PER_ELEMENT * places.length };
  }

  *#extend(places: IndexSet, missing: number): Search<never, Verdict> {
    const { family, effort } = this.#workspace;
    if (!missing) {
      if (!family.contains(this.#chosen)) return "refuted";
      valueAndOffer(this.#workspace, this.#chosen);
      return "reached";
    }
    if (this.#workLeft < 0) return "open";
    const { cliques, work } = this.#cliques(places);
    this.#workLeft -= work;
    if (effort.charge(work)) yield PAUSE;
    let left = places;
    // The first cliques cannot supply all that is missing, so some element must come from the others.
    for (const place of cliques.slice(missing - 1).flat().reverse()) {
      const element = family.candidates[place];
      const row = this.#matrix[place];
      left = left.filter((other) => other !== place);
      this.#chosen.push(element);
      for (const tracker of this.#trackers) tracker.add(element);
      const fitting = left.filter((other) =>
        row[other] > this.#threshold && this.#trackers.every((tracker) => tracker.canAdd(family.candidates[other]))
      );
      this.#workLeft -= WORK_PER_ELEMENT * left.length;
      if (effort.charge(WORK_PER_ELEMENT * left.length)) yield PAUSE;
      const verdict = yield* this.#extend(fitting, missing - 1);
      for (const tracker of this.#trackers) tracker.remove(element);
      this.#chosen.pop();
      if (verdict !== "refuted") return verdict;
    }
    return "refuted";
  }

  /** Looks for a full set whose distances all exceed the threshold, and records the bound if there is none. */
  *decide(threshold: number, work: number): Search<never, Verdict> {
    const { family, fullest, ledger, effort } = this.#workspace;
    const clashes = this.#matrix.map((row) => {
      let count = 0;
      for (let k = 0; k < row.length; k++) if (row[k] <= threshold) count++;
      return count;
    });
    effort.countWork(clashes.length ** 2);
    // Cliques that begin at the edge of the data waste the least.
    const places = range(clashes.length).filter((place) => this.#own[place] > threshold)
      .sort((a, b) => clashes[a] - clashes[b]);
    this.#threshold = threshold;
    this.#workLeft = work;
    const verdict = yield* this.#extend(places, fullest.length);
    if (verdict === "refuted") ledger.record(this.snapped(threshold), family.restsOn);
    return verdict;
  }
}

export const cliqueCover: Method<MaxMinWorkspace> = {
  name: "clique cover",
  anytime: true,
  applies: (workspace) =>
    canImprove(workspace) && workspace.family.candidates.length <= MOST_CANDIDATES &&
    workspace.ledger.allows(workspace.family.restsOn),
  work: ({ usualWork }) => usualWork(),
  *search(workspace) {
    const { spread, family: { candidates }, incumbent, ledger, effort } = workspace;
    const matrix = yield* matrixOf(spread.among(candidates), candidates.length, effort);
    const thresholds = new Thresholds(workspace, matrix, candidates.map(spread.own));
    const greatest = thresholds.snapped(Number.MAX_VALUE);
    for (let work = ROUND.firstWork;; work *= ROUND.growth) {
      let open = 0;
      for (let halving = 0; halving < ROUND.halvings; halving++) {
        const threshold = (Math.max(open, incumbent.value) + Math.min(greatest, ledger.bound)) / 2;
        if ((yield* thresholds.decide(threshold, work)) === "open") open = threshold;
        if (effort.exhausted) yield PAUSE;
      }
      if ((yield* thresholds.decide(incumbent.value, work)) === "refuted") return;
    }
  },
};
