import { InputError, type SetFunction } from "@submax/core";
import type { RunContext } from "../../engine/context.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import { type SetResult, TargetError } from "../../result.ts";
import { searching } from "../reduction.ts";
import { checkTarget, valueOfAll } from "../target/all.ts";
import { Spending } from "../target/spending.ts";
import { type CoverAt, coverAt } from "./cover_at.ts";
import { Sites } from "./sites.ts";

/** The greatest distance whose value reaches the target, to the last bit. */
function radiusFor(sites: Sites, target: number): number {
  let low = 0;
  let high = sites.reach.far;
  for (let middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (sites.valueAt(middle) >= target) low = middle;
    else high = middle;
  }
  return low;
}

function coverFor(sites: Sites, target: number): CoverAt {
  const radius = radiusFor(sites, target);
  const steps = coverAt(sites, radius, radius, { spare: sites.reach.spare, proves: true });
  let step = steps.next();
  while (!step.done) step = steps.next();
  return target > 0 ? step.value : { ...step.value, target: 0 };
}

/** The least cover that gives the target's radius, if one is found. */
async function byCover(inner: Solver, problem: Instance, target: number, context: RunContext): Promise<Found | void> {
  const sites = new Sites(problem);
  const cover = coverFor(sites, target);
  const child = context.child({
    anotherFunction: cover.objective,
    reword: ({ answer }) => ({ answer, value: sites.valueAt(sites.reach.worst(answer() as number[])) }),
  });
  try {
    const found = await inner.solve({ ...problem, objective: cover.objective, target: cover.target }, child);
    const distance = sites.reach.worst((found.result as SetResult).selected);
    const value = sites.valueAt(distance);
    const warnings = [...new Set([...problem.objective.warnings ?? [], ...found.result.warnings])];
    const result = { ...found.result, value, ...distance < Infinity && { distance }, warnings };
    if (value >= target) return { ...found, result };
  } catch (error) {
    if (!(error instanceof TargetError)) throw error;
  }
}

/** Turns a target for k-center into a cover. Where that fails, it says how near the constraint allows. */
export const withinTarget: Reduction = searching(
  ({ objective, target }) => target !== undefined && !!(objective as SetFunction).reach,
  async (inner, problem, context): Promise<Found> => {
    const objection = inner.objection(problem);
    if (objection !== undefined) throw new InputError(objection);
    checkTarget(problem.target);
    const spending = new Spending(problem);
    const target = problem.target === "all" ? await valueOfAll(problem, context) : problem.target!;
    const covered = await byCover(inner, problem, target, context);
    if (covered) return covered;
    const child = context.child({ goal: { enough: target }, reword: ({ value, answer }) => ({ value, answer }) });
    const found = await inner.solve({ ...problem, target: undefined, gap: undefined }, child);
    const { distanceBound: _, ...result } = found.result as SetResult;
    if (result.value < target) throw new TargetError(target, found.result);
    const stopReason = context.deadline.hasPassed() ? context.deadline.reason : "completed";
    const spent = spending.of(result.selected);
    return { ...found, result: { ...result, upperBound: null, assumes: [], spent, stopReason } };
  },
);
