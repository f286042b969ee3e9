import { Buffer } from "node:buffer";
import * as fs from "node:fs";

/** The pause after a sync, as a multiple of the time it took, so that quick answers are not slowed by the disk. */
const PAUSE_PER_SYNC = 20;
const PAUSE_MILLISECONDS = { least: 20, most: 1000 };

/**
 * Appends lines to a file. Each reaches the system at once, which outlasts a kill, and is synced at once or at the end
 * of a short pause, which outlasts a power cut.
 */
export class Appender {
  readonly #file: number;
  /** What a failed write left over. It goes first next time, so that a torn line is completed and none is skipped. */
  #unwritten: Uint8Array = new Uint8Array();
  #pausedUntil = 0;
  #timer?: ReturnType<typeof setTimeout>;
  /** The failure of a timed sync, which the next caller hears of. */
  #failure?: unknown;

  constructor(path: string) {
    this.#file = fs.openSync(path, "a");
  }

  append(line: string): void {
    this.#unwritten = Buffer.concat([this.#unwritten, Buffer.from(line)]);
    this.#write();
    this.#reportFailure();
    const pause = this.#pausedUntil - performance.now();
    if (pause <= 0) return this.#sync();
    this.#timer ??= setTimeout(() => {
      try {
        this.#sync();
      } catch (error) {
        this.#failure = error;
      }
    }, pause);
  }

  #write(): void {
    while (this.#unwritten.length) {
      this.#unwritten = this.#unwritten.subarray(fs.writeSync(this.#file, this.#unwritten));
    }
  }

  #sync(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const started = performance.now();
    fs.fdatasyncSync(this.#file);
    const ended = performance.now();
    const { least, most } = PAUSE_MILLISECONDS;
    this.#pausedUntil = ended + Math.min(most, Math.max(least, PAUSE_PER_SYNC * (ended - started)));
  }

  #reportFailure(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }

  close(): void {
    try {
      this.#write();
    } catch {
      // `append` has reported this, and a torn last line is dropped when the file is next opened.
    }
    try {
      this.#sync();
      this.#reportFailure();
    } finally {
      fs.closeSync(this.#file);
    }
  }
}
