// Problems over a few coordinates, with floors and steps. A new objective or constraint is one entry in its table.
import * as constraints from "@submax/constraints";
import type { ContinuousFunction, Polytope } from "@submax/core";
import type { Assumption } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { BUILT_INS, Dice } from "../set_problems.ts";
import { extensionOf, times, total } from "../support.ts";
import { lacking } from "./sets.ts";
import { type Answer, remembered, type Trial } from "./trial.ts";

const SIZES = [1, 2, 2, 3, 3, 3];
/** Along each axis, where there is no step. */
const GRID_INTERVALS = 6;
/** How far an answer may exceed a row, as a share of its terms, and how far a point of the grid may. */
const LEEWAY = { answer: 1e-8, grid: 1e-15 };

interface Subject extends Partial<Pick<Trial, "value" | "rounding" | "doubtful" | "estimated">> {
  readonly f: ContinuousFunction;
}

/** Ax ≤ b, and the same as the product takes it. */
interface Region {
  readonly A: number[][];
  readonly b: number[];
  readonly polytope?: Polytope;
}

export function dot(a: Answer, b: Answer): number {
  return total(a.map((entry, i) => entry * b[i]));
}

/** 0.3, and not 0.30000000000000004. */
function decimal(amount: number): number {
  return Number(amount.toPrecision(12));
}

function chances(dice: Dice): number[][] {
  return dice.table(3, () => 0.9 * dice.random.uniform());
}

function quadratic(dice: Dice, upper: number[], entry: () => number, doubtful: Assumption[]): Subject {
  const H = dice.table(dice.n, entry);
  const b = H.map((_, i) => total(H.map((row, j) => upper[j] * Math.max(Math.abs(row[i]), Math.abs(H[i][j])))) + 0.1);
  const slopes = doubtful.includes("monotone") ? b.map((slope) => slope * dice.random.uniform() / 2) : b;
  const value = (x: Answer): number => dot(x, H.map((row) => dot(row, x))) / 2 + dot(slopes, x);
  return { f: oracles.quadratic({ H, b: slopes, upper }), value, doubtful: [...doubtful, "concave"], rounding: 1e-12 };
}

function extended(dice: Dice, sampled: boolean): Subject {
  const { f, rounding = 0 } = dice.pick(Object.values(BUILT_INS))(dice);
  const known = new Map<string, number>();
  const valueOf = (set: Answer): number => {
    if (!known.has(set.join())) known.set(set.join(), f.value(set));
    return known.get(set.join())!;
  };
  const value = (x: Answer): number => extensionOf(valueOf, x);
  value(times(dice.n, () => 1));
  return {
    f: sampled ? oracles.multilinearExtension(f) : oracles.exactMultilinearExtension(f),
    value,
    rounding: rounding + 1e-14 * Math.max(...[...known.values()].map(Math.abs)),
    doubtful: ["concave", ...lacking(f), ...f.monotone === false ? ["monotone" as const] : []],
    estimated: sampled,
  };
}

const ON_ANY_BOX: Record<string, (dice: Dice, upper: number[]) => Subject> = {
  "budget allocation": (dice, upper) => ({ f: oracles.budgetAllocation({ probabilities: chances(dice), upper }) }),
  "weighted budget allocation": (dice, upper) => ({
    f: oracles.budgetAllocation({ probabilities: chances(dice), weights: times(3, () => 1 + dice.below(90)), upper }),
  }),
  "d-optimal": (dice, upper) => ({
    f: oracles.dOptimal({ features: dice.table(2, () => dice.random.normal()), upper }),
    rounding: 1e-13,
  }),
  "monotone quadratic": (dice, upper) => quadratic(dice, upper, () => -dice.random.uniform(), []),
  "falling quadratic": (dice, upper) => quadratic(dice, upper, () => -dice.random.uniform(), ["monotone"]),
  "any quadratic": (dice, upper) => quadratic(dice, upper, () => dice.random.normal(), ["monotone", "submodular"]),
};

const ON_THE_UNIT_BOX: typeof ON_ANY_BOX = {
  "extension of a coverage": (dice) => ({
    f: oracles.probabilisticCoverage({ probabilities: chances(dice) }).extension,
    doubtful: ["concave"],
  }),
  "exact multilinear extension": (dice) => extended(dice, false),
  "sampled multilinear extension": (dice) => extended(dice, true),
};

const COSTS = {
  ones: (dice: Dice): number[] => times(dice.n, () => 1),
  priced: (dice: Dice): number[] => times(dice.n, () => dice.pick([0.1, 0.7, 1, 2, 3, 25])),
  freeOrUnit: (dice: Dice): number[] => times(dice.n, () => dice.below(2)),
};

function anyCosts(dice: Dice): number[] {
  return dice.pick(Object.values(COSTS))(dice);
}

function negated(row: number[]): number[] {
  return row.map((entry) => -entry);
}

/** Rows that `inside` meets, exactly or with room. */
function around(dice: Dice, inside: Answer, A: number[][]): Region {
  return { A, b: A.map((row) => decimal(dot(row, inside) + dice.pick([0, 0.35, 1, 4]))) };
}

