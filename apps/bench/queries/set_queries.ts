import { type IndexSet, Random } from "@submax/core";
import { range, sum, takeInOrder, trackerOf } from "@submax/core/internal";
import { type Algorithm, maximize } from "@submax/optimizers";
import { setFunction, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { show } from "../measure.ts";
import { peer, save } from "./saved.ts";
import { constraintOf, functionOf, SET_KINDS, type SetInstance } from "./set_instances.ts";

const ELEMENTS = 40;
const CHOSEN = 5;
const INSTANCES_OF_A_KIND = 4;
const RANDOM_SETS = 500;
const ALGORITHMS = ["auto", "random-search", "gsemo"] as const;
const PEERS = ["BoTorch", "Optuna"];
/** A loss that rises by this many standard errors is a dip. */
const BEYOND_NOISE = 2;
/** Losses that differ by less are equal. */
const ROUNDING = 1e-6;

interface Setting {
  /** Queries for each element. */
  readonly budgets: number[];
  /** The peers take too long for more. */
  readonly mostForPeers: number;
  readonly features?: boolean;
  /** The noise's deviation, as a share of the spread of random sets' values. */
  readonly noise?: number;
}

const SETTINGS: Record<string, Setting> = {
  "Sets": { budgets: [0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10, 20], mostForPeers: 2 },
  "Sets with features": { budgets: [0.2, 0.5, 1, 2], mostForPeers: 1, features: true },
  "Noisy sets": { budgets: [1, 3, 10], mostForPeers: 3, noise: 0.5 },
};

/** An instance, with the values that its losses are measured between. */
interface Scaled extends SetInstance {
  readonly kind: string;
  readonly seed: number;
  readonly typical: number;
  readonly spread: number;
  readonly best: number;
}

/** For each method, and each instance, a figure at each budget. */
type Curves = Record<string, number[][]>;

function mean(values: number[]): number {
  return sum(values) / values.length;
}

function deviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** Branch and bound, which shares nothing with the solver. No element adds more than it did to a smaller set. */
function optimumOf(instance: SetInstance): number {
  const f = functionOf(instance);
  const constraint = constraintOf(instance);
  let best = 0;
  function visit(set: IndexSet, value: number, open: number[]): void {
    best = Math.max(best, value);
    const steps = open.filter((i) => constraint.isIndependent([...set, i]))
      .map((i) => ({ i, gain: f([...set, i]) - value }))
      .sort((a, b) => b.gain - a.gain);
    for (const [at, { i, gain }] of steps.entries()) {
      if (value + sum(steps.slice(at, at + CHOSEN - set.length).map((step) => step.gain)) <= best) return;
      visit([...set, i], value + gain, steps.slice(at + 1).map((step) => step.i));
    }
  }
  visit([], 0, range(ELEMENTS));
  return best;
}

function scaledInstance(kind: string, seed: number): Scaled {
  const random = new Random(seed);
  const instance = SET_KINDS[kind](ELEMENTS, CHOSEN, random);
  const drawn = (): number[] => takeInOrder(trackerOf(constraintOf(instance)), random.shuffle(range(ELEMENTS)));
  const values = range(RANDOM_SETS).map(drawn).map(functionOf(instance));
  return { ...instance, kind, seed, typical: mean(values), spread: deviation(values), best: optimumOf(instance) };
}

function allInstances(): Scaled[] {
  return Object.keys(SET_KINDS).flatMap((kind, k) =>
    range(INSTANCES_OF_A_KIND).map((at) => scaledInstance(kind, k * INSTANCES_OF_A_KIND + at))
  );
}

function queriesFor(perElement: number): number {
  return Math.round(perElement * ELEMENTS);
}

async function ownAnswers(instance: Scaled, setting: Setting, algorithm: Algorithm): Promise<IndexSet[]> {
  const { seed, spread, features } = instance;
  const exact = setFunction(ELEMENTS, functionOf(instance), setting.features ? { features } : {});
  const answers: IndexSet[] = [];
  for (const budget of setting.budgets) {
    const objective = setting.noise ? withNoise(exact, { sigma: setting.noise * spread, seed }) : exact;
    const problem = { objective, constraint: constraintOf(instance), algorithm, seed, maxQueries: queriesFor(budget) };
    answers.push((await maximize(problem)).selected);
  }
  return answers;
}

/** Nothing where the peer cannot run, or has no use for features. */
function peersAnswers(instances: Scaled[], setting: Setting, method: string): IndexSet[][] | undefined {
  if (setting.features && method === "Optuna") return undefined;
  const budgets = setting.budgets.filter((budget) => budget <= setting.mostForPeers).map(queriesFor);
  const problems = instances.map(({ form, matrix, groups, capacity, features, spread, seed }) => {
    const known = { features: setting.features ? features : null, sigma: (setting.noise ?? 0) * spread };
    return { method, form, matrix, groups, capacity, budgets, seed, ...known };
  });
  return peer<{ set: number[]; value: number }[][]>("set_peers.py", problems)?.map((answers, at) =>
    answers.map(({ set, value }) => {
      // The peers have their own copy of each formula.
      assert.ok(Math.abs(functionOf(instances[at])(set) / value - 1) < 1e-9, `${instances[at].kind} differs in Python`);
      return set;
    })
  );
}

/** The percentage of the way from a random set to the best that is lost. */
function lossOf(instance: Scaled, set: IndexSet): number {
  assert.ok(constraintOf(instance).isIndependent(set));
  const loss = 100 * (instance.best - functionOf(instance)(set)) / (instance.best - instance.typical);
  assert.ok(loss > -ROUNDING, `[${set}] beats the optimum of ${instance.kind}`);
  return Math.max(0, loss);
}

async function lossesIn(setting: Setting, instances: Scaled[]): Promise<Curves> {
  const answers: Record<string, IndexSet[][]> = {};
  for (const algorithm of ALGORITHMS) {
    answers[algorithm] = [];
    for (const instance of instances) answers[algorithm].push(await ownAnswers(instance, setting, algorithm));
  }
  for (const method of PEERS) {
    const found = peersAnswers(instances, setting, method);
    if (found) answers[method] = found;
  }
  const scored = (all: IndexSet[][]): number[][] =>
    all.map((sets, at) => sets.map((set) => lossOf(instances[at], set)));
  return Object.fromEntries(Object.entries(answers).map(([method, all]) => [method, scored(all)]));
}

function meanCurve(curves: number[][]): number[] {
  return curves[0].map((_, k) => mean(curves.map((curve) => curve[k])));
}

/** The steps to a larger budget at which the mean loss rises, each instance being compared with itself. */
function dipsIn(curves: number[][], budgets: number[]): string[] {
  return range(budgets.length - 1).flatMap((k) => {
    const rises = curves.map((curve) => curve[k + 1] - curve[k]);
    const error = deviation(rises) / Math.sqrt(rises.length);
    if (!(mean(rises) > ROUNDING)) return [];
    const verdict = mean(rises) > BEYOND_NOISE * error ? "A DIP" : "within noise";
    return [`${mean(rises).toFixed(1)} ± ${error.toFixed(1)} more at ${budgets[k + 1]}·n (${verdict})`];
  });
}

export function runSetPeers(): void {
  const instances = allInstances();
  for (const setting of Object.values(SETTINGS)) {
    for (const method of PEERS) peersAnswers(instances, setting, method);
  }
}

/** Compares what each method makes of a few queries on set problems. */
export async function showSets(): Promise<void> {
  const instances = allInstances();
  const plotted = [];
  for (const [title, setting] of Object.entries(SETTINGS)) {
    const { budgets } = setting;
    const losses = await lossesIn(setting, instances);
    const cells = (curves: number[][]): string[] => budgets.map((_, k) => meanCurve(curves)[k]?.toFixed(1) ?? "");
    const ofKind = (kind: string): number[][] => losses.auto.filter((_, at) => instances[at].kind === kind);
    show(
      `${title}, ${CHOSEN} of ${ELEMENTS}: percent lost of the way from a random set to the best, ` +
        `the mean over ${instances.length} instances`,
      ["method", ...budgets.map((budget) => `${budget}·n`)],
      [
        ...Object.entries(losses).map(([method, curves]) => [method, ...cells(curves)]),
        ...Object.keys(SET_KINDS).map((kind) => [`auto, ${kind}`, ...cells(ofKind(kind))]),
      ],
    );
    console.log(`Where auto loses more with more queries: ${dipsIn(losses.auto, budgets).join("; ") || "nowhere"}`);
    for (const [series, curves] of Object.entries(losses)) {
      plotted.push(...meanCurve(curves).map((loss, k) => ({ title, series, queries: budgets[k], loss })));
    }
  }
  save("sets", plotted);
}
