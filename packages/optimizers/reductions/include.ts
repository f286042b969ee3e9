import {
  type Assignment,
  type ConcaveRelaxation,
  type Coverage,
  type GainState,
  type IndexSet,
  InfeasibleError,
  InputError,
  type LinearRow,
  type SetConstraint,
  type SetFunction,
  type SwapFocus,
  type Tracker,
} from "@submax/core";
import {
  allows,
  checkElements,
  countRow,
  derive,
  describe,
  forgivenRow,
  indicator,
  isPacking,
  rowValue,
  trackerOf,
} from "@submax/core/internal";
import type { Restatement } from "../engine/history.ts";
import type { Reduction } from "../engine/solver.ts";
import type { SetResult } from "../result.ts";
import { restating } from "./reduction.ts";

function coverageAfter({ starts, items, weights, offset }: Coverage, included: IndexSet): Coverage {
  const open = weights.slice();
  for (const i of included) {
    for (const item of items.subarray(starts[i], starts[i + 1])) {
      offset += open[item];
      open[item] = 0;
    }
  }
  return { starts, items, weights: open, offset };
}

function relaxationAfter(relaxation: ConcaveRelaxation, included: IndexSet): ConcaveRelaxation {
  function withIncluded(x: Float64Array): Float64Array {
    const whole = x.slice();
    for (const element of included) whole[element] = 1;
    return whole;
  }
  return {
    get work(): number {
      return relaxation.work;
    },
    tangent(x, slopes): number {
      let constant = relaxation.tangent(withIncluded(x), slopes);
      for (const element of included) {
        // The terms may cancel, and the caller no longer sees how large they were.
        constant += slopes[element] + Number.EPSILON * (Math.abs(constant) + Math.abs(slopes[element]));
        slopes[element] = 0;
      }
      return constant;
    },
    tune: relaxation.tune && ((x, workLeft) => relaxation.tune!(withIncluded(x), workLeft)),
  };
}

/** No price is needed under what the included elements are worth to a target. */
function assignmentAfter(assignment: Assignment, included: IndexSet): Assignment {
  const { targets, whole, cost, sampling } = assignment;
  return {
    targets,
    whole,
    cost,
    served: (set) => assignment.served([...included, ...set]),
    *neighbours(floors, entries): ReturnType<Assignment["neighbours"]> {
      const { best } = assignment.served(included);
      const raised = (some: Float64Array): Float64Array => some.map((floor, j) => Math.max(floor, best[j]));
      const lists = yield* assignment.neighbours(raised(floors), entries);
      // A user's lists may go lower than asked, but only the floors speak for the included elements.
      return lists && { ...lists, floors: raised(lists.floors) };
    },
    sampling: sampling && { most: sampling.most, toward: (some) => assignmentAfter(sampling.toward(some), included) },
  };
}

function joined(included: IndexSet, set: IndexSet): number[] {
  return [...new Set([...included, ...set])];
}

/** S ↦ f(S ∪ included). */
function objectiveAfter(f: SetFunction, included: IndexSet): SetFunction {
  const whole = (set: IndexSet): IndexSet => [...included, ...set];
  return derive(f, {
    value: (set) => f.value(joined(included, set)),
    measure: f.measure && ((set) => f.measure!(joined(included, set))),
    borrows: true,
    worstOf: "drop",
    asking: "keep",
    claims: "keep",
    hints: {
      interactive: "keep",
      reserve: f.reserve && ((size) => f.reserve!(size + included.length)),
      features: "keep",
    },
    figures: { distance: f.distance && ((set) => f.distance!(whole(set))), represent: "drop", withoutCopies: "drop" },
    sample: { assess: f.assess && ((set, bound) => f.assess!(whole(set), bound)), sampling: "drop" },
    exact: {
      sketch(size, random): SetFunction | undefined {
        const sketch = f.sketch?.(size + included.length, random);
        return sketch && objectiveAfter(sketch, included);
      },
      reach: "drop",
      spread: f.spread?.beside(included),
      nearby: f.nearby && ((held) => f.nearby!(whole(held))),
      swaps: f.swaps && ((set) => f.swaps!(whole(set))),
      focusSwaps: f.focusSwaps && function* (set, random): Generator<number, SwapFocus> {
        const focus = yield* f.focusSwaps!(whole(set), random);
        return { swaps: (from) => focus.swaps(whole(from)), suits: (moved) => focus.suits(whole(moved)) };
      },
      coverage: f.coverage && (() => coverageAfter(f.coverage!(), included)),
      relaxations: f.relaxations && (({ least, most }) => {
        const sizes = { least: least + included.length, most: Math.min(f.dimension, most + included.length) };
        return f.relaxations!(sizes).map((relaxation) => relaxationAfter(relaxation, included));
      }),
      assignment: f.assignment && (() => assignmentAfter(f.assignment!(), included)),
      incremental: f.incremental && ((): GainState => {
        const state = f.incremental!();
        for (const element of included) state.add(element);
        return state;
      }),
      extension: "drop",
    },
  });
}

