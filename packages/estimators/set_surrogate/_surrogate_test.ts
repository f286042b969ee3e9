import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { SetSurrogate } from "./_surrogate.ts";

const N = 24;
const SIZE = 5;

function fitted(f: (set: number[]) => number, count: number, features?: number[][]) {
  const random = new Random(1);
  const draw = (): number[] => random.shuffle(range(N)).slice(0, SIZE);
  const model = new SetSurrogate({ dimension: N, size: SIZE, random, features });
  for (const set of range(count).map(draw)) model.observe({ set, value: f(set), samples: 1 });
  Array.from(model.fit());
  const unseen = range(200).map(draw);
  const guesses = unseen.map((set) => model.around(set, 0).here.mean);
  const ordered = range(199).filter((k) => (guesses[k] > guesses[k + 1]) === (f(unseen[k]) > f(unseen[k + 1])));
  return { model, draw, agreement: ordered.length / 199 };
}

const places = range(N).map((i) => [(7 * i) % N]);
const served = (set: number[]): number =>
  -sum(range(N).map((x) => Math.min(...set.map((i) => Math.abs(places[i][0] - x)))));

Deno.test("it ranks unseen sets of a concave function of a sum", () => {
  assert.ok(fitted((set) => Math.sqrt(sum(set.map((i) => 1 + i))), 40).agreement > 0.95);
});

Deno.test("features teach about elements that stand near one another", () => {
  const plain = fitted(served, 15).agreement;
  const described = fitted(served, 15, places).agreement;
  assert.ok(described > 0.8 && described > plain + 0.1, `${described} against ${plain}`);
});

Deno.test("a guess about one more element is the guess about the larger set", () => {
  const { model, draw } = fitted(served, 30, places);
  const [element, ...rest] = draw();
  const { mean, deviation } = model.around(rest, 1).with(element);
  const direct = model.around([...rest, element], 0).here;
  assert.ok(Math.abs(mean - direct.mean) < 1e-5 && Math.abs(deviation - direct.deviation) < 1e-5);
});

Deno.test("supposing a set removes the doubt about it alone, and is taken back", () => {
  const { model, draw } = fitted(served, 30);
  const set = draw();
  const before = model.around(set, 0).here;
  model.suppose(set);
  const supposed = model.around(set, 0).here;
  assert.ok(Math.abs(supposed.mean - before.mean) < 1e-9 && supposed.deviation < 0.1 * before.deviation);
  Array.from(model.fit());
  assert.ok(Math.abs(model.around(set, 0).here.deviation / before.deviation - 1) < 0.01);
});
