import type { Assumption } from "../result.ts";
import { type Wording, wordingFor } from "./wording.ts";

/** A bound, with the assumptions behind it that are not known to hold. */
interface Entry {
  readonly bound: number;
  readonly assumes: readonly Assumption[];
  /** True where it comes from a sample. */
  readonly sampled?: boolean;
  /** Tries to refute an assumption just where this bound needs it. It takes no query. */
  readonly check?: () => void;
}

/** Covers rounding in the sums that make a bound, as a share of it. */
const ROUNDING = 1e-12;
/** A bound this close to the answer's value, as a share of it, is the value itself. */
const CLOSED = 1e-14;
/** An answer that beats a bound by less than this share may be single-precision rounding, and refutes nothing. */
const CONTRADICTION = 1e-6;
/** Rounding may leave a bound this far under the whole number that it stands for. */
const WHOLE_SLACK = 1e-6;
/** The chance that all of a run's bounds from samples hold together. */
const CONFIDENCE = 0.99;

/** The key of the least bound from a sample. */
const SAMPLED = "sampled";
const NOTHING: Entry = { bound: Infinity, assumes: [] };

/** Says that these do not all hold. */
function denial(assumptions: readonly Assumption[]): string {
  const ofFunction = assumptions.filter((assumption) => assumption !== "matroid" && assumption !== "down-closed");
  return [
    ofFunction.length && `the function is not ${ofFunction.join(" and ")}`,
    assumptions.includes("matroid") && "the constraint is not a matroid",
    assumptions.includes("down-closed") && "the constraint is not down-closed",
  ].filter(Boolean).join(", or ");
}

/** What has been proven about the optimum, and what each proof rests on. */
export class Ledger {
  /** How a witness against an assumption speaks of points. */
  wording: Wording = wordingFor();
  /** True when all values are whole numbers, so that a bound can be rounded down. */
  whole = false;
  /** Added to assumed bounds, for breaches that are small enough to be the objective's own rounding. */
  margin = 0;
  /** Whether the run has tried to break the assumptions. Until then they do not make an answer optimal. */
  challenged = false;
  readonly #holds = new Map<Assumption, boolean>();
  readonly #entries = new Map<string, Entry>();
  readonly #checked = new WeakSet<() => void>();
  readonly #warn: (message: string) => void;
  #least = NOTHING;
  #discredited = false;
  #riskLeft = 1 - CONFIDENCE;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  /** The least bound that stands, or Infinity. */
  get bound(): number {
    return this.#least.bound;
  }

  /** What `bound` rests on. */
  get assumes(): readonly Assumption[] {
    return this.#least.assumes;
  }

  /** The chance that `bound` holds. Undefined where it is certain. */
  get confidence(): number | undefined {
    return this.#least.sampled ? CONFIDENCE : undefined;
  }

  /** Notes what is known beforehand. A bound need not assume what holds, and cannot rest on what does not. */
  declare(assumption: Assumption, holds: boolean | undefined): void {
    if (holds !== undefined) this.#holds.set(assumption, holds);
  }

  /** Whether none of these is known to be false. */
  allows(assumptions: readonly Assumption[]): boolean {
    return !this.#discredited && assumptions.every((assumption) => this.#holds.get(assumption) !== false);
  }

  /** Whether it is not known if this holds. */
  isOpen(assumption: Assumption): boolean {
    return !this.#holds.has(assumption);
  }

