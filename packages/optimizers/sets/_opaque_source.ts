import type { IndexSet, Search } from "@submax/core";
import { ascending, describe } from "@submax/core/internal";
import { Cursor, type Source } from "./_cursor.ts";
import { Forecast } from "./_forecast.ts";
import { type SetKey, SetMap } from "./_set_map.ts";

/** A set at which gains were measured. They bound the gains at each of its supersets. */
interface Base {
  readonly set: IndexSet;
  readonly gains: Map<number, number>;
}

/** The first bases are the greedy chain, which stays useful; of the rest only the latest are kept. */
const KEPT_BASES = 600;
const CHUNK = 256;
/** Each query pays for this much bookkeeping, so that only a search which lives on the cache runs out of work. */
const WORK_PER_QUERY = 5e4;

/** Hears of breaches of the assumptions: a witness for a real one, or the size of one that may be rounding. */
export interface Auditor {
  refute(witness: string): void;
  forgive(size: number): void;
}

/** Gets values from the driver. It never asks for a set twice, and audits every gain against the earlier ones. */
export class OpaqueSource implements Source {
  readonly opaque = true;
  work = 0;
  /** Bounds on the gains at every set. */
  readonly singles: Float64Array;
  readonly values: SetMap<number>;
  readonly forecast: Forecast;
  readonly auditor?: Auditor;
  readonly monotone: boolean;
  readonly #baseAt: SetMap<Base>;
  readonly #bases: Base[] = [];
  #least = Infinity;
  #most = -Infinity;

  constructor(dimension: number, auditor?: Auditor, monotone: boolean = true) {
    this.singles = new Float64Array(dimension).fill(Infinity);
    this.values = new SetMap(dimension);
    this.#baseAt = new SetMap(dimension);
    this.forecast = new Forecast(dimension);
    this.auditor = auditor;
    this.monotone = monotone;
  }

  get tolerance(): number {
    return 1e-14 * Math.max(Math.abs(this.#least), Math.abs(this.#most));
  }

  /** Breaches up to this size could come from an objective that computes in single precision. */
  get forgivable(): number {
    return 1e-6 * (this.#most - this.#least) + 10 * this.tolerance;
  }

  cursor(): Cursor {
    return new OpaqueCursor(this);
  }

  /** Makes sure that the values of these sets are known. */
  *learn(keys: readonly SetKey[], setAt: (k: number) => IndexSet): Search<IndexSet> {
    const missing = keys.flatMap((key, k) => this.values.get(key) === undefined ? [k] : []);
    for (let from = 0; from < missing.length; from += CHUNK) {
      const chunk = missing.slice(from, from + CHUNK), values = yield chunk.map((k) => ascending(setAt(k)));
      chunk.forEach((k, at) => {
        this.work -= WORK_PER_QUERY;
        this.values.set(keys[k], values[at]);
        this.#least = Math.min(this.#least, values[at]);
        this.#most = Math.max(this.#most, values[at]);
      });
    }
  }

  *valueAt(set: IndexSet): Search<IndexSet, number> {
    const key = this.values.key(set);
    yield* this.learn([key], () => set);
    return this.values.get(key)!;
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
    this.work += 60 * this.#bases.length;
    return this.#bases.filter(({ set }) => {
      // Bases differ most in their latest elements.
      for (let k = set.length - 1; k >= 0; k--) if (!members[set[k]]) return false;
      return true;
    });
  }
}

class OpaqueCursor extends Cursor {
  readonly #source: OpaqueSource;
  /** True bounds, even while `bounds` holds guesses. */
  readonly #sure: Float64Array;
  #key: SetKey = [0, 0];

  constructor(source: OpaqueSource) {
    super(source.singles.length);
    this.#source = source;
    this.#sure = source.singles.slice();
  }

  override gamble(caution: number): void {
    const source = this.#source;
    this.screen = caution === Infinity ? undefined : (elements) => {
      source.work += 1000 * elements.length;
      for (const i of elements) {
        this.setScreened(i, this.isFree(i) ? Infinity : source.forecast.hope(i, source.singles[i], this.set, caution));
      }
      return this.measure([]);
    };
  }

  *moveTo(set: IndexSet): Search<IndexSet> {
    const source = this.#source, { bounds } = this;
    this.value = yield* source.valueAt(set);
    this.#key = source.values.key(set);
    this.restart(set);
    bounds.set(source.singles);
    source.work += bounds.length;
    for (const { gains } of source.basesWithin(set)) gains.forEach((gain, i) => bounds[i] = Math.min(bounds[i], gain));
    this.#sure.set(bounds);
  }

  override isFree(element: number): boolean {
    return this.#source.values.get(this.#source.values.key([element], this.#key)) !== undefined;
  }

  *measure(elements: IndexSet): Search<IndexSet> {
    const source = this.#source, keys = elements.map((element) => source.values.key([element], this.#key));
    yield* source.learn(keys, (k) => [...this.set, elements[k]]);
    const base = this.set.length && elements.length ? source.baseAt(this.#key, this.set) : undefined;
    source.work += 300 * elements.length;
    elements.forEach((element, k) => {
      const gain = (source.values.get(keys[k]) ?? NaN) - this.value;
      this.#audit(element, gain);
      this.setExact(element, gain);
      this.#sure[element] = gain;
      if (!base) source.singles[element] = gain;
      else if (!base.gains.has(element)) {
        base.gains.set(element, gain);
        source.forecast.observe(element, source.singles[element], base.set, gain);
      }
    });
  }

  #audit(element: number, gain: number): void {
    const source = this.#source, { auditor } = source, bound = this.#sure[element];
    const breach = Math.max(gain - bound, source.monotone ? -gain : 0);
    if (!auditor || !(breach > source.tolerance)) return;
    if (breach <= source.forgivable) return auditor.forgive(breach);
    const here = `adding ${element} to ${describe(ascending(this.set))} gains ${gain}`;
    if (breach === -gain) return auditor.refute(`the function is not monotone: ${here}`);
    const earlier = source.basesWithin(this.set).find((base) => base.gains.get(element) === bound)?.set ?? [];
    auditor.refute(
      `the function is not submodular: ${here}, but only ${bound} at its subset ${describe(ascending(earlier))}`,
    );
  }

  override add(element: number): void {
    super.add(element);
    this.#key = this.#source.values.key([element], this.#key);
    this.value = this.#source.values.get(this.#key) ?? this.value;
  }
}
