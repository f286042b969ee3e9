import type { Coverage, IndexSet, LinearRow } from "@submax/core";
import { clamp, indicator, maxAbs, rowValue, sum } from "@submax/core/internal";
import { type ProgramFactory, type ProgramSpec, solveOnce } from "@submax/linear/internal";
import { priceElements } from "./_coverage_bound.ts";

/** The most entries for which the LP is solved, and for which branch and bound is tried. */
export const MAX_LP_ENTRIES = 60_000;
export const MAX_MIP_ENTRIES = 6000;
const MAX_NODES = 50;

export interface CoverageModel {
  readonly factory: ProgramFactory;
  readonly coverage: Coverage;
  readonly rows: readonly LinearRow[];
  readonly seconds: () => number;
}

export function entriesOf({ starts }: Coverage, elements: IndexSet): number {
  return elements.reduce((total, i) => total + starts[i + 1] - starts[i], 0);
}

/** Maximize Σ wⱼ·yⱼ with yⱼ ≤ Σ xᵢ over the elements that cover j. Items with the same coverers share one yⱼ. */
function formulate({ coverage, rows }: CoverageModel, open: IndexSet, fixed: IndexSet) {
  const { starts, items } = coverage, weights = coverage.weights.slice(), scale = maxAbs(weights) || 1;
  let offset = coverage.offset;
  for (const i of fixed) for (const j of items.subarray(starts[i], starts[i + 1])) offset += weights[j], weights[j] = 0;
  const coverers = new Map<number, number[]>(), column = new Map(open.map((i, c) => [i, c]));
  open.forEach((i, c) => {
    for (const j of items.subarray(starts[i], starts[i + 1])) {
      if (weights[j] > 0) coverers.get(j)?.push(c) ?? coverers.set(j, [c]);
    }
  });
  const cost = open.map(() => 0), merged = new Map<string, { columns: number[]; items: number[] }>();
  for (const [j, columns] of coverers) {
    if (columns.length === 1) cost[columns[0]] += weights[j] / scale;
    else merged.get(columns.join())?.items.push(j) ?? merged.set(columns.join(), { columns, items: [j] });
  }
  const groups = [...merged.values()], held = indicator(fixed, starts.length - 1);
  const limits = rows.map((row) => {
    const kept = Array.from(row.indices).flatMap((i, k) => column.has(i) ? [k] : []);
    const indices = kept.map((k) => column.get(row.indices[k])!);
    return { indices, weights: kept.map((k) => row.weights[k]), limit: row.limit - rowValue(row, held) };
  });
  const links = groups.map(({ columns, items }) => ({
    indices: [cost.push(sum(items.map((j) => weights[j])) / scale) - 1, ...columns],
    weights: [1, ...columns.map(() => -1)],
    limit: 0,
  }));
  const spec: ProgramSpec = {
    cost: Float64Array.from(cost),
    upper: new Float64Array(cost.length).fill(1),
    rows: [...limits, ...links],
  };
  return { spec, groups, coverers, offset, scale };
}

/** The LP's bound, recomputed from its prices so that it holds whatever the tolerances, and each element's reduced worth. */
export function relaxCoverage(
  model: CoverageModel,
  candidates: IndexSet,
): { bound: number; reduced: Float64Array } | undefined {
  const { coverage, rows } = model, { weights } = coverage, { spec, groups, scale } = formulate(model, candidates, []);
  const { status, prices } = solveOnce(model.factory, {
    ...spec,
    options: { simplex_iteration_limit: 30_000, time_limit: model.seconds() },
  });
  if (status !== "optimal") return undefined;
  const itemPrices = weights.slice();
  groups.forEach(({ items }, g) => {
    const share = clamp(Math.abs(prices[rows.length + g]) / spec.cost[candidates.length + g], 0, 1);
    for (const j of items) itemPrices[j] *= share;
  });
  const reduced = priceElements(coverage, candidates, itemPrices);
  let bound = coverage.offset + sum(weights.map((weight, j) => weight - itemPrices[j]));
  rows.forEach((row, r) => {
    const price = Math.abs(prices[r]) * scale;
    bound += price * row.limit;
    for (let k = 0; k < row.indices.length; k++) reduced[row.indices[k]] -= price * row.weights[k];
  });
  for (const i of candidates) bound += Math.max(0, reduced[i]);
  return { bound, reduced };
}

/** Branch and bound over the sets that hold `fixed` and otherwise only `open`. Its bound covers just those sets. */
export function branchCoverage(
  model: CoverageModel,
  open: IndexSet,
  fixed: IndexSet,
  start: IndexSet,
): { set?: number[]; bound: number } {
  const { spec, groups, offset, scale } = formulate(model, open, fixed), chosen = new Set(start);
  const options = {
    mip_max_nodes: MAX_NODES,
    mip_rel_gap: 0,
    mip_feasibility_tolerance: 1e-9,
    time_limit: model.seconds(),
  };
  const program = model.factory({ ...spec, integers: open.length, options });
  try {
    const x = open.map((i) => +chosen.has(i));
    const solution = program.solve(
      Float64Array.from([...x, ...groups.map(({ columns }) => +columns.some((c) => x[c]))]),
    );
    if (solution.status === "infeasible") return { bound: -Infinity };
    const set = solution.feasible ? [...fixed, ...open.filter((_, c) => solution.x[c] > 0.5)] : undefined;
    return { set, bound: solution.feasible ? offset + scale * program.provenBound() : Infinity };
  } finally {
    program.dispose();
  }
}