  /**
   * Notes that no feasible answer is worth more than `bound`, provided that everything in `restsOn` holds. Without a
   * `check` of its own, it keeps that of the bound that it improves on.
   */
  record(bound: number, restsOn: readonly Assumption[], check?: () => void): void {
    if (!(bound < Infinity) || !this.allows(restsOn)) return;
    const rounded = this.whole ? Math.floor(bound + WHOLE_SLACK + ROUNDING * Math.abs(bound)) : bound;
    const assumes = [...new Set(restsOn)].sort();
    const key = assumes.join();
    if (rounded >= (this.#entries.get(key)?.bound ?? Infinity)) return;
    this.#entries.set(key, { bound: rounded, assumes, check: check ?? this.#entries.get(key)?.check });
    this.#findLeast();
  }

  /**
   * Notes the bound that a fresh sample gives when it may fail with the chance `risk`. Each sample takes half of the
   * risk that is left, so the confidence holds however many there are.
   */
  recordSampled(boundAt: (risk: number) => number, restsOn: readonly Assumption[]): void {
    this.#riskLeft /= 2;
    const bound = boundAt(this.#riskLeft);
    if (!(bound < (this.#entries.get(SAMPLED)?.bound ?? Infinity)) || !this.allows(restsOn)) return;
    this.#entries.set(SAMPLED, { bound, assumes: [...new Set(restsOn)].sort(), sampled: true });
    this.#findLeast();
  }

  /** Runs the check of the least bound, and of each that takes its place. For a bound that is about to count. */
  check(): void {
    for (let { check } = this.#least; check && !this.#checked.has(check); { check } = this.#least) {
      this.#checked.add(check);
      check();
    }
  }

  /** Drops the bounds that rest on any of `suspects`, of which `witness` shows at least one to be false. */
  refute(suspects: readonly Assumption[], witness: string): void {
    if (!this.allows(suspects)) return;
    for (const suspect of suspects) this.#holds.set(suspect, false);
    this.#warn(`No bound rests on an assumption that proved false: ${witness}`);
    this.#findLeast();
  }

  /** Drops each bound that a feasible answer of this value exceeds, with whatever else rests on its assumptions. */
  confront(value: number): void {
    // A sample can be unlucky, so its bound refutes nothing and makes no answer optimal.
    if (value + CONTRADICTION * Math.abs(value) >= (this.#entries.get(SAMPLED)?.bound ?? Infinity)) {
      this.#entries.delete(SAMPLED);
      this.#findLeast();
    }
    while (value > this.bound + this.margin + CONTRADICTION * Math.abs(value)) {
      const witness = `that would cap the value at ${this.bound}, yet it reaches ${value}`;
      if (this.assumes.length) this.refute(this.assumes, `${denial(this.assumes)}: ${witness}`);
      else this.discredit(`what the problem declares about itself is wrong: ${witness}`);
    }
  }

  /** Whether the bound leaves no room above a feasible answer of this value. */
  closes(value: number): boolean {
    this.confront(value);
    return this.bound <= value + CLOSED * Math.abs(value);
  }

  /** Whether the bound rests on assumptions that have been tried, or on none. */
  get tested(): boolean {
    return this.challenged || !this.assumes.length;
  }

  /** Whether it closes, on assumptions that have been tried or on none. */
  provesOptimal(value: number): boolean {
    return this.closes(value) && this.tested;
  }

  /** The bound to report beside an answer of this value. */
  upperBound(value: number): number | null {
    this.confront(value);
    return this.#reported(value);
  }

  /** The same for an onlooker, who must not change the run: a bound that the value beats is withheld, not refuted. */
  peek(value: number): number | null {
    const beaten = this.#least.sampled
      ? value + CONTRADICTION * Math.abs(value) >= this.bound
      : value > this.bound + this.margin + CONTRADICTION * Math.abs(value);
    return beaten ? null : this.#reported(value);
  }

  #reported(value: number): number | null {
    if (this.bound === Infinity) return null;
    const margin = this.assumes.length ? this.margin : 0;
    if (this.bound <= value + CLOSED * Math.abs(value)) return value + margin;
    return this.bound + margin + (this.whole ? 0 : ROUNDING * Math.abs(this.bound));
  }

  /** Drops every bound, now and later, as when one that assumed nothing has failed. */
  discredit(cause: string): void {
    this.#discredited = true;
    this.#warn(`No upper bound is given, because ${cause}`);
    this.#findLeast();
  }

  #findLeast(): void {
    this.#least = NOTHING;
    for (const entry of this.#entries.values()) {
      if (!this.allows(entry.assumes)) continue;
      const assumes = entry.assumes.filter((assumption) => this.isOpen(assumption));
      const tied = Math.abs(entry.bound - this.bound) <= CLOSED * Math.abs(entry.bound);
      const safety = tied ? this.assumes.length - assumes.length : 0;
      if (safety > 0 || (safety === 0 && entry.bound < this.bound)) this.#least = { ...entry, assumes };
    }
  }
}
