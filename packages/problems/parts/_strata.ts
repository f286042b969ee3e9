// A problem's `stratify`: each class gets its share of k, and rows are compared within their class.
import { partitionMatroid } from "@submax/constraints";
import { InfeasibleError, InputError, type SetFunction } from "@submax/core";
import { sum, unpacked } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import type { MaximizeOptions, SetResult } from "@submax/optimizers";
import type { Inputs, VectorSpec } from "../inputs/_inputs.ts";
import type { Metric } from "../inputs/_table_features.ts";
import { EXTREME_DISTANCES } from "../kinds/_by_distance.ts";
import { readFeatures } from "../kinds/_compared_rows.ts";
import { objectiveKind, SELECTABLE } from "../kinds/_objectives.ts";
import type { Built, FileSpec, PartSpec, ProblemSpec, Siting } from "../spec.ts";
import { directSum, type Term } from "./_direct_sum.ts";
import { byClass, objectiveOn, pickRows, type Rows } from "./_rows.ts";
import { inZScores, momentsOf, needsZScores, settled } from "./_scales.ts";
import { sharesOf } from "./_shares.ts";
import { added, chooseWithin, type Part } from "./_within.ts";

/** The fields of a problem that mean the same for each class as for the whole. */
const DIVISIBLE = [
  ...["$schema", "objective", "constraint", "stratify", "include", "exclude", "labels", "algorithm", "options"],
  ...["maxQueries", "maxSeconds", "gap", "seed", "width"],
];
/** The fields of an objective that speak of rows with no class, or that scale by all rows. */
const ACROSS_CLASSES = ["existing", "query", "relevance", "represent", "candidates", "kernel", "distances", "graph"];

function goesByDistance({ type }: PartSpec): boolean {
  return !!objectiveKind(type).select?.takes.includes("metric");
}

function checkStratified(spec: ProblemSpec): void {
  const { objective, constraint } = spec;
  const given = (fields: object): string[] =>
    Object.entries(fields).flatMap(([name, value]) => value === undefined ? [] : name);
  const stray = given(spec).find((field) => !DIVISIBLE.includes(field)) ??
    given(objective).find((field) => ACROSS_CLASSES.includes(field));
  if (stray) throw new InputError(`stratify does not go with ${stray}`);
  if (objective.metric && !goesByDistance(objective)) {
    throw new InputError("With stratify, metric needs medoids or another objective that goes by distance");
  }
  if (!SELECTABLE.includes(objective.type) || !objective.features || Array.isArray(objective.features)) {
    throw new InputError(`stratify needs features from a file, under one of the objectives ${SELECTABLE.join(", ")}`);
  }
  if (constraint.type !== "cardinality" || constraint.exact || !Number.isInteger(constraint.k)) {
    throw new InputError(
      'stratify divides k among the classes, so the constraint must be just { "type": "cardinality", "k": N }',
    );
  }
}

/** The sum of the objective over the classes. */
export async function buildStrata(spec: ProblemSpec, inputs: Inputs): Promise<Built> {
  checkStratified(spec);
  const { objective: given, stratify } = spec;
  const metric = given.metric as Metric | undefined;
  const { table, elements } = await readFeatures(given.features as FileSpec, inputs, metric);
  const amounts = await inputs.amounts(given.weights as VectorSpec | number | undefined, elements);
  const classes = (await inputs.column(stratify!, elements, "class")).text();
  const weights = typeof amounts === "number" ? classes.map(() => amounts) : amounts;
  const read: Rows = { ...table as Table, classes, weights };
  for (const [name, { length }] of Object.entries({ stratify: classes, weights: weights ?? classes })) {
    if (length !== read.matrix.rows) throw new InputError(`${name} has ${length} values for ${read.matrix.rows} rows`);
  }
  const moments = momentsOf(read.bits && given.similarity === "rbf" ? unpacked(read.bits) : read.matrix);
  const rows = needsZScores(given) ? inZScores({ ...read, matrix: inputs.dense(read.matrix) }, moments) : read;
  const strata = Array.from(byClass(rows).values(), (members) => {
    const own = pickRows(rows, members);
    return { members, open: () => objectiveOn(settled(given, moments), own, inputs.maxMemory) };
  });
  const terms: Term[] = [];
  for (const { members, open } of strata) terms.push({ members, objective: await open() });
  const measure = metric ?? (goesByDistance(given) ? undefined : given.similarity as string ?? "cosine");
  const { type, radius, outliers } = given as Pick<Siting, "type" | "radius" | "outliers">;
  const served = { table, labels: elements.labels, weighted: !!weights };
  const siting = goesByDistance(given) ? { type, radius, outliers, served } : undefined;
  return { objective: directSum(terms), elements, table, measure, strata, siting };
}

