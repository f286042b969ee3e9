import type { GainState, Immediate, IndexSet, SetFunction } from "@submax/core";
import { derive, NO_SHORTCUTS, sum } from "@submax/core/internal";

/** The members of a set, by the element that stands for them and their copies. */
class Members {
  readonly #scores: Float64Array;
  readonly #originals: Int32Array;
  readonly #held = new Map<number, number[]>();

  constructor(scores: Float64Array, originals: Int32Array) {
    this.#scores = scores;
    this.#originals = originals;
  }

  /** The members that are copies of this element. */
  like(i: number): number[] | undefined {
    return this.#held.get(this.#originals[i]);
  }

  /** What its score adds to the best of theirs. */
  gain(i: number): number {
    const best = this.like(i)?.reduce((most, j) => Math.max(most, this.#scores[j]), 0) ?? 0;
    return Math.max(0, this.#scores[i] - best);
  }

  add(i: number): void {
    this.#held.set(this.#originals[i], [...this.like(i) ?? [], i]);
  }

  remove(i: number): void {
    const rest = this.like(i)!.filter((j) => j !== i);
    if (rest.length) this.#held.set(this.#originals[i], rest);
    else this.#held.delete(this.#originals[i]);
  }
}

/**
 * `variety` + the `scores` of the set, where of copies only the best score counts. A `variety` that is monotone sees
 * one original in place of them. Any other sees them all, or the sum would not be submodular.
 */
export function onceEach(
  variety: Immediate<SetFunction>,
  scores: Float64Array,
  originals: Int32Array,
): Immediate<SetFunction> {
  const merged = variety.monotone !== false;
  const seen = (i: number): number => merged ? originals[i] : i;

  function bestOfEach(set: IndexSet): IndexSet {
    const best = new Map<number, number>();
    for (const i of set) {
      const rival = best.get(originals[i]);
      if (rival === undefined || scores[i] > scores[rival]) best.set(originals[i], i);
    }
    return [...best.values()];
  }

  function value(set: IndexSet): number {
    const best = bestOfEach(set);
    return sum(best.map((i) => scores[i])) + variety.value(merged ? best.map(seen) : set);
  }

  function incremental(): GainState {
    const state = variety.incremental!();
    const members = new Members(scores, originals);
    const isNew = (i: number): boolean => !merged || !members.like(i);
    const { screen } = state;
    return {
      cost: state.cost,
      get changeCost(): number | undefined {
        return state.changeCost;
      },
      gain: (i) => members.gain(i) + (isNew(i) ? state.gain(seen(i)) : 0),
      add(i): void {
        if (isNew(i)) state.add(seen(i));
        members.add(i);
      },
      remove(i): void {
        members.remove(i);
        if (isNew(i)) state.remove!(seen(i));
      },
      screen: screen && {
        cost: screen.cost,
        bounds(elements, out): void {
          const varieties = new Float64Array(elements.length);
          screen.bounds(elements.filter(isNew).map(seen), varieties);
          let next = 0;
          elements.forEach((i, k) => out[k] = members.gain(i) + (isNew(i) ? varieties[next++] : 0));
        },
      },
    };
  }

  return derive(variety, {
    value,
    measure: "drop",
    borrows: "keep",
    worstOf: "drop",
    asking: "keep",
    claims: {
      shape: "keep",
      monotone: "keep",
      ceiling: variety.ceiling === undefined ? "drop" : variety.ceiling + sum(scores),
    },
    hints: "keep",
    exact: {
      ...NO_SHORTCUTS,
      incremental,
    },
    figures: { distance: "drop", represent: "keep", withoutCopies: merged ? bestOfEach : "drop" },
    sample: "drop",
  });
}
