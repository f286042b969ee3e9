import type { EarlierAnswer } from "@submax/core";
import { createHash } from "node:crypto";

/** Only the journal's first points are kept in memory, up to this many numbers, which is more than a model can use. */
const MOST_NUMBERS = 2 ** 21;
/** The characters of a run's mark. */
const MARK_LENGTH = 12;

/**
 * A journal's points in order, and where each run began among them. A run is told only of the answers before its own
 * first, so it is told the same when it is resumed.
 */
export class History {
  readonly #answers: (EarlierAnswer & { readonly repeat: number })[] = [];
  readonly #beginnings = new Map<string, number>();
  #unwrittenMark?: string;

  /** Notes an entry, with the mark that it carries if it was the first of a run. */
  add(x: ArrayLike<number>, value: number, repeat: number, mark: unknown): void {
    if (typeof mark === "string" && !this.#beginnings.has(mark)) this.#beginnings.set(mark, this.#answers.length);
    if (this.#answers.length * x.length < MOST_NUMBERS) this.#answers.push({ x: Float64Array.from(x), value, repeat });
  }

  /** The answers from before this run first began. */
  begin(run: string): readonly (EarlierAnswer & { readonly repeat: number })[] {
    const mark = createHash("sha256").update(run).digest("hex").slice(0, MARK_LENGTH);
    this.#unwrittenMark = this.#beginnings.has(mark) ? undefined : mark;
    return this.#answers.slice(0, this.#beginnings.get(mark));
  }

  /** The mark for the next entry, if that is the first of a run. */
  takeMark(): string | undefined {
    const mark = this.#unwrittenMark;
    this.#unwrittenMark = undefined;
    return mark;
  }
}
