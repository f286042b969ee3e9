import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import { Child, type Family } from "./_child.ts";
import { evaluator, warner } from "./_evaluate.ts";
import { pool } from "./_pool.ts";
import { Reaper } from "./_reaper.ts";
import type { Domain, Evaluator, EvaluatorOptions } from "./evaluator.ts";

/** Options for {@linkcode commandFunction}. */
export interface CommandFunctionOptions<D extends Domain> extends EvaluatorOptions<D> {
  /** The program and its arguments. They reach it as they are, with nothing expanded. */
  readonly argv: readonly string[];
  /** The folder to run it in. */
  readonly cwd?: string;
}

/**
 * Asks a program in any language. Up to `concurrency` long-lived copies of it each read one line such as
 * `{"id":1,"set":[0,4]}` or `{"id":1,"x":[0.5,0]}`, and write `{"id":1,"value":2.5}` or `{"id":1,"error":"why"}`.
 *
 * An `error` of `false`, `null`, `0`, `""`, `[]` or `{}` is none, and other fields are ignored. So are other lines,
 * with a warning. But a log line with the query's `id` and a `value` counts as the reply, and a second reply with
 * another value ends the run: discard that run's journal. If a line looks like a faulty reply and no sound one follows
 * within 2 s, the program's input is closed to find out which it was. A program that does not flush is recognised at
 * its first time-out or, on Linux when it has one thread, within seconds.
 *
 * On closing, all that the program started is killed, also after a time-out, a crash or `kill -9`. Its descendants are
 * known by their parents, their session and an inherited variable `SUBMAX_CHILD_…`, so a daemon that sheds all three
 * survives. On Windows the program is also looked up through `PATHEXT`, and a batch file goes through `cmd.exe` with
 * its arguments quoted. An argument with a line break is refused there.
 *
 * Under Deno it needs `--allow-run` and `--allow-env`, and on Windows `--allow-read`.
 *
 * @example
 * ```ts
 * import { commandFunction } from "@submax/evaluators";
 * import assert from "node:assert/strict";
 *
 * const program = `for await (const line of (await import("node:readline")).createInterface(process.stdin)) {
 *   const { id, set } = JSON.parse(line);
 *   console.log(JSON.stringify({ id, value: set.length }));
 * }`;
 * await using objective = commandFunction({ domain: "set", dimension: 9, argv: [Deno.execPath(), "eval", program] });
 * assert.equal(await objective.value([4, 5]), 2);
 * ```
 *
 * @param options The program and how to call it.
 */
export function commandFunction<D extends Domain>(options: CommandFunctionOptions<D>): Evaluator<D> {
  const { argv, cwd } = options, reaper = new Reaper();
  if (!Array.isArray(argv) || !argv[0] || !argv.every((word) => typeof word === "string")) {
    throw new InputError(`argv must be a program and its arguments, as strings; found ${describe(argv)}`);
  }
  const family: Family = { argv, cwd, reaper, warn: warner(options), seen: { id: 0 }, logShapes: new Set() };
  const children = pool(() => new Child(family), () => reaper.close());
  return evaluator<D>(options, {
    ...children,
    async call(query, signal): Promise<unknown> {
      await reaper.prepare();
      signal.throwIfAborted();
      return children.call(query, signal);
    },
  });
}
