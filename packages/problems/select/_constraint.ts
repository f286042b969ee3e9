import { InfeasibleError, InputError } from "@submax/core";
import { checkNumber, describe, sum } from "@submax/core/internal";
import { groupBy } from "../_helpers.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import { fileOf, type PartSpec } from "../spec.ts";
import type { Forced } from "./_named_rows.ts";
import type { SelectChoices } from "./choices.ts";

/** A sum of costs this close to the budget is left for the solver to judge. */
const ROUNDING = 1e-9;

/** The choices that cannot be divided among parts of the table, as k can. */
export const BESIDE_K = [
  ...["groupBy", "perGroup", "minPerGroup", "cost", "budget", "target", "targetDistance", "candidates"],
  ...["existing", "query", "relevance", "diversity", "kernel", "neighbours", "distances", "squared"],
] as (keyof SelectChoices)[];

/** Throws if any of these choices is made. */
export function refuse(choices: SelectChoices, names: readonly (keyof SelectChoices)[], beside: string): void {
  const given = names.find((name) => choices[name] !== false && [choices[name] ?? []].flat().length);
  if (given) throw new InputError(`--${given.replace(/[A-Z]/g, "-$&").toLowerCase()} does not go with ${beside}`);
}

/** The most rows to choose, of so many. */
export function countOf({ k, share }: SelectChoices, rows: number): number | undefined {
  return share === undefined ? k : share && Math.max(1, Math.round(share * rows));
}

/** Whether anything keeps the answer from being the whole table. */
function hasCeiling({ k, share, perGroup, budget, target, targetDistance, radius }: SelectChoices): boolean {
  return (k ?? share ?? perGroup ?? budget ?? target ?? targetDistance ?? radius) !== undefined;
}

/** Checks the choices that say how much to choose, which needs no table. */
export function checkAmounts(choices: SelectChoices): void {
  const { k, share, groupBy, perGroup, minPerGroup, cost, budget } = choices;
  if (share !== undefined) checkNumber("share", share, "probability");
  if (share !== undefined && k !== undefined) throw new InputError("Give either k or share, and not both");
  if (choices.stratify !== undefined) {
    refuse(choices, BESIDE_K, "--stratify");
    if ((k ?? share) === undefined) throw new InputError("--stratify divides --k among the classes, so give that too");
  }
  if ((groupBy === undefined) !== ((minPerGroup ?? perGroup) === undefined)) {
    throw new InputError(`--group-by and --${minPerGroup === undefined ? "" : "min-"}per-group go together`);
  }
  const seeksLeastCost = (choices.target ?? choices.targetDistance ?? choices.radius) !== undefined;
  if (cost === undefined ? budget !== undefined : budget === undefined && !seeksLeastCost) {
    throw new InputError("--cost and --budget go together");
  }
  if (!minPerGroup && !hasCeiling(choices)) {
    throw new InputError(
      "Say how much to choose, with --k, --per-group or --budget, or give a --target, a --target-distance or a --radius",
    );
  }
  if (minPerGroup && minPerGroup > (perGroup ?? Infinity)) {
    throw new InputError(`--min-per-group ${minPerGroup} is above --per-group ${perGroup}`);
  }
}

/** The fewest rows that hold those of `--include` and meet every group's minimum. Throws if a group rules that out. */
function fewestRows(choices: SelectChoices, groups: readonly string[], { include, exclude }: Forced): number {
  const { minPerGroup: minimum = 0, perGroup: capacity = Infinity } = choices;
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

/** Says in the user's own terms why no answer is feasible, where that is plain to see. */
export function constraintSpec(choices: SelectChoices, forced: Forced, inputs: Inputs): PartSpec {
  const { k, perGroup: capacities, minPerGroup: minimums } = choices;
  const { path } = fileOf(choices.candidates ?? choices.table);
  const groups = { path, column: choices.groupBy };
  const costs = { path, column: choices.cost };
  const prices = inputs.kept(costs)?.numbers();
  // Without a budget, costs only say what is to be least.
  const budget = choices.budget ?? (prices && Math.ceil(sum(prices)));
  const names = inputs.kept(groups)?.text() ?? [];
  if (k !== undefined && forced.include.length > k) {
    throw new InfeasibleError(`--k is ${k}, but --include names ${forced.include.length}`);
  }
  const fewest = fewestRows(choices, names, forced);
  if (minimums && k !== undefined && fewest > k) {
    const count = new Set(names).size;
    const included = fewest > count * minimums ? ", with the rows of --include," : "";
    const taken = `--min-per-group ${minimums} in ${count} groups${included} takes ${fewest} rows`;
    throw new InfeasibleError(`${taken}, but --k is ${k}`);
  }
  if (prices && budget !== undefined && (minimums || forced.include.length)) {
    const most = budget * (1 + ROUNDING);
    const spent = sum(forced.include.map((row) => prices[row]));
    if (spent > most) throw new InfeasibleError(`--budget is ${budget}, but the rows of --include cost ${spent}`);
    const least = minimums ? leastCost(names, minimums, prices, forced) : 0;
    if (least > most) {
      throw new InfeasibleError(`The rows for --min-per-group cost at least ${least}, but --budget is ${budget}`);
    }
  }

  const parts: PartSpec[] = [];
  if (minimums) parts.push({ type: "quotas", groups, minimums, capacities, k: hasCeiling(choices) ? k : fewest });
  if (!minimums && k !== undefined) parts.push({ type: "cardinality", k });
  if (!minimums && capacities !== undefined) parts.push({ type: "partition", groups, capacities });
  if (budget !== undefined) parts.push({ type: "knapsack", costs, budget });
  return parts.length > 1 ? { type: "intersection", constraints: parts } : parts[0] ?? { type: "box" };
}
