/** A timer set for longer than this many milliseconds fires at once. */
const MAX_TIMER = 2 ** 31 - 1;
/** How long synchronous work may keep signals and timers waiting, in milliseconds. */
const LONGEST_BLOCK = 40;

/** The clock of a run: its time limit and the user's signal, as one. */
export class Deadline {
  readonly #started = performance.now();
  /** When the time is up, on the clock of `performance.now`. */
  readonly end: number;
  readonly seconds: number;
  readonly #userSignal?: AbortSignal;
  readonly #controller = new AbortController();
  readonly #fire = (): void => this.#controller.abort();
  readonly #timer?: ReturnType<typeof setTimeout>;
  #blockEnds = this.#started + LONGEST_BLOCK;

  /** It holds a timer and a listener until `release`. */
  constructor(seconds: number, userSignal?: AbortSignal) {
    this.seconds = seconds;
    this.end = this.#started + 1000 * seconds;
    this.#userSignal = userSignal;
    if (1000 * seconds <= MAX_TIMER) this.#timer = setTimeout(this.#fire, 1000 * seconds);
    if (userSignal?.aborted) this.#fire();
    userSignal?.addEventListener("abort", this.#fire);
  }

  /** Fires when the time is up or the user aborts. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get elapsedSeconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  /** Which of the two it was, once the deadline has passed. */
  get reason(): "aborted" | "time-limit" {
    return this.#userSignal?.aborted ? "aborted" : "time-limit";
  }

  /** Reads the clock, since a timer cannot fire during synchronous work. */
  hasPassed(now: number = performance.now()): boolean {
    if (now >= this.end) this.#fire();
    return this.signal.aborted;
  }

  /** Something to wait for, once synchronous work has kept signals and timers waiting long enough. */
  letEventsRun(now: number = performance.now()): Promise<void> | undefined {
    if (now <= this.#blockEnds) return undefined;
    return new Promise((resolve) => setTimeout(resolve)).then(() => {
      this.#blockEnds = performance.now() + LONGEST_BLOCK;
    });
  }

  release(): void {
    clearTimeout(this.#timer);
    this.#userSignal?.removeEventListener("abort", this.#fire);
  }
}