function budget(dice: Dice, inside: Answer, exact: boolean): Region {
  const costs = exact ? dice.pick([COSTS.ones, COSTS.priced])(dice) : anyCosts(dice);
  const limit = exact ? decimal(dot(costs, inside)) : around(dice, inside, [costs]).b[0];
  const polytope = constraints.budgetPolytope({ costs, budget: limit, exact });
  return exact ? { A: [costs, negated(costs)], b: [limit, -limit], polytope } : { A: [costs], b: [limit], polytope };
}

function partition(dice: Dice, inside: Answer): Region {
  const groups = times(dice.n, (i) => i % 2);
  const rows = [...new Set(groups)].map((group) => groups.map((own) => Number(own === group)));
  const { A, b } = around(dice, inside, rows);
  return { A, b, polytope: constraints.partitionPolytope({ groups, capacities: b }) };
}

/** A matroid's hull lies in the unit box. */
function hull(dice: Dice, inside: Answer, upper: number[]): Region {
  if (upper.some((cap) => cap > 1)) return partition(dice, inside);
  const k = Math.ceil(total(inside));
  const polytope = constraints.matroidPolytope(constraints.uniformMatroid({ k }), { dimension: dice.n });
  return { A: [COSTS.ones(dice)], b: [k], polytope };
}

const REGIONS: Record<string, (dice: Dice, inside: Answer, upper: number[]) => Region> = {
  "a box": (_dice, _inside, upper) => ({ A: [], b: [], polytope: constraints.box({ upper }) }),
  "a budget": (dice, inside) => budget(dice, inside, false),
  "a second budget": (dice, inside) => budget(dice, inside, false),
  "an exact budget": (dice, inside) => budget(dice, inside, true),
  "a partition": partition,
  "a matroid's hull": hull,
  "two rows": (dice, inside) => around(dice, inside, [anyCosts(dice), anyCosts(dice)]),
  "a minimum": (dice, inside) => around(dice, inside, [anyCosts(dice), negated(COSTS.priced(dice))]),
};

/** The amounts that one coordinate can take, or a grid of them. */
function axis(lower: number, upper: number, step?: number): number[] {
  if (!step) return times(GRID_INTERVALS + 1, (k) => decimal(lower + k * (upper - lower) / GRID_INTERVALS));
  return times(Math.floor(decimal(upper / step)) + 1, (k) => decimal(k * step)).filter((amount) => amount >= lower);
}

/** The point with its first coordinate moved onto each row, where the optimum mostly lies. */
function ontoRows({ A, b }: Region, x: Answer): Answer[] {
  return A.flatMap((row, r) => row[0] ? [x.with(0, (b[r] - dot(row, x.with(0, 0))) / row[0])] : []);
}

export async function drawPoints(seed: number, opened: AsyncDisposableStack): Promise<[Trial, Dice]> {
  const dice = new Dice(seed, SIZES);
  const [objectiveName, drawObjective] = dice.pick(Object.entries({ ...ON_ANY_BOX, ...ON_THE_UNIT_BOX }));
  const [regionName, drawRegion] = dice.pick(Object.entries(REGIONS));
  const upper = times(dice.n, () => objectiveName in ON_ANY_BOX ? dice.pick([1, 2, 5, 40]) : 1);
  const shares = (choices: number[]): number[] => upper.map((cap) => decimal(cap * dice.pick(choices)));
  const lower = dice.chance(0.5) ? shares([0, 0.1, 0.25, 0.5]) : undefined;
  const step = dice.chance(0.5) ? shares([0.15, 0.2, 0.25, 0.3, 0.5]) : undefined;
  const axes = upper.map((cap, i) => axis(lower?.[i] ?? 0, cap, step?.[i]));
  const inside = axes.map((amounts) => dice.pick(amounts));
  const region = drawRegion(dice, inside, upper);
  const { A, b } = region;
  const constraint = region.polytope ?? opened.adopt(await constraints.linearPolytope({ A, b }), (lp) => lp.dispose());
  const { f, value, rounding = 0, doubtful = [], estimated } = drawObjective(dice, upper);

  const inDomain = (x: Answer): boolean =>
    x.length === dice.n &&
    x.every((amount, i) => step ? axes[i].includes(amount) : amount >= (lower?.[i] ?? 0) && amount <= upper[i]);
  const fits = (x: Answer, leeway: number): boolean =>
    inDomain(x) && A.every((row, r) => dot(row, x) - b[r] <= leeway * dot(row.map(Math.abs), x));
  const grid = axes.reduce<Answer[]>((points, amounts) => points.flatMap((x) => amounts.map((a) => [...x, a])), [[]]);
  const onRows = step ? [] : grid.filter((x) => x[0] === axes[0][0]).flatMap((x) => ontoRows(region, x));
  const trial: Trial = {
    objective: { ...f, lower, step },
    options: { constraint, seed },
    names: [`${objectiveName} under ${regionName} ${JSON.stringify({ A, b, lower, upper, step })}`],
    feasible: [inside, ...[...grid, ...onRows].filter((x) => fits(x, LEEWAY.grid))],
    accepts: (x) => fits(x, LEEWAY.answer),
    inDomain,
    value: remembered(value ?? ((x) => f.value(Float64Array.from(x)) as number)),
    limits: { lower, upper, step },
    rows: A,
    rounding,
    doubtful,
    warnings: [],
    estimated,
    counters: [],
  };
  return [trial, dice];
}
