import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import type { IndexSet, Search } from "@submax/core";
import type { Answer } from "@submax/core/internal";
import * as evaluators from "@submax/evaluators";
import { maximize } from "@submax/optimizers";
import { continuousFunction, mixture, setFunction, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { join } from "node:path";
import { RunContext } from "../packages/optimizers/engine/context.ts";
import { Driver } from "../packages/optimizers/engine/driver.ts";
import { meanOf } from "../packages/optimizers/engine/measure.ts";
import { folder } from "./cli.ts";

const BOX = { domain: "set", dimension: 6, noisy: true } as const;
const constraint = uniformMatroid({ k: 2 });
const answer = (set: IndexSet) => ({ value: set.reduce((total, i) => total + i, 0), stderr: 0.5 });

Deno.test("each evaluator gives the value alone, and measures it with its error", async () => {
  const program = `for await (const line of (await import("node:readline")).createInterface(process.stdin)) {
    const { id, set } = JSON.parse(line);
    console.log(JSON.stringify({ id, value: 5, stderr: set.length ? 0.5 : "what it printed" }));
  }`;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => Response.json(answer((await request.json()).set)),
  );
  await using command = evaluators.commandFunction({ ...BOX, argv: [Deno.execPath(), "eval", program] });
  await using http = evaluators.httpFunction({ ...BOX, url: `http://127.0.0.1:${server.addr.port}` });
  const module = new URL(`data:text/javascript,export default () => ({ value: 5, stderr: 0.5 })`);
  await using worker = evaluators.workerFunction({ ...BOX, module });
  const batch = evaluators.batchFunction({ ...BOX, values: (sets) => sets.map(answer) });
  for (const objective of [command, http, worker, batch, setFunction(6, answer)]) {
    assert.equal(await objective.value([2, 3]), 5);
    assert.deepEqual(await objective.measure!([2, 3]), { value: 5, stderr: 0.5 });
  }
  assert.equal(await command.measure!([]), 5);

  const run = evaluators.askTell(BOX, (objective) => maximize({ objective, constraint, maxQueries: 1 }));
  const [{ id, query }] = await run.ask();
  assert.throws(() => run.tell(id, { value: 1, stderr: -1 }), /at least 0, found the stderr -1/);
  run.tell(id, answer(query));
  assert.equal((await run.result).standardError, 0.5);
});

Deno.test("each trial keeps its own error, however the answers arrive", async () => {
  const given = ([i]: IndexSet): Answer => i % 2 ? i : { value: i, stderr: i / 10 };
  const late = (set: IndexSet) => new Promise<Answer>((resolve) => setTimeout(resolve, 6 - set[0], given(set)));
  function* search(): Search<IndexSet> {
    yield [[0], [1], [2]];
    yield [[3], [4], [5]];
  }
  for (const f of [given, late]) {
    const objective = setFunction(6, f, { noisy: true, concurrency: 3 });
    const trials = await RunContext.open({ objective, constraint, maxQueries: 5 }, async (context) => {
      await new Driver(objective, context).drive(context.history.serve(search()));
      return context.history.trials();
    });
    assert.deepEqual(trials.map((trial) => trial.standardError), [0, undefined, 0.2, undefined, 0.4]);
  }
});

Deno.test("a mean's error is the larger of what is stated and what is seen", () => {
  assert.deepEqual(meanOf([7], [2]), { value: 7, standardError: 2 });
  assert.deepEqual(meanOf([7, 7], [3, 4]), { value: 7, standardError: 2.5 });
  assert.deepEqual(meanOf([1, 9], [3, 4]), { value: 5, standardError: 4 });
  assert.deepEqual(meanOf([6, 8], [undefined, 40]), { value: 7, standardError: 1 });
});

Deno.test("the error reaches the result through reductions and wrappers", async () => {
  const sets = setFunction(6, answer, { noisy: true, feasibleOnly: true });
  assert.ok((await maximize({ objective: sets, constraint, include: [1], maxQueries: 30 })).standardError! > 0.05);
  const flat = continuousFunction(2, () => ({ value: 1, stderr: 0.5 }), { noisy: true, lower: 0.25, step: 0.25 });
  const budget = budgetPolytope({ dimension: 2, budget: 1 });
  assert.ok((await maximize({ objective: flat, constraint: budget, maxQueries: 30 })).standardError! > 0.05);
  assert.equal((withNoise(sets, { sigma: 1.2 }).measure!([]) as { stderr: number }).stderr, Math.hypot(0.5, 1.2));
  assert.throws(() => mixture({ parts: [{ objective: setFunction(6, answer) }] }).value([]), /no stderr/);
});

Deno.test("a copy with another value is asked through that value", async () => {
  const objective = { ...setFunction(6, answer), value: (set: IndexSet) => set.filter((i) => i < 2).length };
  assert.deepEqual((await maximize({ objective, constraint })).selected.toSorted(), [0, 1]);
});

Deno.test("an error from a function that was said to be exact leaves no proof", async () => {
  const objective = setFunction(6, answer);
  const result = await maximize({ objective, constraint });
  assert.deepEqual([result.value, result.upperBound], [9, null]);
  assert.notEqual(result.stopReason, "optimal");
  assert.match(result.warnings.join(), /gave a stderr.*set noisy/);
  assert.equal((await maximize({ objective, constraint, target: 9, gap: 0 })).spentBound, undefined);
  const exact = setFunction(6, (set) => ({ ...answer(set), stderr: 0 }));
  assert.equal((await maximize({ objective: exact, constraint })).stopReason, "optimal");
  const faulty = setFunction(6, () => ({ value: 1, stderr: Infinity }));
  await assert.rejects(maximize({ objective: faulty, constraint }), /returned the stderr Infinity at/);
});

Deno.test("a journal stores errors and replays them", async () => {
  using files = folder();
  const results = [];
  for (const f of [answer, () => assert.fail("asked again")]) {
    const plain = setFunction(6, f, { noisy: true });
    await using objective = evaluators.withJournal(plain, { path: join(files.path, "j.jsonl"), id: "sum" });
    results.push({ ...await maximize({ objective, constraint, maxQueries: 20 }), seconds: 0 });
  }
  assert.match(files.read("j.jsonl"), /"repeat":0,"value":\d+,"stderr":0.5}/);
  assert.ok(results[0].standardError! > 0);
  assert.deepEqual(results[1], results[0]);
});
