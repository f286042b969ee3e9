import { type GainState, type IndexSet, OracleError, type Search, type SetFunction } from "@submax/core";
import { describe } from "@submax/core/internal";
import type { Effort } from "../../engine/effort.ts";
import { PAUSE } from "../../engine/method.ts";
import type { Audit } from "./audit.ts";
import { Cursor, type Source } from "./cursor.ts";

/** The search's own steps per gain, for the heap and the constraint. */
const OVERHEAD = 60;
/** Elements screened in one call: enough to fill the kernel's tiles. */
const MOST_SCREENED = 1024;
/** A call of the screen takes at most about this much work, so that limits are checked in time. */
const WORK_PER_SCREEN = 2e8;
/** A value that is a running sum of gains drifts by about this share. */
const DRIFT = 1e-11;

/** Takes gains straight from an objective's incremental state. They count as queries but bypass the driver. */
export class IncrementalSource implements Source {
  readonly opaque = false;
  readonly singles: Float64Array;
  readonly objective: SetFunction;
  readonly effort: Effort;
  readonly audit?: Audit;
  /** The work of one gain. */
  readonly gainWork: number;
  /** The work of one bound on a gain, by the cheapest way. */
  readonly refreshWork: number;
  tolerance = 0;
  emptyValue = NaN;
  #spareState?: GainState;

  constructor(objective: SetFunction, effort: Effort, audit?: Audit) {
    this.objective = objective;
    this.effort = effort;
    this.audit = audit;
    this.singles = new Float64Array(objective.dimension).fill(Infinity);
    const state = objective.incremental!();
    this.#spareState = state;
    this.gainWork = (state.cost ?? 0) + OVERHEAD;
    this.refreshWork = (state.screen?.cost ?? state.cost ?? 0) + OVERHEAD;
  }

  cursor(): Cursor {
    return new IncrementalCursor(this);
  }

  emptyState(): GainState {
    const state = this.#spareState ?? this.objective.incremental!();
    this.#spareState = undefined;
    return state;
  }

  *valuesOf(sets: readonly IndexSet[]): Search<IndexSet, number[]> {
    for (const set of sets) this.effort.countWork((set.length + 1) * this.gainWork);
    const values = Array.from((yield sets).subarray(0, sets.length));
    for (const value of values) this.audit?.range.see(value);
    return values;
  }

  known(): undefined {
    return undefined;
  }

  /** Counts queries of this much work each, and says whether it is time to pause. */
  spend(queries: number, work: number): boolean {
    this.effort.countQueries(queries);
    return this.effort.charge(queries * work);
  }
}

class IncrementalCursor extends Cursor {
  readonly #source: IncrementalSource;
  #state: GainState;

  constructor(source: IncrementalSource) {
    super(source.singles.length);
    this.#source = source;
    this.#state = source.emptyState();
    if (this.#state.screen) this.screen = this.#screen;
  }

  get #changeWork(): number {
    return this.#state.changeCost ?? this.#state.cost ?? 0;
  }

  #gain(element: number): number {
    const gain = this.#state.gain(element);
    if (Number.isFinite(gain)) return gain;
    throw new OracleError(`The gain of ${element} at ${describe(this.set)} is ${gain}; expected a finite number`);
  }

  *moveTo(set: IndexSet): Search<IndexSet> {
    const source = this.#source;
    if (Number.isNaN(source.emptyValue)) [source.emptyValue] = yield* source.valuesOf([[]]);
    if (!this.set.length) this.value = source.emptyValue;
    const wanted = new Set(set);
    const leaving = this.set.filter((element) => !wanted.has(element));
    const rebuild = leaving.length > 0 && (!this.#state.remove || leaving.length > set.length);
    const staying = new Set(rebuild ? [] : this.set);
    const entering = set.filter((element) => !staying.has(element));
    // Valuing a set is one query, however many steps it takes.
    source.spend(entering.length || (leaving.length && !rebuild) ? 1 : 0, OVERHEAD);
    this.#inheritBounds(leaving.length > 0);

    if (rebuild) {
      this.#state = source.emptyState();
      this.value = source.emptyValue;
    }
    const stepWork = (this.#state.cost ?? 0) + 2 * this.#changeWork;
    for (const element of rebuild ? [] : leaving) {
      this.#state.remove!(element);
      this.value -= this.#gain(element);
      if (source.effort.charge(stepWork)) yield PAUSE;
    }
    for (const element of entering) {
      this.value += this.#gain(element);
      this.#state.add(element);
      if (source.effort.charge(stepWork)) yield PAUSE;
    }
    source.audit?.range.see(this.value);
    this.restart(set);
  }

  /** Earlier gains stay bounds only while the set grows. Those at the empty set always do. */
  #inheritBounds(shrinking: boolean): void {
    const { singles, effort } = this.#source;
    const { bounds } = this;
    effort.countWork(bounds.length);
    if (shrinking) return bounds.set(singles);
    for (let i = 0; i < bounds.length; i++) bounds[i] = Math.min(bounds[i], singles[i]);
  }

  *measure(elements: IndexSet): Search<IndexSet> {
    const source = this.#source;
    for (let k = 0; k < elements.length; k++) {
      const element = elements[k];
      if (source.spend(1, source.gainWork)) yield PAUSE;
      const gain = this.#gain(element);
      source.audit?.range.see(this.value + gain);
      source.audit?.checkGain(this.set, element, gain, this.bounds[element]);
      this.setExact(element, gain);
      if (!this.set.length) source.singles[element] = gain;
    }
  }

  *#screen(elements: IndexSet): Search<IndexSet> {
    const source = this.#source;
    const size = Math.min(MOST_SCREENED, 64 * Math.ceil(WORK_PER_SCREEN / source.refreshWork / 64));
    for (let from = 0; from < elements.length; from += size) {
      const chunk = elements.slice(from, from + size);
      const bounds = new Float64Array(chunk.length);
      if (source.spend(chunk.length, source.refreshWork)) yield PAUSE;
      this.#state.screen!.bounds(chunk, bounds);
      for (const [k, element] of chunk.entries()) {
        this.setScreened(element, bounds[k]);
        if (!this.set.length) source.singles[element] = this.bounds[element];
      }
    }
  }

  override add(element: number): void {
    const source = this.#source;
    source.effort.countWork(this.#changeWork);
    this.#state.add(element);
    super.add(element);
    source.tolerance = Math.max(source.tolerance, DRIFT * Math.abs(this.value));
  }
}
