import assert from "node:assert/strict";
import { uniformMatroid } from "@submax/constraints";
import { type Query, Random, type Search } from "@submax/core";
import * as estimators from "@submax/estimators";
import { FormatError, LIMITS, readColumn, readGraph, readJson, readTable, writeCsv } from "@submax/formats";
import { contentionRound, pipageRound, swapRound } from "@submax/rounding";
import { checkSet, near, sorted, sum } from "./support.ts";

const bytes = (text: string) => new TextEncoder().encode(text);

async function drive<Q extends Query>(search: Search<Q>, value: (query: Q) => number) {
  let step = search.next();
  while (!step.done) {
    const asked = step.value;
    if (asked instanceof Promise) await asked;
    step = search.next(Float64Array.from(asked instanceof Promise ? [] : asked.map(value)));
  }
}

Deno.test("a seed fixes the random numbers", () => {
  const draw = (random: Random) => [random.uniform(), random.integer(9), random.normal(), random.shuffle([1, 2, 3])];
  assert.deepEqual(draw(new Random(1, 2)), draw(new Random(1, 2)));
  assert.notDeepEqual(draw(new Random(1, 2)), draw(new Random(1, 3)));
});

Deno.test("estimators find the slopes of a plane", async () => {
  const { coordinateEstimator, onePointEstimator, residualEstimator, twoPointEstimator } = estimators;
  const factories: estimators.EstimatorFactory[] = [
    coordinateEstimator,
    onePointEstimator,
    residualEstimator,
    twoPointEstimator,
  ];
  const x = Float64Array.of(0.5, 0.5);
  const out = new Float64Array(2);
  for (const factory of factories) {
    const estimator = factory({ dimension: 2, delta: 0.25, random: new Random(1), upper: 1, free: [0, 1] });
    assert.ok(estimator.queriesPerSample > 0);
    await drive(estimator.estimate(x, 4000, out), (point) => point[0] + 2 * point[1] - 1.5);
    [1, 2].forEach((slope, i) => near(out[i], slope, 0.2));
  }
  await drive(estimators.marginalGradient({ x, out, random: new Random(1), batchSize: 2 }), (set) => 3 * set.length);
  assert.deepEqual([...out], [3, 3]);
  const momentum = estimators.momentum({ dimension: 2, rho: () => 0.5 });
  momentum.update(out);
  assert.deepEqual([...momentum.average], [1.5, 1.5]);
});

Deno.test("rounding gives feasible sets", () => {
  const random = new Random(1);
  const x = Float64Array.of(1, 0.5, 0.5, 0);
  const matroid = uniformMatroid({ k: 2 });
  const mix = [{ set: [0, 1], weight: 0.5 }, { set: [0, 2], weight: 0.5 }];
  const partition = { groupOf: [0, 0, 0, 0], capacities: [2] };
  for (const set of [pipageRound({ x, partition, random }), swapRound({ mix, matroid, random })]) {
    assert.ok(["0,1", "0,2"].includes(sorted(set).join()));
  }
  const set = contentionRound({ x, constraint: matroid, random, scale: 1, repair: true });
  checkSet(set, 4);
  assert.ok(set.length <= 2);
});

Deno.test("a table is read with its options", async () => {
  const text = "title\n# note\nname;kind;a;b;c\nx;p;1,5;2;9\ny;q;3;4;9\n";
  const layout = { name: "t.csv", encoding: "utf-8", delimiter: ";", skip: 1, comment: "#", header: true };
  const table = await readTable(bytes(text), { ...layout, decimal: ",", label: "name", keep: ["kind"], ignore: ["c"] });
  assert.ok("data" in table.matrix);
  assert.deepEqual([table.matrix.rows, table.matrix.columns, [...table.matrix.data]], [2, 2, [1.5, 2, 3, 4]]);
  assert.deepEqual([table.labels, table.kept[0].text(), table.delimiter], [["x", "y"], ["p", "q"], ";"]);
  assert.deepEqual([table.header, table.cells([1])], [["name", "kind", "a", "b", "c"], [["y", "q", "3", "4", "9"]]]);
  assert.equal(typeof table.summary, "string");
});

Deno.test("columns, graphs and JSON are read, and CSV is written", async () => {
  const column = await readColumn(bytes("town,cost\nb,2\na,1\n"), { ids: ["a", "b"], count: 2, column: "cost" });
  assert.deepEqual(column.numbers(), [1, 2]);
  const edges = bytes("from,to,w\na,b,2\nb,c,3\n");
  const graph = await readGraph(edges, { directed: true, source: "from", target: "to", weight: "w" });
  assert.deepEqual([graph.ids, graph.nodeCount, graph.directed], [["a", "b", "c"], 3, true]);
  assert.deepEqual([[...graph.sources], [...graph.targets], sum(graph.weights!)], [[0, 1], [1, 2], 5]);
  assert.deepEqual(await readJson(bytes('{"a": [1]}'), { name: "a.json" }), { a: [1] });
  assert.match(await writeCsv([["a;b", 1]], { delimiter: ";" }), /"a;b";1/);
  await assert.rejects(readJson(bytes('{\n"a": }')), (error) => error instanceof FormatError && error.line === 2);
  const { bytes: size, expansion, freeExpansion, line, rows, columns, emptyRows, nesting } = LIMITS;
  assert.ok([size, expansion, freeExpansion, line, rows, columns, emptyRows, nesting].every((limit) => limit > 0));
});