/** What is left of a row once `held` is in. It keeps the rounding that the whole row forgives, which may be far more. */
function rowAfter(row: LinearRow, held: Float64Array): LinearRow {
  const used = rowValue(row, held);
  const exact = used === 0 || [row.limit, ...Array.from(row.weights)].every(Number.isSafeInteger);
  const forgiven = exact ? row : forgivenRow(row);
  return { ...row, limit: forgiven.limit - rowValue(forgiven, held) };
}

/** The sets that avoid `blocked` and are feasible together with `included`. A matroid stays a matroid. */
function constraintAfter(constraint: SetConstraint, included: IndexSet, blocked: Set<number>): SetConstraint {
  const test = (set: IndexSet): boolean =>
    !set.some((i) => blocked.has(i)) && allows(constraint, [...included, ...set]);
  const shared = {
    dimension: constraint.dimension,
    trusted: constraint.trusted,
    exact: constraint.exact,
    tracker(): Tracker {
      const inner = trackerOf(constraint);
      for (const element of included) inner.add(element);
      return {
        canAdd: (i) => !blocked.has(i) && inner.canAdd(i),
        canSwap: inner.canSwap && ((member, i) => !blocked.has(i) && inner.canSwap!(member, i)),
        add: (i) => inner.add(i),
        remove: (i) => inner.remove(i),
      };
    },
    rows: constraint.rows && ((dimension: number) => {
      const x = indicator(included, dimension);
      const rows = constraint.rows!(dimension).map((row) => rowAfter(row, x));
      return [...rows, countRow([...blocked], 0)];
    }),
  };
  if ("isIndependent" in constraint) return { ...shared, isIndependent: test };
  return {
    ...shared,
    isFeasible: test,
    parts: constraint.parts?.map((part) => constraintAfter(part, included, blocked)),
  };
}

/** A repeat is most likely a 0/1 mask, which would silently force elements 0 and 1. */
function checkDistinct(name: string, list: IndexSet, dimension: number): number[] {
  const elements = checkElements(name, list, dimension);
  if (elements.length === list.length) return elements;
  const at = Array.from(list).findIndex((element, k) => element !== elements[k]);
  throw new InputError(
    `${name}[${at}] repeats element ${list[at]}; ${name} lists element numbers once each, and is not a 0/1 mask`,
  );
}

/** Refuses an exact size that there are too few elements for. */
function checkExactSizes(constraint: SetConstraint, dimension: number, excluded: Set<number>): void {
  const parts = ("parts" in constraint && constraint.parts) || [constraint];
  for (const { indices, limit } of parts.flatMap((part) => part.exact && part.rows?.(dimension) || [])) {
    const open = Array.from(indices).filter((element) => !excluded.has(element)).length;
    if (open >= -limit) continue;
    const group = indices.length < dimension ? ` of the group ${describe(Array.from(indices))}` : "";
    const reason = open < indices.length ? "exclude leaves" : "there are";
    throw new InfeasibleError(`exact asks for ${-limit} elements${group}, but ${reason} only ${open}`);
  }
}

function restatementAfter(included: IndexSet): Restatement {
  const held = new Set(included);
  return {
    toOuter: (set) => joined(included, set as IndexSet),
    toInner(set): IndexSet | undefined {
      const rest = (set as IndexSet).filter((element) => !held.has(element));
      return set.length - rest.length === held.size ? rest : undefined;
    },
  };
}

/** Turns a problem with forced elements into a plain one on the rest, so that no algorithm has to know about them. */
export const withoutForced: Reduction = restating(({ include = [], exclude = [], ...problem }) => {
  const { objective } = problem;
  const { dimension } = objective;
  const constraint = problem.constraint as SetConstraint;
  const included = checkDistinct("include", include, dimension);
  const excluded = new Set(checkDistinct("exclude", exclude, dimension));
  if (objective.domain === "set") checkExactSizes(constraint, dimension, excluded);
  if (!included.length && !excluded.size) return undefined;
  if (objective.domain !== "set") {
    throw new InputError("include and exclude need a set function; bound coordinates with upper");
  }
  const both = included.find((element) => excluded.has(element));
  if (both !== undefined) throw new InfeasibleError(`Element ${both} is in both include and exclude`);
  for (const part of ("parts" in constraint && constraint.parts) || [constraint]) {
    if (isPacking(part.rows?.(dimension) ?? []) && !allows(part, included)) {
      throw new InfeasibleError(`The elements of include, ${describe(included)}, break the constraint on their own`);
    }
  }
  const narrowed = {
    ...problem,
    constraint: constraintAfter(constraint, included, new Set([...included, ...excluded])),
  };
  if (!included.length) return { problem: narrowed };
  return {
    problem: { ...narrowed, objective: objectiveAfter(objective, included) },
    restatement: restatementAfter(included),
    restore({ result }): SetResult {
      const { selected, gains: _ofTheRest, ...outcome } = result as SetResult;
      return { selected: [...included, ...selected], ...outcome };
    },
  };
});
