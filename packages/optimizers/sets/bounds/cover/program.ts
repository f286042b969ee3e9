import type { Coverage, IndexSet, LinearRow } from "@submax/core";
import { indicator, rowValue } from "@submax/core/internal";
import type { ProgramSpec } from "@submax/linear/internal";
import { itemsOf } from "./item_prices.ts";

/** Items with the same coverers, which share one variable. */
export interface ItemGroup {
  readonly columns: readonly number[];
  readonly items: number[];
  weight: number;
}

/** A column for each open element, then one for each group; the constraint's rows, then one for each group. */
export interface CoverProgram {
  readonly spec: ProgramSpec;
  readonly groups: readonly ItemGroup[];
  /** What the program's objective leaves out. */
  readonly offset: number;
}

function groupItems(coverage: Coverage, weights: Float64Array, open: IndexSet): ItemGroup[] {
  const coverers = new Map<number, number[]>();
  for (const [column, element] of open.entries()) {
    for (const item of itemsOf(coverage, element)) {
      if (!(weights[item] > 0)) continue;
      if (!coverers.has(item)) coverers.set(item, []);
      coverers.get(item)!.push(column);
    }
  }
  const groups = new Map<string, ItemGroup>();
  for (const [item, columns] of coverers) {
    const key = columns.join();
    const group = groups.get(key) ?? { columns, items: [], weight: 0 };
    groups.set(key, group);
    group.items.push(item);
    group.weight += weights[item];
  }
  return [...groups.values()];
}

/** The row in the open elements' columns, less what the fixed ones use of it. */
function restrict(row: LinearRow, columnOf: ReadonlyMap<number, number>, held: Float64Array): LinearRow {
  const kept = Array.from(row.indices).flatMap((element, k) => columnOf.has(element) ? [k] : []);
  return {
    indices: kept.map((k) => columnOf.get(row.indices[k])!),
    weights: kept.map((k) => row.weights[k]),
    limit: row.limit - rowValue(row, held),
  };
}

/** Maximize Σ wⱼ·yⱼ with yⱼ ≤ Σ xᵢ over the elements that cover j, for sets that hold `fixed` and otherwise only `open`. */
export function coverProgram(
  coverage: Coverage,
  rows: readonly LinearRow[],
  open: IndexSet,
  fixed: IndexSet,
): CoverProgram {
  const weights = coverage.weights.slice();
  let offset = coverage.offset;
  for (const element of fixed) {
    for (const item of itemsOf(coverage, element)) {
      offset += weights[item];
      weights[item] = 0;
    }
  }
  const cost = open.map(() => 0);
  const groups: ItemGroup[] = [];
  for (const group of groupItems(coverage, weights, open)) {
    if (group.columns.length === 1) cost[group.columns[0]] += group.weight;
    else groups.push(group);
  }
  const links = groups.map(({ columns }, g) => ({
    indices: [open.length + g, ...columns],
    weights: [1, ...columns.map(() => -1)],
    limit: 0,
  }));
  const columnOf = new Map(open.map((element, column) => [element, column]));
  const held = indicator(fixed, coverage.starts.length - 1);
  const spec = {
    cost: Float64Array.from([...cost, ...groups.map(({ weight }) => weight)]),
    upper: new Float64Array(open.length + groups.length).fill(1),
    rows: [...rows.map((row) => restrict(row, columnOf, held)), ...links],
  };
  return { spec, groups, offset };
}
