// The three passes over a shard. A job and its answer are plain data, and the job fixes the answer, so it may run on
// any machine, and more than once.
import { InputError, type SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import type { SetResult } from "@submax/optimizers";
import { assignRows } from "@submax/oracles";
import { byClass, type DenseRows, joinRows, objectiveOn, pickRows, weightsOf } from "../parts/_rows.ts";
import { inZScores, type Moments, momentsOf } from "../parts/_scales.ts";
import { chooseWithin, type Settings } from "../parts/_within.ts";
import type { PartSpec } from "../spec.ts";
import { type LossFloor, lossFloor, representsRows } from "./_bounds.ts";
import { type Layout, type ReadShard, readShard, type Shard, type ShardHost } from "./_read_shard.ts";

interface Job {
  readonly shard: Shard;
  readonly layout: Layout;
}

interface Measuring extends Job {
  readonly objective: PartSpec;
  /** Those of all shards, where rows are compared as z-scores. */
  readonly moments?: readonly Moments[];
  /** The rows that the survey found. */
  readonly size: number;
}

/** Counts and measures the rows. */
export interface SurveyJob extends Job {
  readonly pass: "survey";
}

export interface Survey {
  readonly size: number;
  readonly classes: [name: string, rows: number][];
  readonly moments: Moments[];
  readonly missing: boolean;
  readonly warnings: readonly string[];
}

/** Chooses candidates within each class. */
export interface PickJob extends Measuring {
  readonly pass: "pick";
  readonly counts: [name: string, candidates: number][];
  readonly settings: Pick<Settings, "seed" | "maxSeconds" | "maxQueries"> & { readonly algorithm?: string };
}

export interface Picks extends Pick<SetResult, "queries" | "stopReason" | "warnings"> {
  readonly name: string;
  /** The candidates' rows in the shard. */
  readonly places: number[];
  /** The candidates, each with the weight of the rows that it stands for. */
  readonly rows: DenseRows;
  /** What no set of so many of the shard's rows loses less than. */
  readonly floor: LossFloor;
  /** The weighted distance from the rows to their candidates. */
  readonly moved: number;
}

/** Measures the answer on the shard's rows. */
export interface ValueJob extends Measuring {
  readonly pass: "value";
  readonly chosen: [name: string, rows: DenseRows][];
  /** The chosen rows that are the shard's own. */
  readonly own: number[];
  /** What to give besides: the cells of `own`, each row's representative, and each row's label. */
  readonly wanted: { readonly cells?: boolean; readonly assignment?: boolean; readonly labels?: boolean };
}

export interface Valued {
  /** For each class of `chosen`: the rows' total distance or similarity, or else the greatest gains that they offer. */
  readonly classes: { readonly total: number; readonly gains: number[] }[];
  readonly cells?: string[][];
  /** The place of each row's representative among all of `chosen`, or −1. */
  readonly places?: Int32Array;
  readonly distance?: Float64Array;
  readonly weights?: Float64Array;
  readonly labels?: readonly string[];
}

export type ShardJob = SurveyJob | PickJob | ValueJob;
export type AnswerTo<J extends ShardJob> = { survey: Survey; pick: Picks[]; value: Valued }[J["pass"]];

function survey(read?: ReadShard): Survey {
  if (!read) return { size: 0, classes: [], moments: [], missing: false, warnings: [] };
  const { matrix, categories = [] } = read.rows;
  return {
    size: matrix.rows,
    classes: Array.from(byClass(read.rows), ([name, members]) => [name, members.length]),
    moments: momentsOf(matrix),
    missing: matrix.data.includes(NaN) || categories.some(({ cells }) => cells.includes(null)),
    warnings: read.table.warnings ?? [],
  };
}

/** All of a shard's rows are not copied. */
function rowsOf(rows: DenseRows, members: readonly number[]): DenseRows {
  return members.length === rows.matrix.rows ? rows : pickRows(rows, members);
}

async function pick(job: PickJob, rows: DenseRows, { maxMemory, signal }: ShardHost): Promise<Picks[]> {
  const classes = byClass(rows);
  const parts = job.counts.map(([name, k]) => {
    const members = classes.get(name)!;
    // The merge decides the answer, so candidates are not worth a long search.
    const open = async () => ({
      ...await objectiveOn(job.objective, rowsOf(rows, members), maxMemory),
      interactive: true,
    });
    return { name, members, k, open };
  });
  const picks: Picks[] = [];
  await chooseWithin(parts, { ...job.settings as Settings, signal }, (result, objective) => {
    const { name, members } = parts[picks.length];
    const { queries, stopReason, warnings } = result;
    // Rows that add nothing may have been passed over, and yet the merge needs a row.
    const selected = result.selected.length ? result.selected : [0];
    const places = selected.map((i) => members[i]);
    const assignment = representsRows(job.objective) ? assignRows(objective, selected) : undefined;
    const weights = members.map((row) => rows.weights?.[row] ?? 1);
    const moved = sum(assignment?.distance?.map((apart, i) => weights[i] * apart || 0) ?? []);
    const candidates = { ...pickRows(rows, places), weights: assignment?.totals ?? assignment?.counts };
    picks.push({
      name,
      places,
      rows: candidates,
      floor: lossFloor(result, sum(weights)),
      moved,
      queries,
      stopReason,
      warnings,
    });
  });
  return picks;
}

/** What the chosen rows add to facility location by standing for themselves. A row of zeros has no cosine. */
function selfSimilarity({ similarity = "cosine" }: PartSpec, { matrix: { rows, columns, data } }: DenseRows): number {
  if (similarity !== "cosine") return rows;
  return range(rows).filter((i) => data.subarray(i * columns, (i + 1) * columns).some((cell) => cell ** 2 > 0)).length;
}

function greatestGains(objective: SetFunction, chosen: number, others: readonly number[]): number[] {
  const state = objective.incremental!();
  for (const i of range(chosen)) state.add(i);
  return others.map((i) => state.gain(i)).sort((a, b) => b - a).slice(0, chosen);
}

async function value(job: ValueJob, rows: DenseRows, read: ReadShard, { maxMemory }: ShardHost): Promise<Valued> {
  const { objective: spec, wanted, size } = job;
  const classes = byClass(rows);
  const own = new Set(job.own);
  const places = new Int32Array(size).fill(-1);
  const distance = new Float64Array(size).fill(NaN);
  const found: Valued["classes"] = [];
  let earlier = 0;
  for (const [name, chosen] of job.chosen) {
    const members = classes.get(name) ?? [];
    const count = chosen.matrix.rows;
    const set = range(count);
    earlier += count;
    if (!members.length) {
      found.push({ total: 0, gains: [] });
      continue;
    }
    const both = joinRows([chosen, { ...rowsOf(rows, members), labels: undefined }]);
    const objective = await objectiveOn(spec, both, maxMemory);
    if (representsRows(spec)) {
      found.push({
        total: objective.distance?.(set) ?? objective.value(set) - selfSimilarity(spec, chosen),
        gains: [],
      });
    } else {
      const others = members.flatMap((row, i) => own.has(row) ? [] : count + i);
      found.push({ total: 0, gains: greatestGains(objective, count, others) });
    }
    if (!wanted.assignment) continue;
    // feature-based compares no rows, so they are assigned by cosine.
    const compared = objective.represent
      ? objective
      : await objectiveOn({ type: "facility-location" }, both, maxMemory);
    const nearest = compared.represent!(set);
    for (const [i, row] of members.entries()) {
      const place = nearest.representative[count + i];
      places[row] = place < 0 ? -1 : earlier - count + place;
      distance[row] = nearest.distance![count + i];
    }
  }
  return {
    classes: found,
    ...wanted.cells && { cells: read.table.cells(job.own.map((row) => read.offset + row)) },
    ...wanted.assignment && { places, distance, weights: rows.weights && Float64Array.from(weightsOf(rows)) },
    ...wanted.labels && { labels: rows.labels },
  };
}

export async function runShardJob(job: ShardJob, host: ShardHost): Promise<AnswerTo<ShardJob>> {
  const read = await readShard(job.shard, job.layout, host);
  if (job.pass === "survey") return survey(read);
  if (read?.rows.matrix.rows !== job.size) throw new InputError(`${job.shard.name} has changed since the run began`);
  const rows = job.moments ? inZScores(read.rows, job.moments) : read.rows;
  try {
    return job.pass === "pick" ? await pick(job, rows, host) : await value(job, rows, read, host);
  } catch (error) {
    if (error instanceof InputError) error.message = `${job.shard.name}: ${error.message}`;
    throw error;
  }
}
