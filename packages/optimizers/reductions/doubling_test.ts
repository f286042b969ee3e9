import { uniformMatroid } from "@submax/constraints";
import { type IndexSet, InputError, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { cascadeInfluence } from "@submax/oracles";
import assert from "node:assert/strict";
import { maximize } from "../maximize.ts";

const NODES = 12;
const CHANCE = 0.4;
const random = new Random(3);
/** Each node but the first has one edge into it, from an earlier one. */
const parents = range(NODES).map((node) => node ? random.integer(node) : -1);
const graph = { nodeCount: NODES, sources: parents.slice(1), targets: range(NODES).slice(1), directed: true };
const constraint = uniformMatroid({ k: 2 });

/** In a tree, a node is reached from its nearest seed above. */
function spread(seeds: IndexSet): number {
  const reached = (node: number): number => node < 0 ? 0 : seeds.includes(node) ? 1 : CHANCE * reached(parents[node]);
  return sum(range(NODES).map(reached));
}

const optimum = Math.max(...range(NODES).flatMap((a) => range(a).map((b) => spread([a, b]))));

function cascade(options: Partial<Parameters<typeof cascadeInfluence>[0]>): ReturnType<typeof cascadeInfluence> {
  return cascadeInfluence({ graph, probability: CHANCE, ...options });
}

Deno.test("samples double until the gap is proven of the true spread", async () => {
  for (const seed of range(20)) {
    const result = await maximize({ objective: cascade({ samples: 20, seed }), constraint, gap: 0.1 });
    assert.deepEqual([result.stopReason, result.confidence, result.warnings], ["gap", 0.99, []]);
    assert.ok(result.upperBound! >= optimum);
    assert.ok(spread(result.selected) >= 0.9 * result.upperBound!);
    assert.ok(Math.abs(result.value - spread(result.selected)) < 5 * result.standardError!);
  }
});

Deno.test("a certificate's bounds fail no more often than its share of the risk", () => {
  const trials = 200;
  const failures = range(trials).filter((seed) => {
    const sample = cascade({ samples: 100, seed, confidence: 0.8, gap: 0.9 });
    const certifying = sample.sampling!.certify([0, 1], sample.value([0, 1]), 0.5);
    for (;;) {
      const { done, value } = certifying.next();
      if (done) return value.lowerBound > spread([0, 1]) || value.upperBound! < spread([0, 1]);
    }
  });
  assert.ok(failures.length <= 0.1 * trials);
});

Deno.test("doubling keeps forced elements, and stops at each limit with a warning", async () => {
  const objective = cascade({ samples: 20 });
  const forced = await maximize({ objective, constraint, gap: 0.2, include: [11] });
  assert.ok(forced.stopReason === "gap" && forced.selected.includes(11));

  const ends = [
    [await maximize({ objective, constraint, gap: 0.001, maxQueries: 100 }), "query-budget"],
    [await maximize({ objective, constraint, gap: 0.001, maxSeconds: 0 }), "time-limit"],
    [await maximize({ objective, constraint, gap: 0.001, signal: AbortSignal.abort() }), "aborted"],
    [await maximize({ objective: cascade({ samples: 20, maxMemory: 1e5 }), constraint, gap: 0.001 }), "completed"],
    [await maximize({ objective, constraint, gap: 0.1, algorithm: "random" }), "completed"],
  ] as const;
  for (const [result, stopReason] of ends) {
    assert.deepEqual([result.stopReason, result.selected.length], [stopReason, 2]);
    assert.match(result.warnings.join(), /was not reached/);
    assert.ok(result.value >= 0);
  }
  assert.ok(ends[0][0].queries <= 100);
});

Deno.test("a wide gap or a short time lowers the default samples, but not those asked for", () => {
  const samplesOf = (options: Parameters<typeof cascade>[0]): number => cascade(options).coverage!().weights.length;
  const usual = samplesOf({});
  assert.equal(samplesOf({ maxSeconds: 1e6 }), usual);
  assert.equal(samplesOf({ gap: 0.001 }), usual);
  assert.equal(samplesOf({ maxSeconds: 0 }), 200);
  assert.ok(samplesOf({ gap: 0.3 }) < usual / 5);
  assert.equal(samplesOf({ maxSeconds: 0, gap: 0.9, samples: 5000 }), 5000);
  assert.throws(() => cascade({ maxSeconds: -1 }), InputError);
});
