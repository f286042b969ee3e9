import { partitionMatroid } from "@submax/constraints";
import type { IndexSet, Matroid, Random } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { dOptimal } from "@submax/oracles";

/** How the chosen elements' entries in one column make that column's worth. */
const COLUMNS = {
  detection: (chances: number[]): number => 1 - chances.reduce((missed, chance) => missed * (1 - chance), 1),
  nearest: (similarities: number[]): number => Math.max(0, ...similarities),
  roots: (amounts: number[]): number => Math.sqrt(sum(amounts)),
};

/** A problem on sets, as plain data that set_peers.py reads too. */
export interface SetInstance {
  /** A sum over the columns of `matrix`, which has a row for each element, or log det(I + RRᵀ) of the chosen rows R. */
  readonly form: keyof typeof COLUMNS | "information";
  readonly matrix: number[][];
  /** Runs of elements, of each of which `capacity` may be chosen. */
  readonly groups: number[][];
  readonly capacity: number;
  /** What a user would know of the elements. It explains a part of their rows. */
  readonly features: number[][];
}

export function functionOf({ form, matrix }: SetInstance): (set: IndexSet) => number {
  if (form !== "information") {
    return (set) => sum(matrix[0].map((_, j) => COLUMNS[form](set.map((i) => matrix[i][j]))));
  }
  return (set) =>
    set.length && dOptimal({ features: set.map((i) => matrix[i]) }).value(new Float64Array(set.length).fill(1));
}

export function constraintOf({ groups, capacity }: SetInstance): Matroid {
  return partitionMatroid({ sizes: groups.map((group) => group.length), capacities: capacity });
}

function places(count: number, random: Random): number[][] {
  return range(count).map(() => [random.uniform(), random.uniform()]);
}

/** Places around five towns. */
function clustered(count: number, random: Random): number[][] {
  const towns = places(5, random);
  return range(count).map(() => towns[random.integer(towns.length)].map((x) => x + 0.1 * random.normal()));
}

function apart([x, y]: number[], [u, v]: number[]): number {
  return Math.hypot(x - u, y - v);
}

/** Each takes the number of elements and of those to choose, which divides it. */
export const SET_KINDS: Record<string, (n: number, k: number, random: Random) => SetInstance> = {
  // The features do not tell a sensor's range.
  "Sensors"(n, k, random): SetInstance {
    const features = places(n, random);
    const events = clustered(80, random);
    const matrix = features.map((site) => {
      const reach = 0.12 + 0.1 * random.uniform();
      return events.map((event) => 0.9 * Math.exp(-((apart(site, event) / reach) ** 2)));
    });
    return { form: "detection", matrix, groups: [range(n)], capacity: k, features };
  },
  // One in each strip of the map.
  "Depots"(n, k, random): SetInstance {
    const features = places(n, random).sort(([x], [u]) => x - u);
    const customers = clustered(80, random);
    const matrix = features.map((site) => customers.map((customer) => Math.exp(-5 * apart(site, customer))));
    const groups = range(k).map((strip) => range(n / k).map((i) => strip * n / k + i));
    return { form: "nearest", matrix, groups, capacity: 1, features };
  },
  // The features are the totals of four areas, with six skills in each.
  "Team"(n, k, random): SetInstance {
    const matrix = range(n).map(() => range(24).map(() => random.uniform() < 0.2 ? Math.exp(random.normal()) : 0));
    const features = matrix.map((skills) => range(4).map((area) => sum(skills.slice(6 * area, 6 * area + 6))));
    return { form: "roots", matrix, groups: [range(n)], capacity: k, features };
  },
  // Each measures a mix of eight unknowns, by its three settings.
  "Experiments"(n, k, random): SetInstance {
    const features = range(n).map(() => range(3).map(() => 2 * random.uniform() - 1));
    const matrix = features.map(([a, b, c]) => [1, a, b, c, a * b, a * c, b * c, a * a].map((term) => 2 * term));
    return { form: "information", matrix, groups: [range(n)], capacity: k, features };
  },
};
