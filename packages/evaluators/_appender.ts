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
  #size: number;
  /** What a failed write left over. It goes first next time, so that a torn line is completed and none is skipped. */
  #unwritten: Uint8Array = new Uint8Array();
  #pausedUntil = 0;
  #timer?: ReturnType<typeof setTimeout>;
  /** The failure of a timed sync, which the next caller hears of. */
  #failure?: unknown;

  constructor(path: string) {
    this.#file = fs.openSync(path, "a");
    this.#size = fs.fstatSync(this.#file).size;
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
    try {
      while (this.#unwritten.length) this.#advance(fs.writeSync(this.#file, this.#unwritten));
    } catch (error) {
      // Deno may write a part and then throw, so only the file's size tells how far it got.
      this.#advance(Math.max(0, fs.fstatSync(this.#file).size - this.#size));
      throw error;
    }
  }

  #advance(written: number): void {
    this.#size += written;
    this.#unwritten = this.#unwritten.subarray(written);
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