/** The classes, each with its share of k. */
function withShares({ strata }: Built, k: number, forced: Pick<MaximizeOptions, "include" | "exclude">): Part[] {
  const counts = (rows: readonly number[] = []): number[] => {
    const named = new Set(rows);
    return strata!.map(({ members }) => members.filter((row) => named.has(row)).length);
  };
  const sizes = strata!.map(({ members }) => members.length);
  const held = counts(forced.include);
  const barred = counts(forced.exclude);
  if (sum(held) > k) throw new InfeasibleError(`k is ${k}, but include names ${sum(held)}`);
  const outside = [...forced.include ?? [], ...forced.exclude ?? []].find((row) => row >= sum(sizes));
  if (outside !== undefined) throw new InputError(`There is no row ${outside} to include or exclude`);
  const shares = sharesOf(k, sizes, held, sizes.map((size, c) => Math.max(held[c], size - barred[c])));
  return strata!.map((stratum, c) => ({ ...stratum, k: shares[c] }));
}

/** The classes' shares as a constraint, with which any solver can take the problem. */
export function sharesConstraint(
  built: Built,
  k: number,
  forced: Pick<MaximizeOptions, "include" | "exclude">,
  inputs: Inputs,
): MaximizeOptions["constraint"] {
  const parts = withShares(built, k, forced);
  const empty = parts.filter((part) => !part.k).length;
  if (empty) inputs.warn(`${empty} of the ${parts.length} classes get no row, so their rows are not represented`);
  const groups = new Array<number>(built.objective.dimension);
  for (const [c, { members }] of parts.entries()) for (const row of members) groups[row] = c;
  return partitionMatroid({ groups, capacities: parts.map((part) => part.k) });
}

function farthestClass(results: readonly SetResult[]): Partial<SetResult> {
  if (results.some(({ distance }) => distance === undefined)) return {};
  return {
    distance: results.reduce((most, { distance }) => Math.max(most, distance!), 0),
    distanceBound: results.reduce((most, { distanceBound = 0 }) => Math.max(most, distanceBound), 0),
    gains: undefined,
  };
}

function closestClass(results: readonly SetResult[]): Partial<SetResult> {
  const paired = results.filter(({ selected }) => selected.length > 1);
  if (!paired.length) return {};
  const bound = paired.reduce((least, { upperBound }) => Math.min(least, upperBound ?? Infinity), Infinity);
  return {
    value: paired.reduce((least, { value }) => Math.min(least, value), Infinity),
    upperBound: bound < Infinity ? bound : null,
    gains: undefined,
  };
}

/** The figures that are those of one class, and no sum. */
const OF_WORST_CLASS: Record<string, typeof farthestClass | undefined> = {
  "k-center": farthestClass,
  "max-min": closestClass,
};

/** Solves a stratified problem a class at a time, which is far faster than `maximize` on the whole. */
export async function maximizeStrata(built: Built, k: number, problem: MaximizeOptions): Promise<SetResult> {
  const parts = withShares(built, k, problem);
  const results = await chooseWithin(parts, problem as MaximizeOptions<SetFunction>);
  return { ...added(parts, results), ...OF_WORST_CLASS[built.siting?.type ?? ""]?.(results) };
}

/** One search can take a stratified problem only as a sum of submodular functions. */
export function checkOneSearch({ stratify, objective: { type } }: ProblemSpec): void {
  if (stratify === undefined || !EXTREME_DISTANCES.some((entry) => entry.type === type)) return;
  throw new InputError(`stratify with ${type} needs a search for each class, as the submax command makes`);
}
