import { knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { type Immediate, Random, type SetConstraint, type SetFunction } from "@submax/core";
import { range, sum, takeInOrder, trackerOf } from "@submax/core/internal";
import { type Algorithm, maximize } from "@submax/optimizers";
import { facilityLocation, featureBased, graphCut, logDet, medoids, saturatedCoverage } from "@submax/oracles";
import assert from "node:assert/strict";

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 6);
const FIRST = Number(Deno.env.get("FIRST") ?? 0);
/** Enough for gains to be screened, as those of a large table are. */
const ROWS = 400;
const COLUMNS = 8;
const CLUSTERS = 12;
const RANDOM_SETS = 20;
/** An answer is clearly below random at this many standard deviations, which a random set seldom is. */
const CLEARLY = 4;

/** Rows in the order of their clusters. The first is tight and has half of them, so all the largest gains are there. */
function clustered(random: Random): number[][] {
  const centres = range(CLUSTERS).map(() => range(COLUMNS).map(() => 3 * random.uniform() ** 2));
  return range(ROWS).map((i) => {
    const cluster = Math.max(0, Math.ceil((2 * i / ROWS - 1) * (CLUSTERS - 1)));
    return centres[cluster].map((x) => Math.abs(x + (cluster ? 0.2 : 0.05) * random.normal()));
  });
}

const OBJECTIVES: Record<string, (features: number[][], random: Random) => Immediate<SetFunction>> = {
  "facility location": (features) => facilityLocation({ features }),
  "facility location by rbf": (features) => facilityLocation({ features, similarity: "rbf" }),
  "facility location beside existing rows": (features) => facilityLocation({ features, existing: features.slice(-3) }),
  "facility location with a query": (features) => facilityLocation({ features, query: features.slice(-2) }),
  "facility location with scores": (features, random) =>
    facilityLocation({ features, relevance: features.map(() => random.uniform()), diversity: 0.9 }),
  "medoids": (features) => medoids({ features }),
  "log-det": (features) => logDet({ features, similarity: "rbf" }),
  "graph cut": (features) => graphCut({ features, similarity: "rbf" }),
  "saturated coverage": (features) => saturatedCoverage({ features, similarity: "rbf", saturation: 0.05 }),
  "feature-based": (features) => featureBased({ features, concave: "log" }),
};

const CONSTRAINTS: ((k: number, random: Random) => SetConstraint)[] = [
  (k) => uniformMatroid({ k }),
  (k) => partitionMatroid({ sizes: [ROWS / 4, 3 * ROWS / 4], capacities: k / 2 }),
  (k, random) => knapsack({ costs: range(ROWS).map(() => 0.5 + random.uniform()), budget: k }),
];

const RULES: Algorithm[] = [
  "lazy-greedy",
  "naive-greedy",
  "stochastic-greedy",
  "threshold-greedy",
  "random-greedy",
  "sieve-streaming",
];

function leastByChance(objective: Immediate<SetFunction>, constraint: SetConstraint, random: Random): number {
  const values = range(RANDOM_SETS).map(() =>
    objective.value(takeInOrder(trackerOf(constraint), random.shuffle(range(ROWS))))
  );
  const mean = sum(values) / RANDOM_SETS;
  const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (RANDOM_SETS - 1));
  return Math.min(...values, mean - CLEARLY * deviation) - 1e-9 * Math.abs(mean);
}

for (const [name, make] of Object.entries(OBJECTIVES)) {
  Deno.test(`a run on ${name} that is stopped anywhere is not clearly below a random set`, async () => {
    for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
      const random = new Random(seed, name.length);
      const objective = make(clustered(random), random);
      const k = 2 * (10 + random.integer(20));
      const constraint = CONSTRAINTS[random.integer(CONSTRAINTS.length)](k, random);
      const least = leastByChance(objective, constraint, random);
      for (const algorithm of ["auto", RULES[seed % RULES.length]] as const) {
        const problem = { objective, constraint, algorithm, seed };
        const stopper = new AbortController();
        const lastReport = 1 + random.integer(k / 2);
        const stops = [
          { maxQueries: Math.floor(ROWS ** random.uniform()) },
          { maxQueries: Math.floor(ROWS * 6 ** random.uniform()) },
          {
            signal: stopper.signal,
            onProgress: ({ iteration }: { iteration: number }) => void (iteration >= lastReport && stopper.abort()),
          },
        ];
        for (const stop of stops) {
          const { selected, value } = await maximize({ ...problem, ...stop });
          const where = `seed ${seed}, ${algorithm}, ${stop.maxQueries ?? "aborted"}`;
          assert.ok(Math.abs(value - objective.value(selected)) <= 1e-8 * Math.abs(value), where);
          assert.ok(value >= least, `${where}: ${selected.length} rows are worth ${value}, under ${least}`);
        }
      }
    }
  });
}

Deno.test("a run that is cut far short says so, and one that is not does not", async () => {
  const problem = { objective: medoids({ features: clustered(new Random(1)) }), constraint: uniformMatroid({ k: 5 }) };
  assert.match((await maximize({ ...problem, maxQueries: 50 })).warnings.join(), /cut far short.*fewer queries/);
  assert.match((await maximize({ ...problem, maxSeconds: 0 })).warnings.join(), /cut far short.*first search/);
  const naive = await maximize({ ...problem, algorithm: "naive-greedy", maxQueries: ROWS + 10 });
  assert.match(naive.warnings.join(), /cut far short.*the rest are random/);
  assert.deepEqual((await maximize({ ...problem, maxQueries: 10 * ROWS })).warnings, []);
});
