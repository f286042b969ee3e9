import type { Objective, Oracle, Query } from "@submax/core";
import { answering, answerOf, derive, SAME_FUNCTION } from "@submax/core/internal";

/** Adds up the time during which any of some calls is under way. */
export class Stopwatch {
  seconds = 0;
  #running = 0;
  #since = 0;

  time<T>(call: () => T): T {
    const stop = (): void => {
      this.#running--;
      if (this.#running === 0) this.seconds += (performance.now() - this.#since) / 1000;
    };
    if (this.#running === 0) this.#since = performance.now();
    this.#running++;
    let outcome: T | undefined;
    try {
      outcome = call();
      return outcome;
    } finally {
      if (outcome instanceof Promise) outcome.then(stop, stop);
      else stop();
    }
  }

  /** The same function, with its queries timed. It tells of no earlier answers, which other runs have paid for. */
  watching(objective: Objective): Objective {
    const timed = answering((query: Query) => this.time(() => answerOf(objective as Oracle<Query>, query)));
    return derive(objective, { ...SAME_FUNCTION, ...timed, earlierAnswers: "drop" });
  }
}
