import { InfeasibleError, InputError, type Matroid, type Polytope, type SetSystem, type Tracker } from "@submax/core";
import { checkNumber, countRow, describe, range, rowSystem, sum, support, takeInOrder } from "@submax/core/internal";
import { DisjointBudgets } from "./_disjoint_budgets.ts";
import { reversed } from "./_filled.ts";
import { type GroupOptions, type Groups, limitsOf, readGroups } from "./_groups.ts";
import { tracked } from "./_tracked.ts";
import { intersection } from "./intersection.ts";

/** Options for {@linkcode groupQuotas}. Give either `sizes` or `groups`. */
export interface GroupQuotasOptions extends Omit<GroupOptions, "capacities"> {
  /** The fewest elements from each group, in any of the forms of `capacities`. */
  readonly minimums: GroupOptions["capacities"];
  /** The most elements from each group. The default is no limit. */
  readonly capacities?: GroupOptions["capacities"];
  /** The most elements in all. The default is no limit. */
  readonly k?: number;
}

interface Quotas extends Groups {
  readonly minimums: Float64Array;
  /** The places that are left once every group has its minimum. */
  readonly spare: number;
}

function readQuotas(options: GroupQuotasOptions): Quotas {
  const groups = readGroups({ ...options, capacities: options.minimums }, "count", "minimums");
  const { names, members, groupOf, capacities: minimums } = groups;
  const capacities = limitsOf("capacities", options.capacities ?? groupOf.length, names, "count");
  for (const [g, minimum] of minimums.entries()) {
    const group = `The group ${describe(names[g])}`;
    if (minimum > members[g].length) {
      throw new InfeasibleError(`${group} has only ${members[g].length} of the ${minimum} that its minimum asks for`);
    }
    if (minimum > capacities[g]) {
      throw new InputError(`${group} has a minimum of ${minimum}, above its capacity of ${capacities[g]}`);
    }
  }
  const k = checkNumber("k", options.k ?? groupOf.length, "count");
  const reserved = sum(minimums);
  if (reserved > k) {
    throw new InfeasibleError(`The minimums of the ${names.length} groups add up to ${reserved}, but k is ${k}`);
  }
  return { ...groups, capacities, minimums, spare: k - reserved };
}

function quotaTracker({ groupOf, minimums, capacities, spare }: Quotas): Tracker {
  const counts = new Int32Array(minimums.length);
  let left = spare;
  const fits = (g: number, places: number): boolean =>
    counts[g] < minimums[g] || (places > 0 && counts[g] < capacities[g]);
  return {
    canAdd: (element) => fits(groupOf[element], left),
    canSwap(member, element): boolean {
      const g = groupOf[member];
      return g === groupOf[element] || fits(groupOf[element], counts[g] > minimums[g] ? left + 1 : left);
    },
    add(element): void {
      const g = groupOf[element];
      if (counts[g] >= minimums[g]) left--;
      counts[g]++;
    },
    remove(element): void {
      const g = groupOf[element];
      counts[g]--;
      if (counts[g] >= minimums[g]) left++;
    },
  };
}

/**
 * The sets that can still be completed to meet every minimum. They form a matroid, whose largest sets all meet them
 * (El Halabi et al., Fairness in Streaming Submodular Maximization, 2020).
 */
function completable(quotas: Quotas): Matroid {
  const { groupOf, members, minimums, capacities, spare } = quotas;
  const dimension = groupOf.length;
  const matroid = tracked(dimension, () => quotaTracker(quotas));
  function polytope(): Polytope {
    const rows = members.map((group, g) => countRow(group, Math.min(capacities[g], minimums[g] + spare)));
    const eachAlone = new DisjointBudgets(rows, new Float64Array(dimension).fill(1));
    return {
      dimension,
      matroid,
      // Greedy takes only from the best of each group, so the others need no sorting.
      maximizeLinear(direction, out): void {
        eachAlone.maximizeLinear(direction, out);
        const contenders = support(out).sort((a, b) => direction[b] - direction[a]);
        out.fill(0);
        for (const element of takeInOrder(quotaTracker(quotas), contenders)) out[element] = 1;
      },
    };
  }
  return { ...matroid, polytope };
}

/**
 * The sets with at least a minimum from each group, and within each group's capacity and `k` in all. It is solved
 * about as fast as `k` alone, which the same minimums written as a `linearConstraint` are not.
 *
 * @example
 * ```ts
 * import { groupQuotas } from "@submax/constraints";
 * import assert from "node:assert/strict";
 *
 * const everyTeam = groupQuotas({ groups: ["red", "red", "blue"], minimums: 1, k: 2 });
 * assert.deepEqual([[0, 2], [0, 1]].map(everyTeam.isFeasible), [true, false]);
 * ```
 *
 * @param options The groups and their limits, which are whole numbers.
 */
export function groupQuotas(options: GroupQuotasOptions): SetSystem {
  const quotas = readQuotas(options);
  const { groupOf, members, minimums, capacities, spare } = quotas;
  // The matroid has no short list of rows, so this part states the upper limits too.
  const rows = [
    countRow(range(groupOf.length), sum(minimums) + spare),
    ...members.flatMap((group, g) => capacities[g] < group.length ? [countRow(group, capacities[g])] : []),
    ...members.flatMap((group, g) => minimums[g] > 0 ? [reversed(countRow(group, minimums[g]))] : []),
  ];
  const met: SetSystem = { ...rowSystem(rows, groupOf.length), trusted: true, exact: true };
  return { ...intersection([completable(quotas), met]), rows: () => rows };
}
