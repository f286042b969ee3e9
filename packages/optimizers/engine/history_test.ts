import { budgetPolytope } from "@submax/constraints";
import type { Query, Search } from "@submax/core";
import { continuousFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";
import { Answers } from "./answers.ts";
import { AS_GIVEN, History, nested } from "./history.ts";

const FUNCTIONS = {
  concave: (x: Float64Array) => x.reduce((total, amount, i) => total + (i + 1) * Math.log1p(amount), 0),
  linear: (x: Float64Array) => x.reduce((total, amount, i) => total + (i % 3) * amount, 0),
  peaked: (x: Float64Array) => x.reduce((total, amount) => total + amount * (0.4 - amount), 0),
  constant: () => 1,
};

Deno.test("no point is asked for twice, and a budget that cannot be used still ends", async () => {
  for (const [name, f] of Object.entries(FUNCTIONS)) {
    for (const [dimension, maxQueries, width] of [[1, 1e5, 1], [3, undefined, 1], [6, 400, 8], [90, 2000, 1]]) {
      const asked: string[] = [];
      const objective = continuousFunction(dimension!, (x) => (asked.push(x.join()), f(x)));
      const constraint = budgetPolytope({ dimension: dimension!, budget: dimension! / 3 });
      const { queries, x, value } = await maximize({ objective, constraint, maxQueries, width });
      assert.deepEqual([new Set(asked).size, asked.length, value], [queries, queries, f(x)], `${name}, ${dimension}`);
    }
  }
});

Deno.test("points that differ in signs, order or a last bit are told apart, and zeros are not", () => {
  const points = [[1, 2], [2, 1], [-1, -2], [1, 2 + 2 ** -51], [0, 0], [-0, 0], [1, 2]].map((x) =>
    Float64Array.from(x)
  );
  let received: number[] = [];
  function* search(): Search<Query> {
    received = Array.from((yield points).subarray(0, points.length));
  }
  const filtered = new History(new Answers({ dimension: 2 }), AS_GIVEN).serve(search());
  assert.deepEqual(filtered.next().value, points.slice(0, 5));
  filtered.next(Float64Array.of(10, 11, 12, 13, 14));
  assert.deepEqual(received, [10, 11, 12, 13, 14, 14, 10]);
});

Deno.test("a negated restatement reads and writes the same answers, in its own sign", () => {
  const answers = new Answers({ dimension: 2 });
  const user = new History(answers, AS_GIVEN);
  const negated = new History(answers, nested(AS_GIVEN, { ...AS_GIVEN, negated: true }));
  user.record([0], 3);
  const asking = negated.ask([[0], [1]]);
  assert.deepEqual(asking.next().value, [[1]]);
  assert.deepEqual(asking.next(Float64Array.of(-5)).value, Float64Array.of(-3, -5));
  assert.deepEqual([user.valueAt([1]), negated.valueAt([1])], [5, -5]);
  assert.deepEqual(negated.trials().map(({ value }) => value), [-3, -5]);
});
