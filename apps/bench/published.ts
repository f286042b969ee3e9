import { Random } from "@submax/core";
import { checkNumber, range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import process from "node:process";
import { show } from "./measure.ts";
import { readInstance, readReferences, type SuiteName } from "./published_files.ts";
import { budgetedCover, type Instance, maxCut, maxEntropy, pCenter, pMedian } from "./published_problems.ts";

interface Suite {
  readonly unit: string;
  /** Without it, the default effort. */
  readonly maxSeconds?: number;
  /** How much worse one figure is than another. */
  gap(figure: number, better: number): number;
  generate(random: Random): Instance;
}

/** An instance with its record, which a generated one does not have. */
interface Entry {
  readonly name: string;
  readonly best?: number;
  build(): Instance | Promise<Instance>;
}

/** Records are printed to about four places, so a smaller gap is none. */
const AT_RECORD = 1e-3;
const GENERATED_PER_SUITE = 2;
/** The run that stands in for a record has another seed and this many times the seconds, counted from at least 1. */
const LONGER = 2;

function percentBelow(figure: number, better: number): number {
  return 100 * (1 - figure / better);
}

/** A ring, which keeps the graph connected, and further edges at random. None is repeated. */
function randomEdges(nodes: number, further: number, heaviest: number, random: Random): number[][] {
  const pairs = new Set(range(nodes - 1).map((i) => i * nodes + i + 1)).add(nodes - 1);
  while (pairs.size < nodes + further) {
    const [from, to] = [random.integer(nodes), random.integer(nodes)];
    if (from < to) pairs.add(from * nodes + to);
  }
  return [...pairs].map((pair) => [Math.floor(pair / nodes), pair % nodes, 1 + random.integer(heaviest)]);
}

const SUITES: Record<SuiteName, Suite> = {
  pmed: {
    unit: "% of cost",
    gap: (cost, better) => percentBelow(better, cost),
    generate: (random) => pMedian(300, randomEdges(300, 1500, 100, random), 30),
  },
  pcenter: {
    unit: "% of radius",
    gap: (radius, better) => percentBelow(better, radius),
    generate: (random) => pCenter(300, randomEdges(300, 1500, 100, random), 30),
  },
  bmcp: {
    unit: "% of weight",
    maxSeconds: 5,
    gap: percentBelow,
    generate(random): Instance {
      const items = range(600);
      const [weights, costs] = range(2).map(() => items.map(() => 100 + random.integer(100)));
      const sets = items.map(() => items.filter(() => random.uniform() < 0.05));
      return budgetedCover({ sets, weights, costs, budget: 2000 });
    },
  },
  gset: {
    unit: "% of cut",
    maxSeconds: 10,
    gap: percentBelow,
    generate: (random) => maxCut(1000, randomEdges(1000, 9000, 1, random)),
  },
  entropy: {
    unit: "nats",
    gap: (entropy, better) => better - entropy,
    // Stations in a square, whose readings are correlated by distance and have some noise of their own.
    generate(random): Instance {
      const noise = 0.05;
      const places = range(90).map(() => [random.uniform(), random.uniform()]);
      const covariance = places.map(([x, y], i) =>
        places.map(([u, v], j) => Math.exp(-3 * Math.hypot(x - u, y - v)) + (i === j ? noise : 0))
      );
      return maxEntropy(covariance, noise, 30);
    },
  },
};

async function entriesOf(suite: SuiteName, folder?: string): Promise<Entry[]> {
  if (folder === undefined) {
    return range(GENERATED_PER_SUITE).map((k) => ({
      name: `${k}`,
      build: () => SUITES[suite].generate(new Random(k)),
    }));
  }
  return Object.entries((await readReferences(folder))[suite] ?? {}).map(([name, reference]) => ({
    name,
    best: checkNumber(`The best of ${name}`, reference.best, "finite"),
    build: () => readInstance(folder, suite, name, reference),
  }));
}

async function score(suite: Suite, entry: Entry): Promise<{ gap: number; proven: number; seconds: number }> {
  const { objective, constraint, figure } = await entry.build();
  const { value, upperBound, seconds } = await maximize({
    objective,
    constraint,
    seed: 1,
    maxSeconds: suite.maxSeconds,
  });
  const longer = { objective, constraint, seed: 2, maxSeconds: LONGER * Math.max(1, seconds) };
  const best = entry.best ?? figure(Math.max(value, (await maximize(longer)).value));
  const bound = upperBound === null ? undefined : figure(upperBound);
  if (bound !== undefined && suite.gap(best, bound) < -AT_RECORD) {
    throw new Error(`The bound ${bound} on ${entry.name} is beaten by its record, ${best}`);
  }
  const gap = suite.gap(figure(value), best);
  return {
    gap: gap > AT_RECORD ? gap : 0,
    proven: bound === undefined ? Infinity : suite.gap(figure(value), bound),
    seconds,
  };
}

export async function run(folder?: string): Promise<void> {
  const rows: string[][] = [];
  for (const name of Object.keys(SUITES) as SuiteName[]) {
    const scores: Awaited<ReturnType<typeof score>>[] = [];
    for (const entry of await entriesOf(name, folder)) {
      if (`${name}/${entry.name}`.match(process.env.INSTANCE ?? "")) scores.push(await score(SUITES[name], entry));
    }
    if (!scores.length) continue;
    const mean = (key: "gap" | "proven" | "seconds"): number => sum(scores.map((one) => one[key])) / scores.length;
    rows.push([
      name,
      `${scores.filter(({ gap }) => !gap).length} of ${scores.length}`,
      mean("gap").toFixed(3),
      mean("proven").toFixed(3),
      SUITES[name].unit,
      mean("seconds").toFixed(1),
      Math.max(...scores.map(({ seconds }) => seconds)).toFixed(1),
    ]);
  }
  show(
    folder === undefined
      ? "Generated instances, against the better of this run and a longer one"
      : "Published instances",
    ["suite", "at the record", "mean gap", "mean proven gap", "unit", "mean seconds", "most seconds"],
    rows,
  );
}
