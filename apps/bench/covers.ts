import { knapsack } from "@submax/constraints";
import { Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize } from "@submax/optimizers";
import { radiusCover } from "@submax/oracles";
import { against, show } from "./measure.ts";
import { python } from "./python.ts";

interface Job {
  readonly count: number;
  readonly radius: number;
  /** Costs are whole numbers from 1 up to this. */
  readonly dearest: number;
}

/** A solver that found no cover has nulls. */
interface Cover {
  readonly spent: number | null;
  readonly bound: number | null;
  readonly seconds: number;
}

const JOBS: Job[] = [
  { count: 1500, radius: 10, dearest: 1 },
  { count: 1500, radius: 20, dearest: 1 },
  { count: 15_000, radius: 5, dearest: 1 },
  { count: 15_000, radius: 10, dearest: 1 },
  { count: 15_000, radius: 20, dearest: 1 },
  { count: 15_000, radius: 10, dearest: 10 },
];
const PEER_SECONDS = 30;
/** Places have the same density at every size. Most lie around towns, and the rest anywhere. */
const LAND = { areaPerPlace: 40, placesPerTown: 100, scattered: 0.3, narrowest: 4, widest: 20 };

function clusteredPlaces(count: number, random: Random): number[][] {
  const side = Math.sqrt(LAND.areaPerPlace * count);
  const anywhere = (): number[] => [side * random.uniform(), side * random.uniform()];
  const towns = range(count / LAND.placesPerTown).map(() => ({
    centre: anywhere(),
    width: LAND.narrowest + (LAND.widest - LAND.narrowest) * random.uniform(),
  }));
  return range(count).map(() => {
    if (random.uniform() < LAND.scattered) return anywhere();
    const { centre, width } = towns[random.integer(towns.length)];
    return centre.map((coordinate) => coordinate + width * random.normal());
  });
}

async function cover(places: number[][], costs: number[], radius: number, seconds: number): Promise<Cover> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const objective = radiusCover({ features: places, radius });
  const constraint = knapsack({ costs, budget: sum(costs) });
  const maxSeconds = Math.max(0, seconds - elapsed());
  const { selected, spent, spentBound = 0 } = await maximize({ objective, constraint, target: "all", maxSeconds });
  const found = { spent: spent!, bound: spentBound, seconds: elapsed() };
  const reached = ([x, y]: number[]): boolean =>
    selected.some((site) => Math.hypot(x - places[site][0], y - places[site][1]) <= radius);
  if (!places.every(reached)) throw new Error("submax left a place out of reach");
  return found;
}

export async function run(): Promise<void> {
  const runs: (string | number)[][] = [];
  const targets: string[][] = [];
  for (const { count, radius, dearest } of JOBS) {
    const random = new Random(1);
    const places = clusteredPlaces(count, random);
    const costs = places.map(() => 1 + random.integer(dearest));
    const job = `${count} places within ${radius}${dearest > 1 ? ", with costs" : ""}`;
    const usual = await cover(places, costs, radius, Infinity);
    const milp = python<Cover>("covers_peer.py", { places, costs, radius, limit: PEER_SECONDS });
    // A run that ended sooner on its own needs no limit.
    const limited = milp && usual.seconds > milp.seconds ? await cover(places, costs, radius, milp.seconds) : undefined;
    for (const [method, found] of Object.entries({ auto: usual, "auto in milp's time": limited, milp })) {
      if (found) {
        runs.push([job, method, found.seconds.toFixed(2), found.spent ?? "none", found.bound?.toFixed(1) ?? ""]);
      }
    }
    if (!milp?.spent) continue;
    targets.push([`${job}: cost / milp's`, ...against((limited ?? usual).spent! / milp.spent, "at most", 1)]);
  }
  show("Least covers", ["job", "method", "seconds", "cost", "bound"], runs);
  show("Targets", ["measure", "figure", "target", ""], targets);
}
