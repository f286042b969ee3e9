import { groupQuotas, intersection, knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { InfeasibleError, InputError, type SetConstraint } from "@submax/core";
import { describe, sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import type { Flags, FlagTable } from "./flags.ts";
import { groupBy } from "./group_by.ts";
import type { Forced } from "./named_rows.ts";

export const AMOUNT_FLAGS: FlagTable = {
  "k": ["N", "the most rows to choose"],
  "group-by": ["COLUMN", "with --per-group or --min-per-group, the column of groups"],
  "per-group": ["N", "the most rows from each group"],
  "min-per-group": ["N", "the fewest rows from each group"],
  "cost": ["COLUMN", "with --budget, the column of costs"],
  "budget": ["B", "the most that the chosen rows may cost"],
};

/** Each of these keeps the answer from being the whole table. */
const CEILINGS = ["k", "per-group", "budget", "target"];

/** A sum of costs this close to the budget is left for the solver to judge. */
const ROUNDING = 1e-9;

/** Checks the flags that say how much to choose, which needs no table. */
export function checkAmounts(flags: Flags): void {
  const minimum = flags.number("min-per-group", "count");
  const pairs = [["group-by", minimum === undefined ? "per-group" : "min-per-group"], ["cost", "budget"]];
  for (const [a, b] of pairs) {
    if (flags.has(a) !== flags.has(b)) throw new InputError(`--${a} and --${b} go together`);
  }
  if (!minimum && !CEILINGS.some((name) => flags.has(name))) {
    throw new InputError("Say how much to choose, with --k, --per-group or --budget, or give a --target");
  }
  const capacity = flags.number("per-group", "count") ?? Infinity;
  if (minimum && minimum > capacity) {
    throw new InputError(`--min-per-group ${minimum} is above --per-group ${capacity}`);
  }
}

/** The fewest rows that hold those of `--include` and meet every group's minimum. Throws if a group rules that out. */
function fewestRows(flags: Flags, groups: readonly string[], { include, exclude }: Forced): number {
  const minimum = flags.number("min-per-group", "count") ?? 0;
  const capacity = flags.number("per-group", "count") ?? Infinity;
  const byGroup = (rows: Iterable<number>): Map<string, number[]> => groupBy(rows, (row) => groups[row]);
  const included = byGroup(include);
  const excluded = byGroup(exclude);
  let fewest = 0;
  for (const [name, { length: size }] of byGroup(groups.keys())) {
    const open = size - (excluded.get(name)?.length ?? 0);
    const held = included.get(name)?.length ?? 0;
    if (open < minimum) {
      const reason = open < size ? `--exclude leaves ${open} in` : `there ${open === 1 ? "is" : "are"} only ${open} in`;
      throw new InfeasibleError(`--min-per-group is ${minimum}, but ${reason} the group ${describe(name)}`);
    }
    if (held > capacity) {
      throw new InfeasibleError(
        `--per-group is ${capacity}, but --include names ${held} in the group ${describe(name)}`,
      );
    }
    fewest += Math.max(minimum, held);
  }
  return fewest;
}

function countLimits(flags: Flags, groups: readonly string[] | undefined, forced: Forced): SetConstraint[] {
  const k = flags.number("k", "count");
  const capacities = flags.number("per-group", "count");
  const minimums = flags.number("min-per-group", "count");
  if (k !== undefined && forced.include.length > k) {
    throw new InfeasibleError(`--k is ${k}, but --include names ${forced.include.length}`);
  }
  const fewest = groups ? fewestRows(flags, groups, forced) : 0;
  if (!minimums) {
    const inAll = k === undefined ? [] : [uniformMatroid({ k })];
    return capacities === undefined ? inAll : [...inAll, partitionMatroid({ groups, capacities })];
  }
  if (k !== undefined && fewest > k) {
    const count = new Set(groups).size;
    const included = fewest > count * minimums ? ", with the rows of --include," : "";
    throw new InfeasibleError(
      `--min-per-group ${minimums} in ${count} groups${included} takes ${fewest} rows, but --k is ${k}`,
    );
  }
  const alone = !CEILINGS.some((name) => flags.has(name));
  return [groupQuotas({ groups, minimums, capacities, k: alone ? fewest : k })];
}

function budgetLimit(budget: number, costs: readonly number[], { include }: Forced): SetConstraint {
  const limit = knapsack({ costs, budget });
  if (limit.isFeasible(include)) return limit;
  const spent = sum(include.map((row) => costs[row]));
  throw new InfeasibleError(`--budget is ${budget}, but the rows of --include cost ${spent}`);
}

/** The least that an answer with `minimum` rows from each group can cost. */
function leastCost(groups: readonly string[], minimum: number, costs: readonly number[], forced: Forced): number {
  const included = new Set(forced.include);
  const excluded = new Set(forced.exclude);
  const byGroup = groupBy(groups.keys(), (row) => groups[row]);
  return sum(Array.from(byGroup.values(), (rows) => {
    const held = rows.filter((row) => included.has(row));
    const open = rows.filter((row) => !included.has(row) && !excluded.has(row)).sort((a, b) => costs[a] - costs[b]);
    return sum([...held, ...open.slice(0, Math.max(0, minimum - held.length))].map((row) => costs[row]));
  }));
}

/** The table's `kept` columns begin with those of `--group-by` and `--cost`, where those are given. */
export function constraintOf(flags: Flags, { kept, matrix }: Table, forced: Forced): SetConstraint {
  const groups = flags.has("group-by") ? kept[0].text() : undefined;
  const budget = flags.number("budget", "non-negative");
  const parts = countLimits(flags, groups, forced);
  if (budget !== undefined) {
    const costs = kept[groups ? 1 : 0].numbers();
    parts.push(budgetLimit(budget, costs, forced));
    const minimum = flags.number("min-per-group", "count");
    const least = groups && minimum ? leastCost(groups, minimum, costs, forced) : 0;
    if (least > budget * (1 + ROUNDING)) {
      throw new InfeasibleError(`The rows for --min-per-group cost at least ${least}, but --budget is ${budget}`);
    }
  }
  if (!parts.length) return uniformMatroid({ k: matrix.rows });
  return parts.length === 1 ? parts[0] : intersection(parts);
}
