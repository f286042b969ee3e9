// Set problems from the shared tables, with `include` and `exclude`.
import type { SetFunction } from "@submax/core";
import type { Assumption } from "@submax/optimizers";
import { cascadeInfluence, facilityLocation, graphCut, logDet } from "@submax/oracles";
import { CONSTRAINTS, Dice, type DrawnObjective, forcedElements, OBJECTIVES, ROW_ROUNDING } from "../set_problems.ts";
import { subsets, times } from "../support.ts";
import { type Answer, remembered, type Trial } from "./trial.ts";

const SIZES = [1, 2, 3, 4, 5, 5, 6, 6, 7, 7, 8];
/** High enough that a sampled bound can be held to the optimum in every one of a million rounds. */
export const CERTAIN = 1 - 1e-9;

type Subject = DrawnObjective & Partial<Pick<Trial, "value" | "estimated">>;

/** Every edge passes the cascade on, so the spread that it samples is known: the nodes within reach. */
function sampledCascade(dice: Dice): Subject {
  const graph = { ...dice.graph(), directed: true };
  const value = (seeds: Answer): number => {
    const reached = new Set(seeds);
    for (const node of reached) {
      for (const [edge, source] of Array.from(graph.sources).entries()) {
        if (source === node) reached.add(graph.targets[edge]);
      }
    }
    return reached.size;
  };
  return { f: cascadeInfluence({ graph, probability: 1, samples: 500, confidence: CERTAIN }), value, estimated: true };
}

/** Scores of like size beside rows of like size, so that both terms count. */
function relevantRows(dice: Dice): Subject {
  const features = times(dice.n, () => times(3, () => dice.random.uniform()));
  const wanted = dice.pick([{ relevance: times(dice.n, () => dice.random.uniform()) }, { query: [[1, 2, 0]] }]);
  const make = dice.pick([facilityLocation, facilityLocation, logDet, graphCut]);
  return { f: make({ features, ...wanted, diversity: dice.pick([0.2, 0.5, 0.8]) }), rounding: 1e-13 };
}

const SUBJECTS: Record<string, (dice: Dice) => Subject> = {
  ...OBJECTIVES,
  "sampled cascade": sampledCascade,
  "relevant rows": relevantRows,
  "more relevant rows": relevantRows,
  "kernel with a warning": (dice) => ({
    f: facilityLocation({ kernel: times(dice.n, (i) => times(dice.n, (j) => Math.abs(i - j))) }),
  }),
};

/** What a function says that it lacks. A black box around it does not say so. */
export function lacking({ shape }: SetFunction): Assumption[] {
  return shape?.submodular === false ? ["submodular"] : [];
}

export function drawSets(seed: number): [Trial, Dice] {
  const dice = new Dice(seed, SIZES);
  const [objectiveName, drawObjective] = dice.pick(Object.entries(SUBJECTS));
  const [constraintName, drawConstraint] = dice.pick(Object.entries(CONSTRAINTS));
  const { f, value = (set) => f.value(set), rounding = 0, doubtful = [], estimated } = drawObjective(dice);
  const drawn = drawConstraint(dice);
  const { include, exclude, obeys } = forcedElements(dice, 0.55);
  const inDomain = (set: Answer): boolean => new Set(set).size === set.length && set.every((i) => i >= 0 && i < dice.n);
  const trial: Trial = {
    objective: f,
    options: { constraint: drawn.constraint, include, exclude, seed },
    names: [`${objectiveName} of ${dice.n} under ${constraintName}`],
    feasible: subsets(dice.n).filter((set) => obeys(set) && drawn.fits(set, 0)),
    accepts: (set) => inDomain(set) && obeys(set) && drawn.fits(set, ROW_ROUNDING),
    inDomain,
    value: remembered(value),
    distance: f.distance && ((set) => f.distance!(set)),
    rows: drawn.rows ?? [],
    rounding,
    doubtful: [...doubtful, ...drawn.doubtful ?? [], ...lacking(f)],
    warnings: f.warnings ?? [],
    estimated,
    counters: [],
  };
  return [trial, dice];
}
