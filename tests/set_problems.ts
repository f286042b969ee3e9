// Random set problems that are small enough to enumerate. A new objective or constraint is one entry in its table.
import * as constraints from "@submax/constraints";
import {
  type Immediate,
  type IndexSet,
  Random,
  type SetConstraint,
  type SetFunction,
  type SparseMatrix,
} from "@submax/core";
import { range, sum } from "@submax/core/internal";
import type { Algorithm, Assumption, MaximizeOptions } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { subsets, toSparse } from "./support.ts";

/** How far over a row's limit rounding may carry an answer, as a share of its terms. */
export const ROW_ROUNDING = 1e-13;
/** The rounding in a sum whose terms cancel, as a share of them. */
const CANCELLATION = 1e-14;

/** The random choices of one problem. */
export class Dice {
  readonly random: Random;
  readonly n: number;

  constructor(seed: number, sizes: readonly number[] = [1, 2, 3, 4, 5, 6, 6, 7, 7, 8, 8, 9, 10]) {
    this.random = new Random(seed, 11);
    this.n = this.pick(sizes);
  }

  below(count: number): number {
    return this.random.integer(count);
  }

  chance(probability: number): boolean {
    return this.random.uniform() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  subset(count: number, share: number): number[] {
    return range(count).filter(() => this.chance(share));
  }

  /** A source of non-negative numbers: whole, decimal, all of one odd size, with outliers, or from 1e-9 to 1e12. */
  amounts(): () => number {
    const whole = (): number => this.below(10);
    const anySize = (): number => 10 ** (21 * this.random.uniform() - 9);
    const unit = anySize();
    return this.pick([
      whole,
      () => whole() / 10,
      () => this.random.uniform(),
      () => unit * this.random.uniform(),
      () => this.chance(0.2) ? 10 ** this.pick([-9, 6, 8, 10, 12]) : whole(),
      anySize,
    ]);
  }

  table(columns: number, entry: () => number): number[][] {
    return range(this.n).map(() => range(columns).map(() => this.chance(0.3) ? 0 : entry()));
  }

  signed(amount: () => number): () => number {
    return () => this.chance(0.25) ? -amount() : amount();
  }

  similarity(): oracles.SimilarityOptions {
    const similarity = this.pick(["cosine", "rbf", "euclidean"] as const);
    return { features: this.table(3, this.signed(this.amounts())), similarity };
  }

  /** Rows with too few entries to be filled in. */
  sparse(): SparseMatrix {
    const amount = this.signed(this.amounts());
    return toSparse(this.table(4, () => this.chance(0.5) ? amount() : 0).map((row) => [...row, ...Array(20).fill(0)]));
  }

  kernel(): number[][] {
    const entries = this.table(this.n, this.signed(this.amounts()));
    return entries.map((row, i) => row.map((entry, j) => j < i ? entries[j][i] : entry));
  }

  graph(): oracles.EdgeList {
    const edges = range(this.below(2 * this.n + 1));
    const ends = (): number[] => edges.map(() => this.below(this.n));
    return { nodeCount: this.n, sources: ends(), targets: ends(), weights: edges.map(this.amounts()) };
  }
}

export interface DrawnObjective {
  readonly f: Immediate<SetFunction>;
  /** How far off its values may be, beyond a share of themselves. */
  readonly rounding?: number;
  /** What a run may assume of it, though it need not hold. */
  readonly doubtful?: readonly Assumption[];
}

interface DrawnConstraint {
  readonly constraint: SetConstraint;
  /** Written apart from `constraint`. Rows may be exceeded by the share `leeway` of their terms. */
  fits(set: IndexSet, leeway: number): boolean;
  /** The rows that it was given, as opposed to the counts of a matroid or a quota. */
  readonly rows?: readonly number[][];
  readonly doubtful?: readonly Assumption[];
}

function cover(dice: Dice): DrawnObjective {
  const items = 1 + dice.below(16);
  const sets = range(dice.n).map(() => dice.subset(items, 0.25));
  return { f: oracles.setCover({ sets, weights: range(items).map(dice.amounts()) }) };
}

function cut(dice: Dice, options: oracles.GraphCutOptions): DrawnObjective {
  const f = oracles.graphCut({ ...options, penalty: dice.pick([0, 0.3, 0.5, 0.7, 1, 1]) });
  return { f, rounding: CANCELLATION * f.ceiling! };
}

function logDetOfKernel(dice: Dice): DrawnObjective {
  const unit = 10 ** (dice.below(9) - 6);
  const factor = dice.table(3, () => dice.random.normal());
  const kernel = factor.map((a) => factor.map((b) => unit * sum(a.map((entry, k) => entry * b[k]))));
  return { f: oracles.logDet({ kernel }), rounding: CANCELLATION * dice.n * (1 + 10 * unit) };
}

/** Rows that are already chosen, a query or scores, or several of those. */
function conditions(dice: Dice, width: number): oracles.ConditioningOptions {
  const rows = (): number[][] => dice.table(width, dice.signed(dice.amounts())).slice(0, 1 + dice.below(3));
  const diversity = dice.pick([undefined, undefined, 0, 0.3, 0.8, 1]);
  const scores = (): number[] => dice.table(1, dice.signed(dice.amounts())).flat();
  const wanted = dice.pick([{}, { query: rows() }, { query: rows(), diversity }, { relevance: scores(), diversity }]);
  return { ...wanted, existing: !Object.keys(wanted).length || dice.chance(0.5) ? rows() : undefined };
}

function conditioned(dice: Dice): oracles.SimilarityOptions & oracles.ConditioningOptions {
  return dice.chance(0.6)
    ? { ...dice.similarity(), ...conditions(dice, 3) }
    : { kernel: dice.kernel(), ...conditions(dice, dice.n) };
}

function conditionedCut(dice: Dice): DrawnObjective {
  const f = oracles.graphCut({ ...conditioned(dice), penalty: dice.pick([0, 0.3, 0.5, 1]) });
  return { f, rounding: CANCELLATION * (f.ceiling! + Math.abs(f.value(range(dice.n)))) };
}

/** Few bits or words, so that some rows are equal and some are empty. */
export function bitsOrTexts(dice: Dice) {
  const [own, others] = [dice.n, 2].map((rows) => range(rows).map(() => range(6).map(() => +dice.chance(0.35))));
  const beside = dice.chance(0.3);
  if (dice.chance(0.6)) {
    return { features: own, existing: beside ? others : undefined, metric: dice.pick(["jaccard", "hamming"] as const) };
  }
  const textOf = (bits: number[]): string =>
    bits.map((bit, word) => `w${word} `.repeat(bit * (1 + dice.below(2)))).join("");
  const features = oracles.tfIdf(own.map(textOf).with(0, "w0 w1"));
  return { features, existing: beside ? features.rowsFor(others.map(textOf)) : undefined, metric: "cosine" as const };
}

function medoidsAfter(dice: Dice): DrawnObjective {
  const given = dice.chance(0.5);
  const rows = (): number[][] => dice.table(3, given ? dice.amounts() : dice.signed(dice.amounts()));
  const existing = rows().slice(0, 1 + dice.below(2));
  const weights = range(given ? 3 : dice.n).map((j) => j ? dice.below(4) : 1.5);
  return { f: oracles.medoids({ ...given ? { distances: rows() } : { features: rows() }, existing, weights }) };
}

/** The options of an objective that goes by distance, with its elements as the rows or as candidates. */
function places(dice: Dice): oracles.MedoidsOptions {
  if (dice.chance(0.25)) return bitsOrTexts(dice);
  const kind = dice.pick(["given", "rows", "candidates"]);
  const entry = kind === "given" ? dice.amounts() : dice.signed(dice.amounts());
  const customers = kind === "rows" ? dice.n : 1 + dice.below(12);
  const rows = (count: number): number[][] =>
    range(count).map(() => range(kind === "given" ? customers : 2).map(entry));
  const shared = {
    existing: dice.chance(0.25) ? rows(1 + dice.below(2)) : undefined,
    weights: dice.chance(0.5) ? range(customers).map((j) => j ? dice.below(4) : dice.pick([1, 1.5])) : undefined,
  };
  if (kind === "given") return { ...shared, distances: rows(dice.n) };
  const metric = dice.pick(["euclidean", "manhattan"] as const);
  return { ...shared, metric, features: rows(customers), candidates: kind === "rows" ? undefined : rows(dice.n) };
}

function coverWithinRadius(dice: Dice): DrawnObjective {
  const options = places(dice);
  const distances = oracles.medoids(options).represent!([dice.below(dice.n)]).distance!;
  return { f: oracles.radiusCover({ ...options, radius: dice.pick([...distances]) }) };
}

function worstDistance(dice: Dice): DrawnObjective {
  const f = oracles.kCenter({ ...places(dice), outliers: dice.pick([0, 0, 0.2, 0.5]) });
  return { f, rounding: CANCELLATION * f.ceiling! };
}

function mixture(dice: Dice): DrawnObjective {
  const drawn = range(2).map(() => dice.pick(Object.values(BUILT_INS))(dice));
  const weights = drawn.map(dice.amounts());
  return {
    f: oracles.mixture({ parts: drawn.map(({ f }, p) => ({ objective: f, weight: weights[p] })) }),
    rounding: sum(drawn.map(({ rounding = 0 }, p) => weights[p] * rounding)),
  };
}

/** A cover with a bonus or a fine for each of a few pairs. */
function withPairs(dice: Dice): DrawnObjective {
  const { f } = cover(dice);
  const pairs = range(2).map(() => ({ ends: [dice.below(dice.n), dice.below(dice.n)], worth: dice.below(21) - 8 }));
  const value = (set: IndexSet): number =>
    f.value(set) + sum(pairs.map(({ ends, worth }) => ends.every((i) => set.includes(i)) ? worth : 0));
  return { f: { domain: "set", dimension: dice.n, value }, doubtful: ["monotone", "submodular"] };
}

export const BUILT_INS: Record<string, (dice: Dice) => DrawnObjective> = {
  "set cover": cover,
  "one-hop influence": (dice) => ({
    f: oracles.oneHopInfluence({ graph: { ...dice.graph(), directed: dice.chance(0.5) } }),
  }),
  // Without fresh samples it is a fixed function, whose optimum can be enumerated.
  "cascade influence": (dice) => ({
    f: { ...oracles.cascadeInfluence({ graph: dice.graph(), samples: 50 }), assess: undefined, sampling: undefined },
  }),
  "probabilistic coverage": (dice) => ({
    f: oracles.probabilisticCoverage({
      probabilities: dice.table(5, () => dice.pick([1, 1e-9, dice.random.uniform(), dice.random.uniform()])),
      weights: range(5).map(dice.amounts()),
    }),
  }),
  "facility location of features": (dice) => ({ f: oracles.facilityLocation(dice.similarity()) }),
  "sparse features": (dice) => ({
    f: dice.chance(0.5)
      ? oracles.facilityLocation({ ...dice.similarity(), features: dice.sparse() })
      : oracles.medoids({ features: dice.sparse(), metric: dice.pick(["euclidean", "manhattan"] as const) }),
  }),
  "facility location of a kernel": (dice) => ({ f: oracles.facilityLocation({ kernel: dice.kernel() }) }),
  // Enough targets for a bound from a sample of them.
  "facility location of many targets": (dice) => ({
    f: oracles.facilityLocation({
      ...dice.similarity(),
      represent: range(600).map(() => range(3).map(() => dice.random.normal())),
    }),
  }),
  "medoids": (dice) => ({
    f: oracles.medoids({
      ...dice.chance(0.5)
        ? { features: dice.table(3, dice.signed(dice.amounts())), metric: dice.chance(0.5) ? "euclidean" : "manhattan" }
        : { distances: dice.table(dice.n, dice.amounts()) },
      weights: range(dice.n).map((j) => j ? dice.below(4) : 1.5),
    }),
  }),
  "medoids of mixed cells": (dice) => ({
    f: oracles.medoids({
      features: range(dice.n).map(() =>
        [dice.random.normal(), 100 * dice.below(3), `kind ${dice.below(3)}`].map((cell) =>
          dice.chance(0.2) ? null : cell
        )
      ),
      metric: "mixed",
      weights: range(dice.n).map((j) => j ? dice.below(4) : 1.5),
    }),
  }),
  "weighted facility location": (dice) => ({
    f: oracles.facilityLocation({
      ...dice.chance(0.5) ? dice.similarity() : { kernel: dice.kernel() },
      weights: range(dice.n).map((j) => j ? dice.below(40) : 0.5),
    }),
  }),
  "medoids of bits or texts": (dice) => ({ f: oracles.medoids(bitsOrTexts(dice)) }),
  "tanimoto or texts by similarity": (dice) => {
    const { features, existing, metric } = bitsOrTexts(dice);
    const similarity = metric === "cosine" ? metric : "tanimoto";
    return { f: dice.pick([oracles.facilityLocation, oracles.logDet])({ features, existing, similarity }) };
  },
  "medoids by angle": (dice) => ({
    f: oracles.medoids({
      features: range(dice.n).map(() => [dice.below(180) - 89.5, dice.below(360) - 180]),
      metric: dice.chance(0.5) ? "cosine" : "great-circle",
    }),
  }),
  "saturated coverage": (dice) => ({
    f: oracles.saturatedCoverage({
      ...dice.chance(0.5) ? dice.similarity() : { kernel: dice.kernel() },
      saturation: dice.random.uniform(),
    }),
  }),
  "feature-based": (dice) => ({
    f: oracles.featureBased({
      features: dice.table(4, dice.amounts()),
      concave: dice.pick(["sqrt", "log", "saturating"] as const),
    }),
  }),
  "cut of a graph": (dice) => cut(dice, { graph: dice.graph() }),
  "cut of similarities": (dice) => cut(dice, dice.chance(0.5) ? dice.similarity() : { kernel: dice.kernel() }),
  "log-det of features": (dice) => ({ f: oracles.logDet(dice.similarity()), rounding: CANCELLATION * dice.n }),
  "log-det of a kernel": logDetOfKernel,
  "conditioned facility location": (dice) => ({
    f: oracles.facilityLocation(conditioned(dice)),
    rounding: CANCELLATION * dice.n,
  }),
  "conditioned log-det": (dice) => ({
    f: oracles.logDet({ ...dice.similarity(), ...conditions(dice, 3) }),
    rounding: CANCELLATION * dice.n,
  }),
  "conditioned cut": conditionedCut,
  "medoids with existing sites": medoidsAfter,
  "medoids of places": (dice) => ({ f: oracles.medoids(places(dice)) }),
  "radius cover": coverWithinRadius,
  "medoids on neighbours": (dice) => ({
    f: oracles.neighbourMedoids({
      indices: range(dice.n).map(() => range(3).map(() => dice.below(dice.n + 1) - 1)),
      distances: dice.table(3, dice.amounts()),
      weights: range(dice.n).map((j) => j ? dice.below(4) : 1.5),
    }),
  }),
};

/** Covers have the most bounds of their own, so they come up most often. */
export const OBJECTIVES = {
  ...BUILT_INS,
  "second cover": cover,
  "third cover": cover,
  "k-center": worstDistance,
  "second k-center": worstDistance,
  mixture,
  "pairs": withPairs,
};

function countIn(set: IndexSet, group: IndexSet): number {
  return set.filter((i) => group.includes(i)).length;
}

function ofRows(A: number[][], b: number[], constraint?: SetConstraint): DrawnConstraint {
  return {
    constraint: constraint ?? constraints.linearConstraint({ A, b }),
    rows: A,
    fits: (set, leeway) =>
      A.every((row, r) => sum(set.map((i) => row[i])) - b[r] <= leeway * sum(set.map((i) => Math.abs(row[i])))),
  };
}

/** Rows that one set meets, exactly or with room, and now and then a row that it does not. */
function rowsAround(dice: Dice, count: number, kinds: readonly ("most" | "least" | "equal" | "mixed")[]) {
  const witness = dice.subset(dice.n, 0.4);
  const A: number[][] = [];
  const b: number[] = [];
  for (const kind of range(count).map(() => dice.pick(kinds))) {
    const row = dice.table(1, kind === "mixed" ? dice.signed(dice.amounts()) : dice.amounts()).flat();
    const used = sum((dice.chance(0.05) ? dice.subset(dice.n, 0.4) : witness).map((i) => row[i]));
    const room = kind === "equal" || dice.chance(0.3) ? 0 : dice.random.uniform() * Math.abs(dice.pick(row));
    for (const sign of { most: [1], mixed: [1], least: [-1], equal: [1, -1] }[kind]) {
      A.push(row.map((weight) => sign * weight));
      b.push(sign * used + room);
    }
  }
  return [A, b] as const;
}

function knapsack(dice: Dice): DrawnConstraint {
  const [A, b] = rowsAround(dice, 1, ["most"]);
  return ofRows(A, b, constraints.knapsack({ costs: A[0], budget: b[0] }));
}

function freeOrUnit(dice: Dice): DrawnConstraint {
  const costs = range(dice.n).map(() => dice.below(2));
  const budget = dice.below(dice.n + 1);
  return ofRows([costs], [budget], constraints.knapsack({ costs, budget }));
}

function uniform(dice: Dice): DrawnConstraint {
  const k = dice.below(dice.n + 2);
  return { constraint: constraints.uniformMatroid({ k }), fits: (set) => set.length <= k };
}

function exactSize(dice: Dice): DrawnConstraint {
  const k = dice.below(dice.n + 2);
  return { constraint: constraints.uniformMatroid({ k, exact: true }), fits: (set) => set.length === k };
}

function exactGroups(dice: Dice): DrawnConstraint {
  const groups = range(dice.n).map((i) => i % 2);
  const capacities = [dice.below(3), dice.below(3)];
  return {
    constraint: constraints.partitionMatroid({ groups, capacities, exact: true }),
    fits: (set) => capacities.every((capacity, g) => set.filter((i) => groups[i] === g).length === capacity),
  };
}

function quotas(dice: Dice): DrawnConstraint {
  const count = Math.min(dice.n, 2 + dice.below(2));
  const groups = range(dice.n).map((i) => i % count);
  const members = range(count).map((g) => range(dice.n).filter((i) => groups[i] === g));
  const minimums = members.map((group) => Math.min(group.length, dice.below(3)));
  const capacities = dice.chance(0.5) ? minimums.map((minimum) => minimum + dice.below(3)) : undefined;
  const k = dice.chance(0.8) ? minimums.reduce((a, b) => a + b, dice.below(4)) : undefined;
  const within = (taken: number, g: number): boolean => taken >= minimums[g] && taken <= (capacities?.[g] ?? taken);
  return {
    constraint: constraints.groupQuotas({ groups, minimums, capacities, k }),
    fits: (set) => set.length <= (k ?? dice.n) && members.every((group, g) => within(countIn(set, group), g)),
  };
}

function partition(dice: Dice): DrawnConstraint {
  const split = dice.below(dice.n);
  const groups = [range(split), range(dice.n).slice(split)].filter((group) => group.length);
  const capacities = groups.map(() => dice.below(4));
  return {
    constraint: constraints.partitionMatroid({ sizes: groups.map((group) => group.length), capacities }),
    fits: (set) => groups.every((group, g) => countIn(set, group) <= capacities[g]),
  };
}

function laminar(dice: Dice): DrawnConstraint {
  const outer = dice.subset(dice.n, 0.8);
  const groups = [outer, outer.filter((i) => i % 2), outer.filter((i) => i % 4 === 0)];
  const limits = groups.map((elements, g) => ({ elements, capacity: dice.below(5 - g) }));
  return {
    constraint: constraints.laminarMatroid({ dimension: dice.n, limits }),
    fits: (set) => limits.every(({ elements, capacity }) => countIn(set, elements) <= capacity),
  };
}

function graphic(dice: Dice): DrawnConstraint {
  const nodes = range(2 + dice.below(4));
  const edges = range(dice.n).map(() => [dice.pick(nodes), dice.pick(nodes)]);
  const isForest = (set: IndexSet): boolean => {
    let component = nodes;
    return set.every((edge) => {
      const [a, b] = edges[edge].map((node) => component[node]);
      component = component.map((label) => label === a ? b : label);
      return a !== b;
    });
  };
  return { constraint: constraints.graphicMatroid({ edges }), fits: isForest };
}

function transversal(dice: Dice): DrawnConstraint {
  const slots = range(dice.n).map(() => dice.subset(4, 0.4));
  const matches = (set: IndexSet, taken: IndexSet): boolean =>
    !set.length || slots[set[0]].some((slot) => !taken.includes(slot) && matches(set.slice(1), [...taken, slot]));
  return { constraint: constraints.transversalMatroid({ slots }), fits: (set) => matches(set, []) };
}

function customMatroid(dice: Dice): DrawnConstraint {
  const { fits } = dice.pick([partition, laminar, graphic, transversal])(dice);
  return { constraint: constraints.matroid({ isIndependent: (set) => fits(set, 0) }), fits };
}

/** No two elements that conflict. It is closed under subsets, and seldom a matroid. */
function conflicts(dice: Dice): (set: IndexSet) => boolean {
  const pairs = range(dice.n).map(() => [dice.below(dice.n), dice.below(dice.n)]);
  return (set) => pairs.every((pair) => countIn(set, pair) < 2);
}

const SINGLE_CONSTRAINTS: Record<string, (dice: Dice) => DrawnConstraint> = {
  uniform,
  partition,
  laminar,
  graphic,
  transversal,
  "custom matroid": customMatroid,
  "exact size": exactSize,
  "exact groups": exactGroups,
  quotas,
  knapsack,
  "costs of 0 and 1": freeOrUnit,
  "many rows": (dice) => ofRows(...rowsAround(dice, 2 + dice.below(10), ["most"])),
  "minimum": (dice) => ofRows(...rowsAround(dice, 1 + dice.below(3), ["most", "least", "mixed"])),
  "equality": (dice) => ofRows(...rowsAround(dice, 1 + dice.below(2), ["equal", "equal", "most"])),
  "rule"(dice): DrawnConstraint {
    const fits = conflicts(dice);
    return { constraint: { isFeasible: fits }, fits };
  },
  "false matroid"(dice): DrawnConstraint {
    const fits = conflicts(dice);
    return { constraint: constraints.matroid({ isIndependent: fits }), fits, doubtful: ["matroid"] };
  },
};

function allOf(parts: readonly DrawnConstraint[]): DrawnConstraint {
  return {
    constraint: constraints.intersection(parts.map((part) => part.constraint)),
    fits: (set, leeway) => parts.every((part) => part.fits(set, leeway)),
    rows: parts.flatMap((part) => part.rows ?? []),
    doubtful: parts.flatMap((part) => part.doubtful ?? []),
  };
}

function intersection(dice: Dice): DrawnConstraint {
  return allOf(range(2 + dice.below(2)).map(() => dice.pick(Object.values(SINGLE_CONSTRAINTS))(dice)));
}

export const CONSTRAINTS = {
  ...SINGLE_CONSTRAINTS,
  intersection,
  "second intersection": intersection,
  "costs beside a size": (dice: Dice) => allOf([uniform(dice), dice.pick([knapsack, freeOrUnit, freeOrUnit])(dice)]),
};

export const GREEDY: readonly Algorithm[] = [
  "lazy-greedy",
  "naive-greedy",
  "stochastic-greedy",
  "threshold-greedy",
  "random-greedy",
  "sieve-streaming",
];

/** A problem, and the truth about it. */
export interface SetProblem {
  readonly name: string;
  readonly options: MaximizeOptions<SetFunction>;
  /** An algorithm to try besides `auto`. */
  readonly greedy: Algorithm;
  /** The best value of a feasible set; -Infinity where there is none. */
  readonly optimum: number;
  /** How far off a value may be, beyond a share of itself. */
  readonly rounding: number;
  /** Whether the objective is built in and open to view, so that nothing needs to be assumed of it. */
  readonly builtIn: boolean;
  /** What a run may assume, though it need not hold. */
  readonly doubtful: readonly Assumption[];
  value(set: IndexSet): number;
  /** Whether the set is a valid answer, up to rounding. */
  accepts(set: IndexSet): boolean;
}

/** What a function says that it lacks, and a black box around it does not. */
function lostByHiding({ shape }: SetFunction): Assumption[] {
  return shape?.submodular === false ? ["submodular"] : [];
}

/** Elements that must be in, and others that must be out. Each list is drawn with this chance. */
export function forcedElements(dice: Dice, chance: number) {
  const include = dice.chance(chance) ? dice.subset(dice.n, 0.15) : [];
  const exclude = dice.chance(chance) ? dice.subset(dice.n, 0.2).filter((i) => !include.includes(i)) : [];
  const obeys = (set: IndexSet): boolean => countIn(set, include) === include.length && !countIn(set, exclude);
  return { include, exclude, obeys };
}

/** The problem that a seed stands for. */
export function setProblem(seed: number): SetProblem {
  const dice = new Dice(seed);
  const { n } = dice;
  const [objectiveName, drawObjective] = dice.pick(Object.entries(OBJECTIVES));
  const [constraintName, drawConstraint] = dice.pick(Object.entries(CONSTRAINTS));
  const { f, rounding = 0, doubtful = [] } = drawObjective(dice);
  const drawn = drawConstraint(dice);
  const hidden = dice.chance(0.3);
  const objective = hidden ? oracles.setFunction(n, (set) => f.value(set), { monotone: f.monotone }) : f;
  const { include, exclude, obeys } = forcedElements(dice, 0.3);
  const maxQueries = dice.chance(0.4) ? 1 + dice.below(dice.pick([4, 3 * n, n * n, 2 ** n])) : undefined;
  const width = dice.pick([1, 1, 1, 4]);
  const fits = (set: IndexSet, leeway: number): boolean => obeys(set) && drawn.fits(set, leeway);
  const feasible = subsets(n).filter((set) => fits(set, 0));
  return {
    name: `${hidden ? "hidden " : ""}${objectiveName} of ${n} under ${constraintName}, ` +
      JSON.stringify({ include, exclude, maxQueries }),
    options: { objective, constraint: drawn.constraint, include, exclude, maxQueries, width, seed },
    greedy: dice.pick(GREEDY),
    optimum: Math.max(...feasible.map((set) => f.value(set))),
    rounding,
    builtIn: !hidden && !doubtful.length,
    doubtful: [...doubtful, ...drawn.doubtful ?? [], ...hidden ? lostByHiding(f) : []],
    value: (set) => f.value(set),
    accepts: (set) => new Set(set).size === set.length && fits(set, ROW_ROUNDING),
  };
}

/** The same problem, with a function that fails on any set that is no valid answer. */
export function feasibleOnlyProblem(seed: number): SetProblem {
  const problem = setProblem(seed);
  const { dimension, monotone } = problem.options.objective;
  const value = (set: IndexSet): number => {
    if (!problem.accepts(set)) throw new Error("asked outside the constraint");
    return problem.value(set);
  };
  const objective = oracles.setFunction(dimension, value, { monotone, feasibleOnly: true });
  const doubtful = [...problem.doubtful, ...lostByHiding(problem.options.objective)];
  return { ...problem, builtIn: false, doubtful, options: { ...problem.options, objective } };
}
