import { budgetPolytope } from "@submax/constraints";
import { withJournal } from "@submax/evaluators";
import { maximize } from "@submax/optimizers";
import { continuousFunction } from "@submax/oracles";
import assert from "node:assert/strict";

const GAINS = [1, 2, 3, 4, 5, 6, 7, 8];
const value = (x: Float64Array) => x.reduce((total, amount, i) => total + GAINS[i] * Math.sqrt(amount), 0);
const best = (budget: number) => Math.sqrt(budget * 204);

/** Noise that depends on the point alone, so that a resumed run sees what an uninterrupted one does. */
const jitter = (x: Float64Array) => 0.3 * Math.sin(1e6 * value(x));

async function solve(path: string, { budget = 8, maxQueries = 40, noisy = false, crashAfter = Infinity }) {
  let calls = 0;
  function simulate(x: Float64Array) {
    if (++calls > crashAfter) throw new Error("crashed");
    return value(x) + (noisy ? jitter(x) : 0);
  }
  await using objective = withJournal(continuousFunction(8, simulate, { upper: 20, noisy }), { path, id: "roots" });
  return await maximize({ objective, constraint: budgetPolytope({ dimension: 8, budget }), maxQueries });
}

async function inFolder(test: (file: (name: string) => string) => Promise<void>) {
  const folder = await Deno.makeTempDir();
  await test((name) => `${folder}/${name}`).finally(() => Deno.remove(folder, { recursive: true }));
}

Deno.test("answers paid for under another budget let a few queries do the work of many", () =>
  inFolder(async (file) => {
    await solve(file("fed"), {});
    const fed = await solve(file("fed"), { budget: 10, maxQueries: 6 });
    const alone = await solve(file("alone"), { budget: 10, maxQueries: 6 });
    assert.ok(fed.value > 0.999 * best(10) && alone.value < 0.99 * best(10), `${fed.value}, ${alone.value}`);
  }));

for (const noisy of [false, true]) {
  Deno.test(`a fed run that is resumed ends as if it had never stopped (noisy: ${noisy})`, () =>
    inFolder(async (file) => {
      await solve(file("whole"), { noisy });
      await Deno.copyFile(file("whole"), file("broken"));
      const settings = { budget: 10, maxQueries: 50, noisy };
      const whole = await solve(file("whole"), settings);
      for (const crashAfter of [0, 1, 7, 5]) await assert.rejects(solve(file("broken"), { ...settings, crashAfter }));
      const resumed = await solve(file("broken"), settings);
      const replayed = await solve(file("broken"), { ...settings, crashAfter: 0 });
      for (const { x, value } of [resumed, replayed]) assert.deepEqual([x, value], [whole.x, whole.value]);
    }));
}

Deno.test("a function built on a journaled one is not fed that one's answers", () =>
  inFolder(async (file) => {
    await solve(file("journal"), {});
    await using inner = withJournal(continuousFunction(8, value, { upper: 20 }), {
      path: file("journal"),
      id: "roots",
    });
    const outer = { ...inner, value: async (x: Float64Array) => -await inner.value(x) };
    assert.deepEqual([inner.earlierAnswers!("a").length > 20, outer.earlierAnswers!("a").length], [true, 0]);
  }));
