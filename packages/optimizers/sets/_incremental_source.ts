import { type GainState, type IndexSet, OracleError, type Search, type SetFunction } from "@submax/core";
import { describe, type QueryBudget } from "@submax/core/internal";
import { Cursor, type Source } from "./_cursor.ts";

/** The search's own steps per gain, for the heap and the constraint. */
const OVERHEAD = 60;
/** Limits and signals are checked after this much work. */
const WORK_PER_CHECK = 2e6;
const SCREEN_CHUNK = 1024;

/** Takes gains straight from an objective's incremental state. They count as queries but bypass the driver. */
export class IncrementalSource implements Source {
  readonly opaque = false;
  work = 0;
  tolerance = 0;
  /** The gains at the empty set, or bounds on them. They bound the gains at every set. */
  readonly singles: Float64Array;
  readonly objective: SetFunction;
  emptyValue = NaN;
  readonly #budget: QueryBudget;
  #checkedAt = 0;

  constructor(objective: SetFunction, budget: QueryBudget) {
    this.objective = objective;
    this.#budget = budget;
    this.singles = new Float64Array(objective.dimension).fill(Infinity);
  }

  cursor(): Cursor {
    return new IncrementalCursor(this);
  }

  /** Counts queries, and says whether it is time to let the driver check its limits. */
  spend(queries: number, cost: number = 0): boolean {
    this.#budget.spend(queries);
    this.work += queries * (cost + OVERHEAD);
    if (this.work < this.#checkedAt + WORK_PER_CHECK) return false;
    this.#checkedAt = this.work;
    return true;
  }
}

class IncrementalCursor extends Cursor {
  readonly #source: IncrementalSource;
  #state: GainState;

  constructor(source: IncrementalSource) {
    super(source.singles.length);
    this.#source = source;
    this.#state = source.objective.incremental!();
    if (this.#state.screen) this.screen = this.#screen;
  }

  get #changeCost(): number {
    return this.#state.changeCost ?? this.#state.cost ?? 0;
  }

  #gain(element: number): number {
    const gain = this.#state.gain(element);
    if (Number.isFinite(gain)) return gain;
    throw new OracleError(`The gain of ${element} at ${describe(this.set)} is ${gain}; expected a finite number`);
  }

  *moveTo(set: IndexSet): Search<IndexSet> {
    const source = this.#source, wanted = new Set(set);
    if (Number.isNaN(source.emptyValue)) source.emptyValue = (yield [[]])[0];
    if (!this.set.length) this.value = source.emptyValue;
    let leaving = this.set.filter((element) => !wanted.has(element)), staying = new Set(this.set);
    if (leaving.length) this.bounds.set(source.singles);
    else source.singles.forEach((single, i) => this.bounds[i] = Math.min(this.bounds[i], single));
    if (leaving.length && (!this.#state.remove || leaving.length > set.length)) {
      this.#state = source.objective.incremental!();
      [leaving, staying, this.value] = [[], new Set(), source.emptyValue];
    }
    const entering = set.filter((element) => !staying.has(element)), changes = leaving.length + entering.length;
    // Valuing a set is one query, however many steps it takes.
    source.work += this.bounds.length + changes * ((this.#state.cost ?? 0) + 2 * this.#changeCost);
    if (source.spend(+(changes > 0))) yield [];
    for (const element of leaving) {
      this.#state.remove!(element);
      this.value -= this.#gain(element);
    }
    for (const element of entering) {
      this.value += this.#gain(element);
      this.#state.add(element);
    }
    this.restart(set);
  }

  *measure(elements: IndexSet): Search<IndexSet> {
    const source = this.#source;
    for (let k = 0; k < elements.length; k++) {
      if (source.spend(1, this.#state.cost)) yield [];
      this.setExact(elements[k], this.#gain(elements[k]));
      if (!this.set.length) source.singles[elements[k]] = this.bounds[elements[k]];
    }
  }

  *#screen(elements: IndexSet): Search<IndexSet> {
    const screen = this.#state.screen!;
    for (let from = 0; from < elements.length; from += SCREEN_CHUNK) {
      const chunk = elements.slice(from, from + SCREEN_CHUNK), bounds = new Float64Array(chunk.length);
      if (this.#source.spend(chunk.length, screen.cost)) yield [];
      screen.bounds(chunk, bounds);
      chunk.forEach((element, k) => {
        this.setScreened(element, bounds[k]);
        if (!this.set.length) this.#source.singles[element] = this.bounds[element];
      });
    }
  }

  override add(element: number): void {
    this.#source.work += this.#changeCost;
    this.#state.add(element);
    super.add(element);
    this.#source.tolerance = Math.max(this.#source.tolerance, 1e-11 * Math.abs(this.value));
  }
}
