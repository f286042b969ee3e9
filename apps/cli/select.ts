import { uniformMatroid } from "@submax/constraints";
import { InputError, type SetFunction } from "@submax/core";
import { FormatError, type Table, type TableOptions, unpackedSize } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import { logDet } from "@submax/oracles";
import type { SelectChoices } from "@submax/problems";
import { METRICS, objectiveOf, problemAround, SELECTABLE, selectSpec } from "@submax/problems/internal";
import { basename } from "node:path";
import { chosenCsv } from "./chosen_csv.ts";
import { Flags, type FlagTable, userPath } from "./flags.ts";
import { LocalInputs } from "./local_inputs.ts";
import { checkOutputs, limitsFrom, OUTPUT_FLAGS, RUN_FLAGS, runJob, solverOf, targetsOf } from "./run.ts";
import { dataFiles } from "./shards/data_files.ts";
import { partAt } from "./shards/file_parts.ts";
import { printable, write } from "./terminal.ts";
import { documentsAmong, folderOfTexts, inOneFolder } from "./text_files.ts";

const FLAGS: FlagTable = {
  "k": ["N", "the most rows to choose, or a share of them such as 10%"],
  "stratify": ["COLUMN", "give each class of this column its share of --k, and compare rows within it"],
  "group-by": ["COLUMN", "with --per-group or --min-per-group, the column of groups"],
  "per-group": ["N", "the most rows from each group"],
  "min-per-group": ["N", "the fewest rows from each group"],
  "cost": ["COLUMN", "with --budget, a target or --radius, the column of costs"],
  "budget": ["B", "the most that the chosen rows may cost"],
  "include": ["A,B,…", "rows that must be chosen, by label, or as row:N counted from 0"],
  "exclude": ["A,B,…", "rows that may not be chosen, though they are still represented"],
  "radius": ["R", "put every row within R of a chosen one; with --k or --budget, the most rows or weight"],
  "outliers": ["SHARE", "for k-center or --radius, the share of the rows that may lie farther, such as 5%"],
  "candidates": ["FILE", "the rows to choose from, where the table's are only served"],
  "out": ["FILE.csv", "write the chosen rows, best first"],
  "counts": ["", "add to --out how many rows, and how much weight, each stands for"],
  "shards": [
    "N",
    "cut each file into N shards, and hold one at a time, as is done unasked for files that do not fit together",
  ],
  "redis": ["URL", "send the shards' jobs to the workers on this server"],
  "print-problem": ["", "print the problem file that solve would take for this, and solve nothing"],
  "objective": ["NAME", `${SELECTABLE.join(", ")} (facility-location or medoids, to fit the table)`],
  "similarity": ["NAME", "cosine, rbf, euclidean, tanimoto (cosine, or tanimoto for bit strings)"],
  "gamma": ["G", "for rbf, the G of exp(−G·distance²): larger is narrower (to fit the table)"],
  "concave": ["NAME", "for feature-based: sqrt, log, saturating (sqrt)"],
  "metric": ["NAME", `for distances: ${METRICS.join(", ")} (to fit the table)`],
  "pairwise": ["KIND", "what the table holds between its own rows: distances, similarities, none (to fit the table)"],
  "kernel": ["FILE", "your own similarities of the rows, dense or sparse"],
  "neighbours": ["FILE", "with --distances, your own neighbours of each row, as FAISS's I"],
  "distances": ["FILE", "the distances to those, as FAISS's D"],
  "squared": ["", "the distances are squared, as from FAISS's L2 indexes"],
  "categories": ["A,B,…", "the columns to compare as categories, or all, or none"],
  "weight": ["COLUMN", "how much each row counts, where the chosen rows stand for the others"],
  "existing": ["FILE", "rows that are already chosen or labelled, to add to"],
  "query": ["FILE", "rows that the chosen ones should be relevant to"],
  "relevance": ["COLUMN", "in place of --query, the column of scores"],
  "better": ["lower|higher", "which of those scores are the more relevant (as the column's name tells)"],
  "diversity": ["D", "with either, from 0 for the most relevant rows to 1 for the most varied (0.5)"],
  "text": ["A,B,…", "compare the words of these columns; a folder of .txt or .md files needs no flag"],
  "packed": ["true|false", "whether each number holds several bits, as after numpy.packbits"],
  "columns": ["A,B,…", "use only these columns, by header or counted from 1"],
  "ignore": ["A,B,…", "leave these columns out"],
  "numbers": ["A,B,…", "these columns are data, though they look like ids or codes"],
  "totals": ["true|false", "whether the table ends in a row of totals or averages"],
  "label": ["COLUMN", "the column that names the rows"],
  "header": ["true|false", "whether the first row names the columns"],
  "index": ["true|false", "whether the first column holds row names"],
  "delimiter": ["D", "one character, tab, space or none"],
  "decimal": ["MARK", ". or ,"],
  "skip": ["N", "lines to pass over at the top"],
  "comment": ["MARKS", "characters that start a comment line, or none"],
  "encoding": ["NAME", "such as shift_jis"],
  "sheet": ["NAME", "the sheet of a workbook"],
  ...RUN_FLAGS,
};

