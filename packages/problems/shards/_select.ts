// GreeDi: each shard offers candidates, one run chooses among them all, and a last pass measures that answer on every row.
import { sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import type { RowAssignment } from "@submax/oracles";
import { groupBy } from "../_helpers.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import { type DenseRows, joinRows, objectiveOn, pickRows, weightsOf } from "../parts/_rows.ts";
import { added, chooseWithin, type Settings, stopOf } from "../parts/_within.ts";
import type { SelectChoices } from "../select/choices.ts";
import { joinedAssignment } from "./_assignment.ts";
import { boundByGains, lossFloor, representsRows, type ShardProof, stretchOf, wholeFloor } from "./_bounds.ts";
import { candidateCounts, type Cluster, type Placed, type Plan, planShards, runAll } from "./_plan.ts";
import type { PickJob, Picks, Valued, ValueJob } from "./_shard_jobs.ts";

export interface ShardedOptions extends Omit<PickJob["settings"], "maxSeconds"> {
  /** What is left of a limit on time. */
  secondsLeft?(): number | undefined;
  readonly wanted?: ValueJob["wanted"];
  /** In place of the usual least number of candidates, so that a small table need not be merged whole. */
  readonly leastCandidates?: number;
}

export interface ShardedAnswer {
  /** Rows are numbered through all shards. */
  readonly result: SetResult;
  /** By row number. Unless all were wanted, only the chosen rows have theirs. */
  readonly labels?: string[];
  /** It has the cells of the chosen rows alone, if they were wanted. */
  readonly table: Pick<Table, "header" | "delimiter" | "cells">;
  readonly assignment?: RowAssignment;
  readonly shards: { readonly name: string; readonly first: number; readonly rows: number }[];
}

/** The candidates of one class, from all shards. */
interface Pool {
  readonly name: string;
  readonly k: number;
  readonly rows: DenseRows;
  /** The row number of each. */
  readonly members: number[];
  /** True when they are all the rows of the class. */
  readonly whole: boolean;
  readonly picks: readonly (Picks & ShardProof)[];
}

/** The shares of the time and the queries that are left. The last pass needs time too, but no queries. */
const FOR_SHARDS = { seconds: 0.4, queries: 0.5 };
const SECONDS_FOR_MERGE = 0.5;
/** A warning about a run's own value, which the last pass replaces by an exact one. */
const ESTIMATED = /^The value is estimated/;

function jobFor(
  { layout, objective, moments }: Plan,
  { shard, size }: Placed,
): Omit<PickJob, "pass" | "counts" | "settings"> {
  return { shard, layout, objective, moments, size };
}

async function gather(plan: Plan, cluster: Cluster, options: ShardedOptions): Promise<Pool[]> {
  const { seed, algorithm, maxQueries } = options;
  const seconds = options.secondsLeft?.();
  const jobs = plan.shards.map((placed): PickJob => {
    const share = placed.size / plan.rows;
    const settings = {
      seed,
      algorithm,
      maxSeconds: seconds && FOR_SHARDS.seconds * share * seconds,
      maxQueries: maxQueries && Math.floor(FOR_SHARDS.queries * share * maxQueries),
    };
    return {
      ...jobFor(plan, placed),
      pass: "pick",
      counts: candidateCounts(plan, placed, options.leastCandidates),
      settings,
    };
  });
  const all = (await runAll(cluster, jobs)).flatMap((answer, s) =>
    answer.map((picks, c) => ({ ...picks, placed: plan.shards[s], allowed: jobs[s].counts[c][1] }))
  );
  const byName = groupBy(all, ({ name }) => name);
  return plan.classes.map(({ name, rows, k }) => {
    const own = byName.get(name)!;
    const members = own.flatMap(({ places, placed }) => places.map((place) => placed.first + place));
    const picks = own.map((one) => ({ ...one, tookEnough: one.allowed >= k }));
    return { name, k, rows: joinRows(own.map((one) => one.rows)), members, whole: members.length === rows, picks };
  });
}

/** The merge's result as one for the whole class: its value is that on all rows, and its bound holds for all rows. */
function forAllRows(plan: Plan, pool: Pool, merge: SetResult, valued: readonly Valued["classes"][number][]): SetResult {
  const { objective, missing } = plan;
  const warnings = [...pool.picks, merge].flatMap((run) => run.warnings).filter((text) => !ESTIMATED.test(text));
  const queries = sum([...pool.picks, merge].map((run) => run.queries));
  if (pool.whole && !merge.standardError) return { ...merge, queries };
  const stopReason = stopOf([...pool.picks, merge, { stopReason: "completed" }]);
  const common = { ...merge, queries, warnings, stopReason, assumes: [], confidence: undefined };
  if (!representsRows(objective)) {
    const full = merge.selected.length === pool.k;
    const gains = valued.flatMap((shard) => shard.gains);
    return { ...common, upperBound: full ? boundByGains(merge.value, gains, pool.k) : null };
  }
  const weight = sum(weightsOf(pool.rows));
  const { least, risk } = wholeFloor(objective, stretchOf(objective, missing), pool.picks, lossFloor(merge, weight));
  const total = sum(valued.map((shard) => shard.total));
  const measured = { ...common, gains: undefined, standardError: undefined, confidence: 1 - risk };
  if (merge.distance === undefined) return { ...measured, value: total, upperBound: Math.max(total, weight - least) };
  const constant = merge.value + merge.distance;
  const distanceBound = Math.min(total, least);
  return { ...measured, value: constant - total, upperBound: constant - distanceBound, distance: total, distanceBound };
}

/** What `select` does, with one shard in memory at a time. */
export async function selectFromShards(
  choices: SelectChoices,
  cluster: Cluster,
  inputs: Inputs,
  options: ShardedOptions = {},
): Promise<ShardedAnswer> {
  const began = performance.now();
  const { seed, algorithm, maxQueries, wanted = {} } = options;
  const plan = await planShards(choices, cluster, inputs);
  const pools = await gather(plan, cluster, options);

  inputs.note(`Choosing ${plan.k} of the shards' ${sum(pools.map(({ members }) => members.length))} candidates`);
  const spent = sum(pools.flatMap(({ picks }) => picks.map(({ queries }) => queries)));
  const seconds = options.secondsLeft?.();
  const merges = await chooseWithin(
    pools.map((pool) => ({ ...pool, open: () => objectiveOn(plan.objective, pool.rows, cluster.maxMemory) })),
    {
      seed,
      algorithm: algorithm as Settings["algorithm"],
      maxSeconds: seconds && SECONDS_FOR_MERGE * seconds,
      maxQueries: maxQueries && Math.max(0, maxQueries - spent),
      signal: cluster.signal,
    },
  );

  const numbers = pools.flatMap(({ members }, c) => merges[c].selected.map((i) => members[i]));
  const chosen = pools.map((
    { name, rows },
    c,
  ): [string, DenseRows] => [name, pickRows({ ...rows, weights: undefined, labels: undefined }, merges[c].selected)]);
  const jobs = plan.shards.map((placed): ValueJob => {
    const own = numbers.map((row) => row - placed.first).filter((row) => row >= 0 && row < placed.size);
    return { ...jobFor(plan, placed), pass: "value", chosen, own, wanted };
  });
  const valued = await runAll(cluster, jobs);
  const results = pools.map((pool, c) => forAllRows(plan, pool, merges[c], valued.map(({ classes }) => classes[c])));
  const result = { ...added(pools, results), seconds: (performance.now() - began) / 1000 };

  const labels: string[] = [];
  const cells = new Map<number, string[]>();
  for (const [c, { members, rows }] of pools.entries()) {
    for (const i of rows.labels ? merges[c].selected : []) labels[members[i]] = rows.labels![i];
  }
  for (const [s, { first }] of plan.shards.entries()) {
    for (const [row, label] of valued[s].labels?.entries() ?? []) labels[first + row] = label;
    for (const [place, line] of valued[s].cells?.entries() ?? []) cells.set(first + jobs[s].own[place], line);
  }
  return {
    result: { ...result, stages: ["shards", ...result.stages] },
    labels: labels.length ? labels : undefined,
    table: { header: plan.header, delimiter: plan.delimiter, cells: (rows) => rows.map((row) => cells.get(row)!) },
    assignment: wanted.assignment ? joinedAssignment(plan, valued, numbers, result.selected) : undefined,
    shards: plan.shards.map(({ shard, first, size }) => ({ name: shard.name, first, rows: size })),
  };
}
