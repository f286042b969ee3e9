// What max-min and max-sum share: distances that are the same both ways, and the `spread` capability over them.
import { DimensionError, type IndexSet, InputError, type Spread, type Traversal } from "@submax/core";
import { range } from "@submax/core/internal";
import type { MedoidsOptions } from "../distance_options.ts";
import { type Distances, MARGIN } from "../similarity/_distances.ts";
import type { Served } from "../similarity/_distances_of.ts";
import { pickRows } from "../similarity/_similarity.ts";
import { isSparse } from "../similarity/_sparse_features.ts";
import { farthestFirst } from "./_farthest_first.ts";
import { customersWithin, treeOf } from "./_point_tree.ts";

/** Distances among the elements. */
export interface Pairs extends Pick<Distances, "customers" | "cost" | "at" | "straight" | "batches" | "triangle"> {
  readonly negativeType: boolean;
  readonly diameter: number;
}

/** Given distances may differ by this share between the two ways, which is rounding. */
const ASYMMETRY = 2e-4;
/** From this size on, a tree finds a set's closest pair sooner than comparing every pair does. */
const WORTH_A_TREE = 300;

const COMBINING: Record<Spread["kind"], { readonly none: number; join(a: number, b: number): number }> = {
  "max-min": { none: Infinity, join: Math.min },
  "max-sum": { none: 0, join: (a, b) => a + b },
};

function checkSymmetric(kind: Spread["kind"], { sites, customers, at }: Distances): void {
  if (sites !== customers) {
    throw new DimensionError(`${kind} needs square distances, but they have ${sites} rows and ${customers} columns`);
  }
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(at(i, j) - at(j, i)) <= ASYMMETRY * (at(i, j) + at(j, i))) continue;
      throw new InputError(
        `${kind} needs symmetric distances, but [${i}][${j}] is ${at(i, j)} and [${j}][${i}] is ${at(j, i)}`,
      );
    }
  }
}

export function refuseCandidates(kind: Spread["kind"], { candidates }: MedoidsOptions): void {
  if (!candidates) return;
  throw new InputError(`candidates does not go with ${kind}, which serves no other rows; give them as features`);
}

/** Where missing cells make the two ways differ, the shorter counts, so that no row is chosen for what it lacks. */
export function pairsOf(kind: Spread["kind"], served: Served, options: MedoidsOptions): Pairs {
  const { customers, cost, at, straight, batches, triangle } = served;
  const diameter = served.far / MARGIN;
  if (options.distances) checkSymmetric(kind, served);
  // Every built-in metric is of negative type, on rows that lack no cell.
  if (triangle || straight || (isSparse(options.features) && !served.unplaced.length)) {
    return { customers, cost, at, straight, batches, triangle, diameter, negativeType: true };
  }
  return {
    customers,
    cost: 2 * cost,
    at: (i, j) => i === j ? 0 : Math.min(at(i, j), at(j, i)),
    diameter,
    negativeType: false,
  };
}

function pairsAmong(pairs: Pairs, elements: IndexSet): Pairs {
  const { at, straight } = pairs;
  const rows = Int32Array.from(elements);
  const points = straight && treeOf(pairs) && pickRows(straight.sites, elements);
  return {
    ...pairs,
    customers: rows.length,
    batches: undefined,
    at: (i, j) => at(rows[i], rows[j]),
    straight: points && { ...straight, sites: points, customers: points },
  };
}

/** What is there before any element is chosen. */
interface Before {
  /** Each element's least or total distance to rows that are no elements. */
  readonly outside?: Float64Array;
  readonly held?: IndexSet;
  /** The worth of the empty set. */
  readonly base?: number;
}

export function spreadOf(kind: Spread["kind"], pairs: Pairs, before: Before): Spread {
  const { none, join } = COMBINING[kind];
  const { outside, held = [], base = none } = before;
  const { at } = pairs;

  function own(element: number): number {
    let joined = outside?.[element] ?? none;
    for (const other of held) joined = join(joined, at(other, element));
    return joined;
  }
  function traversal(): Traversal {
    const started = farthestFirst(pairs, outside);
    for (const element of held) started.add(element);
    return started;
  }
  function among(elements: IndexSet): Spread {
    const apart = outside || held.length ? Float64Array.from(elements, own) : undefined;
    return spreadOf(kind, pairsAmong(pairs, elements), { outside: apart, base });
  }
  function leastByTraversal(set: IndexSet): number {
    const within = among(set).traversal();
    return range(set.length).reduce((least) => {
      const { row, distance } = within.farthest()!;
      within.add(row);
      within.ruleOut(row);
      return Math.min(least, distance);
    }, base);
  }
  function worth(set: IndexSet): number {
    if (kind === "max-min" && set.length >= WORTH_A_TREE && treeOf(pairs)) return leastByTraversal(set);
    let all = base;
    for (let a = 0; a < set.length; a++) {
      let joined = own(set[a]);
      for (let b = 0; b < a; b++) joined = join(joined, at(set[a], set[b]));
      all = join(all, joined);
    }
    return all;
  }

  return {
    kind,
    cost: pairs.cost,
    diameter: pairs.diameter,
    triangle: !!pairs.triangle,
    negativeType: pairs.negativeType,
    held,
    between: at,
    own,
    worth,
    near: (element, radius) => customersWithin(pairs, element, radius),
    traversal,
    among,
    beside: (more) => spreadOf(kind, pairs, { outside, held: [...held, ...more], base: worth(more) }),
  };
}
