import type { IndexSet, Search } from "@submax/core";
import { ascending } from "@submax/core/internal";
import type { Effort } from "../../engine/effort.ts";
import { type Audit, ValueRange } from "./audit.ts";
import { Cursor, type Source } from "./cursor.ts";
import { Forecast } from "./forecast.ts";
import { type SetKey, SetMap } from "./set_map.ts";

/** A set at which gains were measured. They bound the gains at each of its supersets. */
interface Base {
  readonly set: IndexSet;
  readonly gains: Map<number, number>;
}

/** The first bases are the greedy chain, which stays useful; of the rest only the latest are kept. */
const KEPT_BASES = 600;
/** Sets in one batch, which keeps memory linear in the dimension. */
const LARGEST_BATCH = 256;
/** Each query pays for this much bookkeeping, so that only a search which lives on the cache runs out of work. */
const WORK_PER_QUERY = 5e4;
/** The bookkeeping for a base that is scanned, a gain that is noted and a gain that is guessed. */
const WORK = { perBase: 60, perGain: 300, perGuessAndMember: 20 };

/** Gets values from the driver. It never asks for a set twice, and audits every gain against the earlier ones. */
export class OpaqueSource implements Source {
  readonly opaque = true;
  readonly singles: Float64Array;
  readonly values: SetMap<number>;
  readonly forecast: Forecast;
  readonly effort: Effort;
  readonly audit?: Audit;
  readonly #range: ValueRange;
  readonly #baseAt: SetMap<Base>;
  readonly #bases: Base[] = [];

  constructor(dimension: number, effort: Effort, audit?: Audit) {
    this.singles = new Float64Array(dimension).fill(Infinity);
    this.values = new SetMap(dimension);
    this.forecast = new Forecast(this.singles);
    this.effort = effort;
    this.audit = audit;
    this.#range = audit?.range ?? new ValueRange();
    this.#baseAt = new SetMap(dimension);
  }

  get tolerance(): number {
    return this.#range.rounding;
  }

  cursor(): Cursor {
    return new OpaqueCursor(this);
  }

  /** Makes sure that the values of these distinct sets are known. */
  *learn(keys: readonly SetKey[], setAt: (k: number) => IndexSet): Search<IndexSet> {
    const missing = keys.flatMap((key, k) => this.values.get(key) === undefined ? [k] : []);
    for (let from = 0; from < missing.length; from += LARGEST_BATCH) {
      const batch = missing.slice(from, from + LARGEST_BATCH);
      const values = yield batch.map((k) => ascending(setAt(k)));
      for (const [at, k] of batch.entries()) this.remember(keys[k], values[at]);
    }
  }

  remember(key: SetKey, value: number): void {
    this.effort.countWork(-WORK_PER_QUERY);
    this.values.set(key, value);
    this.#range.see(value);
  }

  *valuesOf(sets: readonly IndexSet[]): Search<IndexSet, number[]> {
    const keys = sets.map((set) => this.values.key(set));
    const distinct = [...new Map(keys.map((key, k) => [key.join(), k])).values()];
    yield* this.learn(distinct.map((k) => keys[k]), (at) => sets[distinct[at]]);
    this.effort.countWork(WORK.perGain * sets.length);
    return keys.map((key) => this.values.get(key) ?? NaN);
  }

  *valueAt(set: IndexSet): Search<IndexSet, number> {
    const key = this.values.key(set);
    yield* this.learn([key], () => set);
    return this.values.get(key)!;
  }

  known(set: IndexSet): number | undefined {
    return this.values.get(this.values.key(set));
  }

  /** Where to note the gains measured at a set. */
  baseAt(key: SetKey, set: IndexSet): Base {
    const known = this.#baseAt.get(key);
    if (known) return known;
    const base = this.#baseAt.set(key, { set: [...set], gains: new Map() });
    if (this.#bases.push(base) > KEPT_BASES) {
      for (const dropped of this.#bases.splice(KEPT_BASES / 3, KEPT_BASES / 3)) dropped.gains.clear();
    }
    return base;
  }

  basesWithin(set: IndexSet): Base[] {
    const members = new Uint8Array(this.singles.length);
    for (const element of set) members[element] = 1;
    this.effort.countWork(WORK.perBase * this.#bases.length);
    return this.#bases.filter(({ set }) => {
      // Bases differ most in their latest elements.
      for (let k = set.length - 1; k >= 0; k--) if (!members[set[k]]) return false;
      return true;
    });
  }
}

class OpaqueCursor extends Cursor {
  readonly #source: OpaqueSource;
  readonly #sure: Float64Array;
  #key: SetKey = [0, 0];

  constructor(source: OpaqueSource) {
    super(source.singles.length);
    this.#source = source;
    this.#sure = source.singles.slice();
  }

  override get sureBounds(): Float64Array {
    return this.#sure;
  }

  override guessGains(caution: number): void {
    const { effort, forecast } = this.#source;
    this.screen = (elements) => {
      effort.countWork(WORK.perGuessAndMember * elements.length * this.set.length);
      for (const i of elements) this.setScreened(i, forecast.hope(i, this.set, caution));
      return this.measure([]);
    };
  }

  *moveTo(set: IndexSet): Search<IndexSet> {
    const source = this.#source;
    const { bounds } = this;
    this.value = yield* source.valueAt(set);
    this.#key = source.values.key(set);
    this.restart(set);
    bounds.set(source.singles);
    source.effort.countWork(bounds.length);
    for (const { gains } of source.basesWithin(set)) {
      for (const [element, gain] of gains) bounds[element] = Math.min(bounds[element], gain);
    }
    this.#sure.set(bounds);
  }

  override isFree(element: number): boolean {
    const { values } = this.#source;
    return values.get(values.key([element], this.#key)) !== undefined;
  }

  *measure(elements: IndexSet): Search<IndexSet> {
    const source = this.#source;
    const keys = elements.map((element) => source.values.key([element], this.#key));
    yield* source.learn(keys, (k) => [...this.set, elements[k]]);
    const base = this.set.length && elements.length ? source.baseAt(this.#key, this.set) : undefined;
    source.effort.countWork(WORK.perGain * elements.length);
    for (const [k, element] of elements.entries()) {
      const gain = (source.values.get(keys[k]) ?? NaN) - this.value;
      source.audit?.checkGain(this.set, element, gain, this.#sure[element], () => this.#subsetBounding(element));
      this.setExact(element, gain);
      this.#sure[element] = gain;
      if (!base) source.singles[element] = gain;
      else if (!base.gains.has(element)) {
        base.gains.set(element, gain);
        source.forecast.observe(element, base.set, gain);
      }
    }
  }

  /** The set at which the element's bound was measured. */
  #subsetBounding(element: number): IndexSet {
    const bases = this.#source.basesWithin(this.set);
    return bases.find((base) => base.gains.get(element) === this.#sure[element])?.set ?? [];
  }

  override add(element: number): void {
    const { values } = this.#source;
    super.add(element);
    this.#key = values.key([element], this.#key);
    this.value = values.get(this.#key) ?? this.value;
  }
}