/** Text in quotes, which is the user's and stays as it is, or an option that a reader's message names. */
const ADVICE = /"(?:[^"\\]|\\.)*"|\bset ([a-z]+)\b( to (?=true|false|"))?|\bwith (ignore)\b/g;

/** The files, their numbers, those joined, and what a search makes of them. */
const ROOM_FOR_SHARDS = 4;

/** How a reader ends its message about a file with no rows. */
const NO_ROWS = /(, line \d+)?: there is (no data in it|a header, but no row below it)$/;

/** Turns a reader's "set header to true" into "use --header true". */
function withFlags(message: string): string {
  return message.replace(ADVICE, (whole, option?: string, value?: string, means?: string) => {
    if (means) return `with --${means}`;
    if (!option || !Object.hasOwn(FLAGS, option)) return whole;
    return value ? `use --${option} ` : `set --${option}`;
  });
}

function tableOptions(flags: Flags): TableOptions {
  const yesOrNo = (name: string): boolean | undefined =>
    flags.has(name) ? flags.choice(name, ["true", "false"]) === "true" : undefined;
  const categories = flags.text("categories");
  return {
    ...flags.named("label", "delimiter", "comment", "encoding", "sheet"),
    columns: flags.text("columns")?.split(","),
    text: flags.text("text")?.split(","),
    packed: yesOrNo("packed"),
    pairwise: flags.choice("pairwise", ["distances", "similarities", "none"]),
    ignore: flags.text("ignore")?.split(","),
    numbers: flags.text("numbers")?.split(","),
    categories: categories === "all" || (categories !== "none" && categories?.split(",")),
    totals: yesOrNo("totals"),
    header: yesOrNo("header"),
    index: yesOrNo("index"),
    decimal: flags.choice("decimal", [".", ","]),
    skip: flags.number("skip", "count"),
  };
}

function amountOf(flags: Flags): Pick<SelectChoices, "k" | "share"> {
  const text = flags.text("k");
  if (!text?.endsWith("%")) return { k: flags.number("k", "count") };
  const percent = Number(text.slice(0, -1));
  if (percent > 0 && percent <= 100) return { share: percent / 100 };
  throw new InputError(`--k as a share must be above 0% and at most 100%, found "${text}"`);
}

function choicesOf(flags: Flags, path: string, within?: { files?: string[]; shards?: string[] }): SelectChoices {
  // A printed problem may be saved in any folder.
  const place = (path: string): string => flags.has("print-problem") ? userPath(path) : path;
  const { existing, query, kernel, neighbours, distances, candidates } = flags.named(
    "candidates",
    "existing",
    "query",
    "kernel",
    "neighbours",
    "distances",
  );
  return {
    table: { path, ...within, ...tableOptions(flags) },
    ...flags.named("cost", "weight", "relevance", "stratify"),
    objective: flags.choice("objective", SELECTABLE),
    similarity: flags.choice("similarity", ["cosine", "rbf", "euclidean", "tanimoto"]),
    gamma: flags.number("gamma", "positive"),
    concave: flags.choice("concave", ["sqrt", "log", "saturating"]),
    metric: flags.choice("metric", METRICS),
    kernel: kernel && place(kernel),
    neighbours: neighbours && place(neighbours),
    distances: distances && place(distances),
    squared: flags.has("squared") || undefined,
    existing: existing && place(existing),
    query: query && place(query),
    candidates: candidates && place(candidates),
    radius: flags.number("radius", "non-negative"),
    outliers: flags.share("outliers"),
    better: flags.choice("better", ["lower", "higher"]),
    diversity: flags.number("diversity", "probability"),
    ...amountOf(flags),
    groupBy: flags.text("group-by"),
    perGroup: flags.number("per-group", "count"),
    minPerGroup: flags.number("min-per-group", "count"),
    budget: flags.number("budget", "non-negative"),
    ...targetsOf(flags),
    frontier: flags.has("frontier") || flags.has("frontier-out") || undefined,
    include: flags.texts("include"),
    exclude: flags.texts("exclude"),
  };
}

export async function selectCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "select DATA.csv --k N [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  return await select(flags).catch((error) => {
    if (error instanceof FormatError) error.message = withFlags(error.message);
    throw error;
  });
}

/** Whether the error says only that a table of hits has no rows, and nothing was asked for that needs one. */
function foundNoHits(error: unknown, path: string, flags: Flags): boolean {
  const ranks = flags.has("query") || flags.has("relevance");
  const needsRows = ["include", "target", "print-problem"].some((name) => flags.has(name));
  if (!ranks || needsRows || !(error instanceof FormatError)) return false;
  return error.message.replace(NO_ROWS, "") === (path === "-" ? "standard input" : path);
}

