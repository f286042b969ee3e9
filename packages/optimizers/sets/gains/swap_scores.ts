import type { IndexSet, Random, SetFunction, SwapFocus, SwapState } from "@submax/core";

/** The objective's own scores of swaps: everywhere, or else near the set that they were last focused on. */
export class SwapScores {
  readonly #objective: SetFunction;
  #focus?: SwapFocus;
  #declined = false;

  constructor(objective: SetFunction) {
    this.#objective = objective;
  }

  /** False once the objective has declined to give them. */
  get available(): boolean {
    return !!(this.#objective.swaps ?? this.#objective.focusSwaps) && !this.#declined;
  }

  at(set: IndexSet): SwapState | undefined {
    const state = (this.#focus ?? this.#objective).swaps?.(set);
    this.#declined = !state;
    return state;
  }

  /** Yields the work of each step. The old focus goes first, since both may not fit in memory. */
  *focusOn(set: IndexSet, random: Random): Generator<number, SwapFocus> {
    this.#focus = undefined;
    this.#focus = yield* this.#objective.focusSwaps!(set, random);
    return this.#focus;
  }
}
