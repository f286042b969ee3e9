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