/** The answer to a search that found nothing, in all the forms that were asked for. */
function selectNothing(path: string, flags: Flags): Promise<number> {
  const objective = logDet({ features: [], relevance: [] });
  return runJob({
    title: basename(path),
    problem: { objective, constraint: uniformMatroid({ k: 0 }) },
    warnings: [],
    inputs: [path],
    rows: { compared: objective, counted: flags.has("assign") },
    csv: () => Promise.resolve(""),
  }, flags);
}

/** The arguments as one table of documents, if that is what they are. */
function documentsOf({ positionals }: Flags, paths: string[]): { path: string; files?: string[] } | undefined {
  const first = userPath(positionals[0]);
  if (positionals.length === 1 && folderOfTexts(first)) return { path: first };
  return paths.length > 1 && documentsAmong(paths)?.length === paths.length ? inOneFolder(paths) : undefined;
}

/** Whether shards are to be held one at a time, and not read as one table. */
async function oneAtATime(flags: Flags, paths: string[], maxMemory: number): Promise<boolean> {
  const count = flags.number("shards", "positive count");
  if (paths.length === 1) return (count ?? 1) > 1;
  if (count !== undefined || flags.has("redis")) return true;
  const parts = paths.flatMap((path) => partAt(path, basename(path)) ?? []);
  return ROOM_FOR_SHARDS * await unpackedSize(parts) > maxMemory;
}

/** The arguments as the path of one table, and the shards there if it does not stand for them by itself. */
function tableOf(flags: Flags, paths: string[]): { path: string; shards?: string[] } {
  const [given, ...others] = flags.positionals;
  // Messages name a file as the user did, but a printed problem may be saved in any folder.
  if (!others.length) return { path: flags.has("print-problem") ? userPath(given) : given };
  if (paths.length === 1) return { path: paths[0] };
  const { path, files } = inOneFolder(paths);
  return { path, shards: files };
}

async function select(flags: Flags): Promise<number> {
  if (!flags.positionals.length) throw new InputError(`Expected one data file or more, found 0\n\n${flags.help}`);
  const paths = dataFiles(flags.positionals);
  const documents = documentsOf(flags, paths);
  const path = documents?.path ?? paths[0];
  const limits = limitsFrom(flags);
  const output = flags.has("print-problem") && OUTPUT_FLAGS.find((name) => flags.has(name));
  if (output) throw new InputError(`--print-problem solves nothing, so --${output} does not go with it`);
  const counts = flags.has("counts");
  if (counts && !flags.has("out")) throw new InputError("--counts adds columns to --out, so give that too");
  checkOutputs(flags, paths);
  const inputs = new LocalInputs(userPath("."), flags, withFlags);
  if (await oneAtATime(flags, documents ? [path] : paths, inputs.maxMemory)) {
    if (documents) throw new InputError("--shards does not go with text files, whose words are weighed together");
    const whole = ["kernel", "neighbours", "pairwise"].find((name) => flags.has(name) && flags.text(name) !== "none");
    if (whole) throw new InputError(`--${whole} numbers the rows of one whole table, so it does not go with shards`);
    return await (await import("./shards/select_shards.ts")).selectShards(paths, choicesOf(flags, path), flags, inputs);
  }
  if (flags.has("redis")) throw new InputError("--redis needs shards: several files, or --shards N");
  const { path: named, ...within } = documents?.files ? documents : tableOf(flags, paths);
  const chosen = await selectSpec(choicesOf(flags, named, within), inputs).catch((error) => {
    if (!foundNoHits(error, path, flags) && !foundNoHits(error, named, flags)) throw error;
  });
  if (!chosen) return await selectNothing(path, flags);
  const spec = { ...chosen, ...limits, target: chosen.target, targetDistance: chosen.targetDistance };
  if (flags.has("print-problem")) return await write(printable(JSON.stringify(spec, null, 2), "\n")), 0;

  const built = await objectiveOf(spec, inputs);
  const table = built.table as Table;
  const objective = built.objective as SetFunction;
  const counted = counts || flags.has("assign");
  // feature-based compares no rows, so they are assigned by cosine.
  const byCosine = { type: "facility-location", features: spec.objective.features };
  const compared = objective.represent || !counted
    ? objective
    : (await objectiveOf({ ...spec, objective: byCosine }, inputs)).objective as SetFunction;
  return await runJob({
    title: basename(userPath(named)),
    solve: solverOf(spec, built),
    problem: await problemAround(spec, built, inputs),
    warnings: inputs.warnings(),
    inputs: inputs.paths,
    rows: { ...built, compared, counted },
    csv: (result, assignment) => chosenCsv(table, (result as SetResult).selected, counts ? assignment : undefined),
  }, flags);
}
