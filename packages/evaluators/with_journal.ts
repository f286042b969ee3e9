import {
  type EarlierAnswer,
  InputError,
  type Objective,
  type Oracle,
  OracleError,
  type Query,
  SubmaxError,
} from "@submax/core";
import {
  type Answer,
  answering,
  answerOf,
  ascending,
  derive,
  describe,
  FatalError,
  flawIn,
  isPromise,
  messageOf,
  partsIn,
  SAME_FUNCTION,
} from "@submax/core/internal";
import { createHash } from "node:crypto";
import { closable } from "./_evaluate.ts";
import { History } from "./_history.ts";
import { JournalFile } from "./_journal_file.ts";
import { answerIn, type Request, toQuery, toReply, toRequest } from "./_protocol.ts";
import type { Closable } from "./evaluator.ts";

/** Options for {@linkcode withJournal}. */
export interface JournalOptions {
  /** The journal's file. It is created if it is not there. */
  readonly path: string;
  /** Names the function. Change it when the values change: a journal with another id is refused. */
  readonly id: string;
  /**
   * A digest of each part of the function's code, by name. A journal that holds another digest under one of these
   * names is refused. One that lacks a name is accepted, and records it.
   */
  readonly code?: Readonly<Record<string, string>>;
}

/** What a journal adds to its objective. */
export interface Journaled extends Closable {
  /** The queries that the journal has answered so far. */
  readonly replayed: number;
}

/** A journal that ends in this many failures, or has nothing else, saw an outage. Those queries are asked again. */
const OUTAGE = 8;

function isDigests(code: unknown): boolean {
  return typeof code === "object" && code !== null && Object.values(code).every((digest) => typeof digest === "string");
}

function canonical(query: Query): Request {
  return toRequest(query instanceof Float64Array ? query : ascending(query));
}

/** The answer in an entry. That of a worst case has the value of each part. */
function withParts(entry: Record<string, unknown>): Answer {
  const { value, stderr, parts } = entry;
  return Array.isArray(parts) && parts.every(Number.isFinite) ? { value, stderr, parts } as Answer : answerIn(entry);
}

/** Long queries are kept as digests, so that memory grows with the number of entries alone. */
function keyOf({ set, x }: Request): string {
  const text = (set ?? x)!.join();
  return text.length < 64 ? text : createHash("sha256").update(text).digest("base64");
}

/**
 * Appends each answer of an objective to a file as it arrives, and answers from that file where it can. The same run
 * again replays the file and goes on; a run with another budget, seed or constraint reuses what fits, and over
 * points its model learns from the earlier answers. Under `onFailure: "skip"` failures are kept and replayed too.
 *
 * Format version 1 is UTF-8, with one JSON object a line:
 * - The first is `{"format":"submax-journal","version":1,"id":"…","domain":"set","dimension":40,"noisy":false}`, and
 *   may have `code`.
 * - Each other is `{"set":[0,4],"value":2.5}`, with the set ascending, or `{"x":[0.5,0],"value":2.5}`.
 * - A noisy function's lines add `repeat`, which counts the samples of one query from 0. A line may have a `stderr`, or
 *   an `error` in place of its value. A run's first point may have `run`, a hash of its settings.
 *
 * Each line is synced to disk at once, or within a second when values come quickly. A torn last line, as a full disk
 * leaves, is dropped. `FILE.lock` says who is using the journal, and the lock of a killed run on the same host is taken
 * over.
 *
 * Under Deno it needs `--allow-read` and `--allow-write` for its folder, and `--allow-sys`. To take over a lock left
 * under Node or by an earlier release, it needs `--allow-run`.
 *
 * @example
 * ```ts
 * import { withJournal } from "@submax/evaluators";
 * import { setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile();
 * for (const replayed of [0, 1]) {
 *   await using objective = withJournal(setFunction(9, (set) => set.length), { path, id: "size" });
 *   assert.deepEqual([await objective.value([4, 5]), objective.replayed], [2, replayed]);
 * }
 * await Deno.remove(path);
 * ```
 *
 * @param objective The function. Closing the result closes it too.
 * @param options The file and the function's name.
 * @throws {InputError} If the file is in use, damaged, or another function's. It is then left as it is.
 */
