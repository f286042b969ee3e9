import { type Objective, type Oracle, OracleError, type Query } from "@submax/core";
import { describe, range, unlessAborted } from "@submax/core/internal";
import type { Progress } from "@submax/optimizers";
import { setImmediate } from "node:timers/promises";
import type { RunRecord } from "../experiment.ts";
import { mean, standardError } from "../summary.ts";

/** The most answers along a run that are valued for its curve, where the algorithm has not valued them. */
const CHECKPOINTS = 8;
/** The fresh samples of a noisy function at a run's answer, and at each checkpoint. */
export const SAMPLES = { answer: 30, checkpoint: 4 };
/** How much the queries grow between points of a curve. Known values cost nothing, so they can lie closer. */
const GROWTH = { known: 1.02, unknown: 1.25 };

/** The most queries that scoring one run may take. */
export function scoringQueries({ noisy }: Objective): number {
  return noisy ? SAMPLES.answer + CHECKPOINTS * SAMPLES.checkpoint : CHECKPOINTS;
}

async function sample(objective: Objective, answer: Query, count: number, signal: AbortSignal): Promise<number[]> {
  const values: number[] = [];
  while (values.length < count) {
    // Ctrl-C is only noticed between tasks.
    await setImmediate();
    signal.throwIfAborted();
    const batch = range(Math.min(count - values.length, objective.concurrency ?? 1));
    const asked = batch.map(async () => await (objective as Oracle<Query>).value(answer.slice()));
    values.push(...await unlessAborted(Promise.all(asked), signal));
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return values;
  throw new OracleError(
    `The objective returned ${describe(values[bad])} at ${describe(answer)}; expected a finite number`,
  );
}

/** A noisy function's value at an answer, from samples that no search has seen. */
export async function freshValue(
  objective: Objective,
  answer: Query,
  signal: AbortSignal,
): Promise<{ value: number; standardError: number }> {
  const values = await sample(objective, answer, SAMPLES.answer, signal);
  return { value: mean(values), standardError: standardError(values) };
}

/** Notes what a run would answer as it goes. Answers are valued once it has ended, so that it goes undisturbed. */
export class Curve {
  readonly #objective: Objective;
  readonly #known: RunRecord["curve"] = [];
  readonly #unknown: { queries: number; answer: Query }[] = [];

  constructor(objective: Objective) {
    this.#objective = objective;
  }

  note({ queries, value, answer }: Progress): void {
    const { noisy, feasibleOnly } = this.#objective;
    // What a search believes of a noisy function is biased towards its own choices.
    if (!noisy && Number.isFinite(value)) {
      if (this.#known.at(-1)?.value === value) return;
      if (this.#known.length > 1 && queries < GROWTH.known * this.#known.at(-2)!.queries) this.#known.pop();
      this.#known.push({ queries, value });
      return;
    }
    // A set under construction may still lack elements that the constraint demands.
    if (feasibleOnly || queries <= GROWTH.unknown * (this.#unknown.at(-1)?.queries ?? 0)) return;
    this.#unknown.push({ queries, answer: answer().slice() });
  }

  /** The points before a run's last query. */
  async before(end: number, signal: AbortSignal): Promise<RunRecord["curve"]> {
    const points = this.#known.filter(({ queries }) => queries < end);
    const unknown = this.#unknown.filter(({ queries }) => queries < end);
    const count = Math.min(CHECKPOINTS, unknown.length);
    const samples = this.#objective.noisy ? SAMPLES.checkpoint : 1;
    for (const k of range(count)) {
      const { queries, answer } = unknown[Math.floor(k * unknown.length / count)];
      points.push({ queries, value: mean(await sample(this.#objective, answer, samples, signal)) });
    }
    return points.sort((a, b) => a.queries - b.queries);
  }
}
