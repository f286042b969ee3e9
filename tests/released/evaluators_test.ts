import assert from "node:assert/strict";
import { join } from "node:path";
import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import * as evaluators from "@submax/evaluators";
import type { QueueFunctionOptions, ServeQueueOptions } from "@submax/evaluators/queue";
import { maximize } from "@submax/optimizers";
import { BEST_RESPONSE, checkOutcome, checkPoint, copyOf, covered, near, response, sorted } from "./support.ts";

const shape = { domain: "set", dimension: 6, monotone: true, noisy: false, concurrency: 2 } as const;
const constraint = uniformMatroid({ k: 2 });

// These need a server to run, so only their types are held here.
const _client: QueueFunctionOptions<"set"> = { ...shape, redis: "", id: "" };
const _worker: ServeQueueOptions = { redis: "", id: "", objective: { ...shape, value: covered }, leaseSeconds: 1 };

async function checkSolves(objective: evaluators.Evaluator<"set">) {
  try {
    const result = await maximize({ objective, constraint });
    checkOutcome(result, 8);
    assert.deepEqual([sorted(result.selected), result.value, result.width], [[1, 2], 8, 2]);
  } finally {
    await objective.close();
  }
}

Deno.test("ask and tell, for sets and for points", async () => {
  await using sets = evaluators.askTell(shape, (objective) => maximize({ objective, constraint }));
  for (let questions = await sets.ask(); questions.length; questions = await sets.ask()) {
    for (const { id, query } of questions.reverse()) sets.tell(id, covered(query));
  }
  assert.equal((await sets.result).value, 8);

  const budget = budgetPolytope({ dimension: 3, budget: 1.5 });
  await using points = evaluators.askTell(
    { domain: "continuous", dimension: 3, upper: 1, concurrency: 4 },
    (objective) => maximize({ objective, constraint: budget, maxQueries: 100 }),
  );
  for (let questions = await points.ask(); questions.length; questions = await points.ask()) {
    for (const { id, query } of questions) points.tell(id, response(query));
  }
  const { x, value } = await points.result;
  checkPoint(x, 3, 1.5);
  near(value, BEST_RESPONSE, 0.05);
});

Deno.test("an async function is retried, and a batch function answers many at once", async () => {
  let calls = 0;
  await checkSolves(evaluators.asyncFunction({
    ...shape,
    retries: 1,
    backoffSeconds: 0,
    timeoutSeconds: 60,
    onWarning: (message) => assert.equal(typeof message, "string"),
    value(set, signal) {
      assert.ok(signal instanceof AbortSignal);
      return ++calls === 1 ? Promise.reject(new Error("busy")) : Promise.resolve(covered(set));
    },
  }));
  await checkSolves(evaluators.batchFunction({ ...shape, values: (sets) => sets.map(covered) }));
});

Deno.test("threads and commands keep their protocols", async () => {
  using folder = copyOf("journals");
  await checkSolves(evaluators.workerFunction({ ...shape, module: join(folder.path, "cover.mjs") }));
  const argv = [Deno.execPath(), "run", "-A", "simulator.mjs"];
  await checkSolves(evaluators.commandFunction({ ...shape, argv, cwd: folder.path }));
});

Deno.test("a service keeps its protocol", async () => {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { id, set } = await request.json();
    return Response.json({ id, value: covered(set) });
  });
  await checkSolves(evaluators.httpFunction({ ...shape, url: `http://127.0.0.1:${server.addr.port}/` }));
});
