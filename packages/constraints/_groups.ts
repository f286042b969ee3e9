import { InputError } from "@submax/core";
import { checkList, checkNumber, describe, type NumberKind, sortIds, sum, toVector } from "@submax/core/internal";

/** Disjoint groups and their limits. Give either `sizes` or `groups`. */
export interface GroupOptions {
  /** The sizes of consecutive blocks of elements. */
  readonly sizes?: ArrayLike<number>;
  /** A label for each element. */
  readonly groups?: ArrayLike<number | string>;
  /**
   * One limit for all groups, a limit for each label, or a list. A list follows `sizes`, or the labels in ascending
   * order (as numbers when all are numbers). Labels that are all positions in the list index it directly.
   */
  readonly capacities: number | ArrayLike<number> | Readonly<Record<string, number>>;
}

export interface Groups {
  readonly names: readonly string[];
  readonly groupOf: Int32Array;
  readonly members: number[][];
  readonly capacities: Float64Array;
}

const MAX_ELEMENTS = 1e8;

function isList(capacities: GroupOptions["capacities"]): capacities is ArrayLike<number> {
  return Array.isArray(capacities) || ArrayBuffer.isView(capacities);
}

function orderedLabels(labels: string[], capacities: GroupOptions["capacities"]): string[] {
  const distinct = [...new Set(labels)];
  // This reading lets a list name a group that happens to be empty.
  if (isList(capacities) && distinct.every((label) => /^(0|[1-9]\d*)$/.test(label) && +label < capacities.length)) {
    return Array.from(capacities, (_, position) => `${position}`);
  }
  return sortIds(distinct);
}

function assign({ sizes, groups, capacities }: GroupOptions): { names: string[]; groupOf: Int32Array } {
  if ((sizes === undefined) === (groups === undefined)) throw new InputError("Give exactly one of sizes and groups");
  if (sizes !== undefined) {
    const lengths = toVector("sizes", sizes, checkList("sizes", sizes).length, "count");
    if (sum(lengths) > MAX_ELEMENTS) {
      throw new InputError(`sizes sum to ${sum(lengths)}, over the limit of ${MAX_ELEMENTS}`);
    }
    const groupOf = new Int32Array(sum(lengths));
    let start = 0;
    lengths.forEach((length, group) => groupOf.fill(group, start, start += length));
    return { names: Array.from(lengths, (_, group) => `${group}`), groupOf };
  }
  const labels = Array.from(checkList("groups", groups!), (label, i) => {
    if (typeof label === "string" || Number.isFinite(label)) return `${label}`;
    throw new InputError(`groups[${i}] must be a number or a string, found ${describe(label)}`);
  });
  const names = orderedLabels(labels, capacities);
  const position = new Map(names.map((name, group) => [name, group]));
  return { names, groupOf: Int32Array.from(labels, (label) => position.get(label)!) };
}

/** A number for each group. `field` names the option in errors. */
export function limitsOf(
  field: string,
  given: GroupOptions["capacities"],
  names: readonly string[],
  kind: NumberKind,
): Float64Array {
  return typeof given !== "object" || given === null || isList(given)
    ? toVector(field, given, names.length, kind)
    : Float64Array.from(names, (name) => checkNumber(`${field}[${describe(name)}]`, given[name], kind));
}

export function readGroups(options: GroupOptions, kind: NumberKind, field = "capacities"): Groups {
  const { names, groupOf } = assign(options);
  const members = names.map((): number[] => []);
  groupOf.forEach((group, element) => members[group].push(element));
  return { names, groupOf, members, capacities: limitsOf(field, options.capacities, names, kind) };
}
