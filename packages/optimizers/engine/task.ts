import type { Query, Search } from "@submax/core";
import type { WorkAllowance } from "./allowance.ts";
import type { Method } from "./method.ts";

/** A method that has stopped paying still gets turns, this much less often than one that always pays. */
const LEAST_PAYOFF = 0.15;
/** The weight of the latest turn in the payoff, so that two or three dry turns outweigh a good past. */
const RECENCY = 0.4;

/** A method's record in one run. */
export class Task<W> {
  readonly method: Method<W>;
  /** The search, while it is set aside. */
  paused?: Search<Query>;
  /** Its own work, if it says what it takes. */
  allowance?: WorkAllowance;
  /** The effort that it has had, over its priority and payoff. The paused task with the least goes next. */
  served = 0;
  /** Whether its last turn ended for want of queries or work. */
  cutShort = false;
  /** The methods that its search returned. */
  sequels: readonly Task<W>[] = [];
  #payoff = 1;
  #hasRun = false;
  #valueAtLastTurn = NaN;

  constructor(method: Method<W>) {
    this.method = method;
  }

  get hasRun(): boolean {
    return this.#hasRun;
  }

  *begin(workspace: W): Search<Query> {
    const sequels = yield* this.method.search(workspace);
    this.sequels = (sequels ?? []).map((method) => new Task(method));
  }

  priority(workspace: W): number {
    const { priority = 1 } = this.method;
    return typeof priority === "number" ? priority : priority(workspace);
  }

  /** Whether its search should begin, given the incumbent's value. */
  isDue(workspace: W, value: number): boolean {
    const { repeats } = this.method;
    const repeating = repeats === "whenever it applies" ||
      (repeats === "after a better answer" && value > this.#valueAtLastTurn);
    return !this.paused && (!this.#hasRun || repeating) && this.method.applies(workspace);
  }

  /** Lets it begin again, if more effort could take it further than it got. */
  renew(): void {
    this.allowance?.renew();
    if (this.method.anytime || this.cutShort) this.#hasRun = false;
  }

  /** Notes a turn, whose `cost` is its share of the usual effort over the priority. */
  recordTurn(cost: number, paid: boolean, value: number): void {
    this.#hasRun = true;
    this.#valueAtLastTurn = value;
    this.#payoff += RECENCY * (Number(paid) - this.#payoff);
    this.served += cost / Math.max(LEAST_PAYOFF, this.#payoff);
  }
}

/** Each task, followed by the sequels that it has by the time that they are reached. */
export function* withSequels<W>(tasks: readonly Task<W>[]): Generator<Task<W>> {
  for (const task of tasks) {
    yield task;
    yield* withSequels(task.sequels);
  }
}
