import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { medoids, neighbourMedoids } from "@submax/oracles";
import assert from "node:assert/strict";
import { folder } from "./cli.ts";

Deno.test("whole lists of neighbours give the distances of medoids", () => {
  const random = new Random(1);
  const features = range(12).map(() => [random.normal(), random.normal()]);
  const indices = features.map(() => random.shuffle(range(12)));
  const distances = indices.map((row, j) => row.map((i) => sum(features[i].map((x, c) => (x - features[j][c]) ** 2))));
  const weights = range(12);
  const listed = neighbourMedoids({ indices, distances, squared: true, weights });
  const whole = medoids({ features, weights });
  for (const set of [[3], [0, 5], [1, 2, 7, 11]]) {
    assert.ok(Math.abs(listed.distance!(set) - whole.distance!(set)) < 1e-9);
    assert.ok(Math.abs(listed.value(set) + listed.distance!(set) - listed.value(range(12))) < 1e-9);
  }
});

Deno.test("an empty place counts for nothing, and a pair that is not listed is farther than those that are", () => {
  const objective = neighbourMedoids({
    indices: [[1, -1], [0, 0], [-1, -1], [3, 0]],
    distances: [[2, Infinity], [8, 4], [NaN, 3e38], [-1e-7, 1]],
  });
  assert.equal(objective.distance!([0]), 0 + 4 + 1.25 * 4 + 1);
  assert.deepEqual([...objective.represent!([0]).representative], [0, 0, -1, 0]);
  assert.throws(() => neighbourMedoids({ indices: [[1]], distances: [[1]] }), /indices\[0\]\[0\] must be a row/);
  assert.throws(() => neighbourMedoids({ indices: [[0]], distances: [[-1]] }), /distances\[0\]\[0\]/);
  assert.throws(() => neighbourMedoids({ indices: [[0]], distances: [[0, 1]] }), /distances\[0\]/);
});

Deno.test("select takes neighbours or a sparse kernel, and the table only names the rows", async () => {
  using dir = folder({
    "d.csv": "name,w\nash,1\nbox,1\nelm,1\nfir,1\noak,9\n",
    "I.csv": "0,1,2\n1,0,2\n2,1,0\n3,4,-1\n4,3,-1\n",
    "D.csv": "0,1,4\n0,1,1\n0,1,4\n0,9,3.4e38\n0,9,3.4e38\n",
    "K.mtx": "%%MatrixMarket matrix coordinate real general\n5 5 4\n2 1 1\n2 3 1\n4 5 3\n1 1 1\n",
  });
  const flags = ["d.csv", "--k", "2", "--weight", "w", "--neighbours", "I.csv", "--distances", "D.csv", "--squared"];
  const found = (await dir.run("select", ...flags, "--json", "--out", "o.csv")).json();
  assert.deepEqual([found.selected, found.distance], [[4, 1], 5]);
  assert.equal(dir.read("o.csv"), "name,w\noak,9\nbox,1\n");
  dir.write("p.json", (await dir.run("select", ...flags, "--print-problem")).out);
  assert.deepEqual((await dir.run("solve", "p.json", "--json")).json().selected, found.selected);
  assert.match((await dir.run("select", "d.csv", "--k", "2", "--kernel", "K.mtx")).out, /Selected 2: fir, box/);
  assert.match((await dir.run("select", ...flags, "--metric", "cosine")).err, /--metric does not go with --neighbours/);
});