export function withJournal<F extends Objective>(objective: F, options: JournalOptions): F & Journaled {
  const { domain, dimension, noisy = false } = objective, { path, id, code } = options;
  if (typeof id !== "string" || !id) throw new InputError(`id must name the function, found ${describe(id)}`);
  if (code !== undefined && !isDigests(code)) {
    throw new InputError(`code must hold a string for each name, found ${describe(code)}`);
  }
  const known = new Map<string, Answer | PromiseLike<Answer>>(), repeats = new Map<string, number>();
  const history = new History();
  const skips = objective.onFailure === "skip";
  const failed = new Map<string, string>();
  /** The failures since the last answer. */
  let streak: string[] = [];
  const take = (entry: Record<string, unknown>): boolean => {
    const query = toQuery(entry, objective), { value, repeat = 0 } = entry;
    if (!query || !Number.isInteger(repeat)) return false;
    const key = `${keyOf(canonical(query))}#${repeat}`;
    if (value === undefined && typeof entry.error === "string") {
      failed.set(key, entry.error);
      streak.push(key);
      return true;
    }
    if (flawIn(answerIn(entry)) || typeof value !== "number") return false;
    streak = [];
    if (query instanceof Float64Array) history.add(query, value, repeat as number, entry.run);
    return !!known.set(key, withParts(entry));
  };
  let file: JournalFile | undefined, replayed = 0;
  try {
    file = new JournalFile(path, { id, domain, dimension, noisy, code }, take);
  } catch (error) {
    throw error instanceof SubmaxError ? error : new InputError(`Cannot open the journal ${path}: ${messageOf(error)}`);
  }

  if (streak.length >= OUTAGE || !known.size) { for (const key of streak) failed.delete(key); }

  function append(entry: object): void {
    try {
      file?.append(entry);
    } catch (cause) {
      throw new FatalError(`cannot write to the journal ${path}: ${messageOf(cause)}`, { cause });
    }
  }

  function ask(query: Query): Answer | PromiseLike<Answer> {
    // Repeats are numbered as they are asked, so their order of arrival does not matter.
    const request = canonical(query), base = keyOf(request), repeat = repeats.get(base) ?? 0, key = `${base}#${repeat}`;
    if (noisy) repeats.set(base, repeat + 1);
    if (known.has(key)) return replayed++, known.get(key)!;
    if (skips && failed.has(key)) {
      replayed++;
      throw new OracleError(failed.get(key)!);
    }
    const recordFailure = (error: string): void => {
      known.delete(key);
      if (!skips) return;
      failed.set(key, error);
      append({ ...request, ...noisy && { repeat }, error });
    };
    const fail = (error: unknown): never => {
      if (error instanceof FatalError) known.delete(key);
      else recordFailure(messageOf(error));
      throw error;
    };
    const record = (answer: Answer): Answer => {
      const flaw = flawIn(answer);
      if (flaw) {
        recordFailure(`it returned ${flaw.found}; expected ${flaw.expected}`);
        return answer;
      }
      const reply = { ...toReply(answer), parts: partsIn(answer) };
      known.set(key, withParts(reply));
      const run = history.takeMark();
      if (request.x) history.add(request.x, reply.value, repeat, run);
      append({ ...request, ...noisy && { repeat }, ...reply, run });
      return answer;
    };
    let answer: Answer | PromiseLike<Answer>;
    try {
      answer = answerOf(objective as Oracle<Query>, query);
    } catch (error) {
      return fail(error);
    }
    if (!isPromise(answer)) return record(answer);
    const pending = Promise.resolve(answer).then(record, fail);
    return known.set(key, pending), pending;
  }

  const { value, measure } = answering(ask);

  function earlierAnswers(this: Oracle<Query>, run: string): readonly EarlierAnswer[] {
    // A copy of this objective with another `value` is another function.
    if (this.value !== value) return [];
    const earlier = history.begin(run);
    // A sample that has steered the search must not come back as a fresh one.
    for (const { x, repeat } of noisy ? earlier : []) {
      const base = keyOf(canonical(x));
      repeats.set(base, Math.max(repeats.get(base) ?? 0, repeat + 1));
    }
    return earlier.map(({ x, value }) => ({ x: x.slice(), value }));
  }

  const journaled = derive(objective as Objective, {
    ...SAME_FUNCTION,
    value,
    measure,
    earlierAnswers: domain === "continuous" ? earlierAnswers : "drop",
  });
  const own: Journaled = {
    get replayed(): number {
      return replayed;
    },
    ...closable(async () => {
      try {
        await (objective as Partial<Closable>).close?.();
      } finally {
        file?.close();
        file = undefined;
      }
    }),
  };
  return Object.defineProperties(journaled, Object.getOwnPropertyDescriptors(own)) as unknown as F & Journaled;
}
