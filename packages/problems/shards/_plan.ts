// Settles what must be the same for all shards: how they are read, and how their rows are compared.
import { InputError } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { Inputs } from "../inputs/_inputs.ts";
import { joinMoments, type Moments, needsZScores, settled } from "../parts/_scales.ts";
import { sharesOf } from "../parts/_shares.ts";
import { BESIDE_K, checkAmounts, countOf, refuse } from "../select/_constraint.ts";
import { objectiveSpec, wishOf } from "../select/_objective.ts";
import { warnOfPairwiseShard } from "../select/_pairwise.ts";
import type { SelectChoices } from "../select/choices.ts";
import { defined, fileOf, type FileSpec, type PartSpec } from "../spec.ts";
import { representsRows } from "./_bounds.ts";
import { type Layout, pinned, readShard, type Shard, type ShardHost } from "./_read_shard.ts";
import type { AnswerTo, ShardJob, Survey } from "./_shard_jobs.ts";

/** The shards, and where their jobs run. */
export interface Cluster extends ShardHost {
  readonly shards: readonly Shard[];
  run(job: ShardJob): Promise<AnswerTo<ShardJob>>;
}

/** A shard that has rows. */
export interface Placed {
  readonly shard: Shard;
  /** The number of its first row among those of all shards. */
  readonly first: number;
  readonly size: number;
  readonly classes: ReadonlyMap<string, number>;
}

export interface Plan extends Pick<Table, "header" | "delimiter"> {
  readonly layout: Layout;
  readonly objective: PartSpec;
  readonly moments?: readonly Moments[];
  readonly missing: boolean;
  readonly shards: readonly Placed[];
  readonly rows: number;
  readonly k: number;
  readonly classes: readonly { readonly name: string; readonly rows: number; readonly k: number }[];
}

/** The others need every pair of rows. */
const DIVISIBLE = ["medoids", "facility-location", "log-det", "feature-based"];

export function runAll<J extends ShardJob>(cluster: Cluster, jobs: readonly J[]): Promise<AnswerTo<J>[]> {
  return Promise.all(jobs.map((job) => cluster.run(job) as Promise<AnswerTo<J>>));
}

/** The first shard with rows decides what `select` decides from a whole table. Its notes are held back. */
async function firstLook(
  choices: SelectChoices,
  cluster: Cluster,
  inputs: Inputs,
): Promise<Pick<Plan, "layout" | "objective" | "header" | "delimiter"> & { notes: string[] }> {
  const wish = wishOf(choices);
  const { path, ...given } = fileOf(choices.table);
  const { weight, stratify } = choices;
  const options = { ...wish.reading, ...given };
  for (const shard of cluster.shards) {
    const read = await readShard(shard, { options, weight, stratify }, cluster);
    if (!read) continue;
    inputs.note(read.table.summary);
    warnOfPairwiseShard(read.table, choices, inputs);
    const notes: string[] = [];
    const quiet = new Inputs({ onNote: (note) => notes.push(note), onWarning: (text) => inputs.warn(text) });
    const files = { file: { path, ...given }, table: read.table };
    const chosen = objectiveSpec({ ...choices, weight: undefined }, wish, files, quiet);
    const table = quiet.adopted(chosen.features as FileSpec) ?? read.table;
    const width = { columns: table.matrix.columns, shard: shard.name };
    const layout = { options: { ...pinned(options, table), firstIndex: table.firstIndex }, weight, stratify, width };
    const { header, delimiter } = table;
    return { layout, objective: defined({ ...chosen, features: undefined }), header, delimiter, notes };
  }
  throw new InputError("No shard has any rows");
}

function classesOf(surveys: readonly Survey[], k: number): Plan["classes"] {
  const sizes = new Map<string, number>();
  for (const [name, rows] of surveys.flatMap(({ classes }) => classes)) sizes.set(name, (sizes.get(name) ?? 0) + rows);
  if (k < sizes.size) throw new InputError(`With shards, --k must be at least ${sizes.size}, found ${k}`);
  const shares = sharesOf(k, [...sizes.values()]);
  return Array.from(sizes, ([name, rows], c) => ({ name, rows, k: shares[c] }));
}

export async function planShards(choices: SelectChoices, cluster: Cluster, inputs: Inputs): Promise<Plan> {
  refuse(choices, [...BESIDE_K, "radius", "outliers", "include", "exclude"], "shards");
  checkAmounts(choices);
  if (choices.objective && !DIVISIBLE.includes(choices.objective)) {
    throw new InputError(`${choices.objective} does not go with shards; use ${DIVISIBLE.join(", ")}`);
  }
  const { notes, ...look } = await firstLook(choices, cluster, inputs);
  const { layout } = look;
  const surveys = await runAll(cluster, cluster.shards.map((shard) => ({ pass: "survey" as const, shard, layout })));
  for (const warning of surveys.flatMap(({ warnings }) => warnings)) inputs.warn(warning);

  const missing = surveys.some((survey) => survey.missing);
  const open = missing && !choices.metric && !["mixed", "great-circle"].includes(look.objective.metric as string);
  const rescale = look.objective.metric === "euclidean" ? false : undefined;
  const objective = open ? defined({ type: "medoids", metric: "mixed", rescale }) : look.objective;
  const scaled = rescale === false ? "" : " on z-scores";
  if (open) inputs.note(`Chose medoids by Euclidean distance${scaled}, since some cells are missing`);
  // The counts of missing cells are those of one shard.
  else for (const note of notes) inputs.note(note.replace(/; left out: [^;]*/, ""));

  const shards: Placed[] = [];
  let rows = 0;
  for (const [s, { size, classes }] of surveys.entries()) {
    if (size) shards.push({ shard: cluster.shards[s], first: rows, size, classes: new Map(classes) });
    rows += size;
  }
  const moments = surveys.filter(({ size }) => size).map((survey) => survey.moments)
    .reduce((all, some) => all.map((column, c) => joinMoments(column, some[c])));
  const classes = classesOf(surveys, countOf(choices, rows)!);
  inputs.note(`${rows} rows in ${shards.length} shards`);
  return {
    ...look,
    objective: settled(objective, moments),
    moments: needsZScores(objective) ? moments : undefined,
    missing,
    shards,
    rows,
    classes,
    k: sum(classes.map(({ k }) => k)),
  };
}

/** The merge gets this many candidates for each row of the answer. */
const CANDIDATES_PER_ROW = 3;
/** Where candidates also stand in for all rows, fewer than this would show the table too coarsely. */
const LEAST_CANDIDATES = 2000;
/** Each shard offers a whole answer, as in GreeDi, while that makes no more candidates than this. */
const MOST_FOR_WHOLE_ANSWERS = 20_000;

/** How many candidates a shard offers of each class that it has. */
export function candidateCounts(plan: Plan, { classes }: Placed, least: number = LEAST_CANDIDATES): [string, number][] {
  const wholeAnswers = plan.shards.length * plan.k <= MOST_FOR_WHOLE_ANSWERS;
  return plan.classes.filter(({ name }) => classes.has(name)).map(({ name, rows, k }) => {
    const own = classes.get(name)!;
    const detail = representsRows(plan.objective) ? least * own / plan.rows : 0;
    const wanted = Math.max(CANDIDATES_PER_ROW * k * own / rows, detail, wholeAnswers ? k : 0);
    return [name, Math.min(own, Math.ceil(wanted))];
  });
}
