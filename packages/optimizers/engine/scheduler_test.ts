// The scheduler's policy, with scripted methods on a function that plays no part.
import { uniformMatroid } from "@submax/constraints";
import type { IndexSet } from "@submax/core";
import { setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { byPlan } from "../../../tests/by_plan.ts";
import type { RunOptions } from "../problem.ts";
import type { SetRun } from "../sets/run.ts";
import { type Method, PAUSE, type Workspace } from "./method.ts";
import type { Plan } from "./plan.ts";

type W = Workspace<IndexSet>;
const N = 100_000;

function script() {
  const log: string[] = [];
  const asked: Record<string, number> = {};
  let next = 0;
  return {
    log,
    asked,
    once: (name: string, act?: (workspace: W) => void, fields: Partial<Method<W>> = {}): Method<W> => ({
      name,
      applies: () => true,
      *search(workspace) {
        log.push(name);
        yield PAUSE;
        act?.(workspace);
      },
      ...fields,
    }),
    /** Asks for new sets for as long as it is let. */
    hungry: (name: string, act?: (workspace: W) => void, fields: Partial<Method<W>> = {}): Method<W> => ({
      name,
      applies: () => true,
      *search(workspace) {
        while (workspace.effort.queriesLeft >= 1) {
          yield [[next++]];
          asked[name] = (asked[name] ?? 0) + 1;
          act?.(workspace);
          yield PAUSE;
        }
      },
      ...fields,
    }),
    run(plan: Omit<Plan<W>, "open">, options: Pick<RunOptions, "maxQueries" | "gap" | "signal"> = {}) {
      function* open(run: SetRun) {
        yield PAUSE;
        run.incumbent.offer([0], 1);
        return { ...run.workspace(), opaque: true, smallestStep: 1 };
      }
      const problem = { objective: setFunction(N, () => 0), constraint: uniformMatroid({ k: 1 }) };
      return byPlan<typeof problem.objective, W, SetRun>({ ...plan, open }, { ...problem, ...options });
    },
  };
}

const improve = ({ incumbent }: W): void => incumbent.offer([0], incumbent.value + 1);

Deno.test("stages go in order, sequels come right after their method, and what does not apply is skipped", async () => {
  const { log, once, run } = script();
  const parent: Method<W> = {
    ...once("parent"),
    *search() {
      log.push("parent");
      yield PAUSE;
      return [once("sequel")];
    },
  };
  const skipped = once("skipped", undefined, { applies: () => false });
  const hidden = once("hidden", undefined, { unlisted: true });
  const { stages } = await run({ start: [once("a"), skipped], improve: [parent, hidden], finish: [once("z")] });
  assert.deepEqual(log, ["a", "parent", "sequel", "hidden", "z"]);
  assert.deepEqual(stages, ["a", "parent", "sequel", "z"]);
});

Deno.test("a method with one turn gets its priority's share of what is left", async () => {
  const { asked, hungry, run } = script();
  const half = { priority: 0.5 };
  await run({ start: [], improve: [hungry("a", undefined, half), hungry("b", undefined, half)] }, { maxQueries: 100 });
  assert.deepEqual(asked, { a: 50, b: 25 });
});

Deno.test("turns go to the method that gains, and the other is not starved", async () => {
  const { asked, hungry, run } = script();
  const fields = { anytime: true, priority: 0.01 };
  const methods = [hungry("idle", undefined, fields), hungry("paying", improve, fields)];
  const { queries, stopReason } = await run({ start: [], improve: methods }, { maxQueries: 5000 });
  assert.deepEqual([queries, stopReason], [5000, "query-budget"]);
  assert.ok(asked.paying > 3 * asked.idle && asked.idle > 250, JSON.stringify(asked));
});

Deno.test("queries are kept back for the methods that finish", async () => {
  const { asked, hungry, run } = script();
  const late = hungry("late", undefined, { priority: 0.1, queries: () => ({ least: 5, most: 30 }) });
  await run({ start: [hungry("early")], finish: [late] }, { maxQueries: 100 });
  assert.deepEqual(asked, { early: 90, late: 10 });
});

Deno.test("a method repeats after a better answer, and only then", async () => {
  const { log, once, run } = script();
  const polish = once("polish", undefined, { repeats: "after a better answer" });
  await run({ start: [], improve: [polish, once("idle"), once("better", improve)] });
  assert.deepEqual(log, ["polish", "idle", "better", "polish"]);
});

Deno.test("a bound that closes ends the run, unless the challenge refutes it", async () => {
  for (const refutes of [false, true]) {
    const { log, once, run } = script();
    const bound = once("bound", ({ ledger }) => ledger.record(1, ["submodular"]));
    const challenge = once("challenge", ({ ledger }) => refutes && ledger.refute(["submodular"], "a witness"));
    const { stopReason } = await run({ start: [bound], improve: [once("more")], challenge: [challenge] });
    assert.deepEqual(log, refutes ? ["bound", "challenge", "more"] : ["bound", "challenge"]);
    assert.equal(stopReason, refutes ? "completed" : "optimal");
  }
});

Deno.test("after an abort no method begins", async () => {
  const { log, once, run } = script();
  const controller = new AbortController();
  const { signal } = controller;
  const start = [once("a", () => controller.abort()), once("b")];
  const { stopReason } = await run({ start, improve: [once("c")], finish: [once("z")] }, { signal });
  assert.ok(stopReason === "aborted" && !log.includes("c") && !log.includes("z"));
});
