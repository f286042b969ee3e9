import { budgetPolytope, uniformMatroid } from "@submax/constraints";
import { type ContinuousFunction, type Immediate, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import { withJournal } from "@submax/evaluators";
import { maximize } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import assert from "node:assert/strict";
import { join } from "node:path";
import { folder } from "./cli.ts";

const ELEMENTS = 14;
const TOLERANCE = 1e-8;
const constraint = uniformMatroid({ k: 3 });

class WholeUnits implements ContinuousFunction {
  readonly domain = "continuous";
  readonly dimension = 3;
  readonly #most = 10;

  get upper(): number {
    return this.#most;
  }
  get step(): number {
    return 1;
  }
  value(x: Float64Array): number {
    return x.reduce((total, amount, i) => total + (i + 1) * Math.sqrt(amount / this.#most), 0);
  }
}

function bestTriple(f: Immediate<SetFunction>): number {
  const all = range(ELEMENTS);
  const sets = all.flatMap((a) => all.flatMap((b) => all.map((c) => [...new Set([a, b, c])])));
  return Math.max(...sets.map((set) => f.value(set)));
}

Deno.test("whole units stay whole under noise and a journal, for a class too", async () => {
  using dir = folder();
  await using journaled = withJournal(new WholeUnits(), { path: join(dir.path, "journal"), id: "units" });
  for (const objective of [journaled, oracles.withNoise(new WholeUnits(), { sigma: 0.01 })]) {
    const { x } = await maximize({
      objective,
      constraint: budgetPolytope({ dimension: 3, budget: 10, upper: 10 }),
      maxQueries: 80,
    });
    assert.ok(x.every(Number.isInteger) && x[2] > 1, `${x}`);
  }
});

Deno.test("a mixture of one part has that part's bound, at any weight", async () => {
  const random = new Random(2);
  const features = range(ELEMENTS).map(() => range(4).map(() => random.uniform()));
  const kernel = range(ELEMENTS).map(() => range(ELEMENTS).map(() => random.integer(9)));
  const parts = [
    oracles.facilityLocation({ features }),
    oracles.facilityLocation({ kernel, rectangular: true }),
    oracles.setCover({ sets: range(ELEMENTS).map(() => random.shuffle(range(30)).slice(0, 7)) }),
    oracles.logDet({ features }),
    oracles.graphCut({ features }),
    oracles.medoids({ features }),
  ];
  for (const [p, part] of parts.entries()) {
    const best = bestTriple(part);
    for (const weight of [1, 3, 0.37, 1e-6]) {
      const objective = oracles.mixture({ parts: [{ objective: part, weight }, { objective: parts[0], weight: 0 }] });
      assert.ok(objective.swaps);
      for (const maxQueries of [5, 40, undefined]) {
        const { upperBound, value } = await maximize({ objective, constraint, maxQueries });
        const place = `part ${p} at weight ${weight} and ${maxQueries} queries`;
        assert.ok((upperBound ?? Infinity) / weight >= best - TOLERANCE, place);
        if (!maxQueries) assert.ok(upperBound! - value <= TOLERANCE * value, place);
      }
    }
  }
});

Deno.test("a weighted cascade keeps its assessment and its doubling", async () => {
  const graph = { nodeCount: 3, sources: [0, 1], targets: [1, 2], directed: true };
  const weight = 0.1;
  const spread = weight * (1 + 0.5 + 0.25);
  for (const gap of [undefined, 0.1]) {
    const part = oracles.cascadeInfluence({ graph, probability: 0.5, samples: 500 });
    const objective = oracles.mixture({ parts: [{ objective: part, weight }] });
    const { value, upperBound } = await maximize({ objective, constraint: uniformMatroid({ k: 1 }), gap });
    assert.ok(Math.abs(value - spread) < 0.05 * spread, `${value}`);
    assert.ok(upperBound! >= spread && upperBound! < (gap ? 1.15 : 1.3) * spread, `${upperBound}`);
  }
});
