import type { ContinuousFunction, IndexSet, Polytope, Query, SetConstraint } from "@submax/core";
import { allows, support, toVector } from "@submax/core/internal";
import type { Instance } from "../engine/solver.ts";
import { Steps } from "../lattice/steps.ts";
import { limitsOf, slackAt } from "../points/geometry/limits.ts";

function ofSets({ constraint, include = [], exclude = [] }: Instance): (set: IndexSet) => boolean {
  const excluded = new Set(exclude);
  return (set) =>
    include.every((element) => set.includes(element)) && !set.some((element) => excluded.has(element)) &&
    allows(constraint as SetConstraint, set);
}

function ofPoints(problem: Instance): (x: Float64Array) => boolean {
  const { maxActive = Infinity, lowerIfActive = 0 } = problem;
  const objective = problem.objective as ContinuousFunction;
  const constraint = problem.constraint as Polytope;
  if (!constraint.rows) return () => false;
  const { lower, caps, rows } = limitsOf(objective, constraint);
  const ifActive = toVector("lowerIfActive", lowerIfActive, objective.dimension, "non-negative");
  const steps = objective.step === undefined ? undefined : new Steps(objective);
  return (x) =>
    x.every((amount, i) => amount >= lower[i] && amount <= caps[i] && (amount === 0 || amount >= ifActive[i])) &&
    support(x).length <= maxActive && rows.every((row) => slackAt(row, x) >= 0) &&
    (!steps || steps.nearest(x).every((amount, i) => amount === x[i]));
}

/** The test of whether a query is surely an answer to a problem, with all the options that it still has. */
export function feasibilityOf(problem: Instance): (query: Query) => boolean {
  return (problem.objective.domain === "set" ? ofSets(problem) : ofPoints(problem)) as (query: Query) => boolean;
}
