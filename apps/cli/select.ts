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
  "k": [
    "N",
    "the most rows to choose, or a share of them such as 10%",
    "A share is rounded to the nearest whole row, and is at least one. With `--candidates`, it is a share of those.",
  ],
  "stratify": [
    "COLUMN",
    "give each class of this column its share of --k, and compare rows within it",
    "Classes get rows in proportion to their size, by largest remainders, and each gets at least one. If `--k` is " +
    "too small for that, the largest classes do, with a warning and no `distance`. All classes use the z-scores or " +
    "the `--gamma` of the whole table, and take turns in the answer. Values, distances and bounds are sums over the " +
    "classes, or those of the worst class under k-center and max-min. Limits on time and queries are divided by the " +
    "classes' sizes. It does not go with groups, a budget, a target, `--existing`, `--candidates`, relevance, a " +
    "table of distances or your own neighbours.",
  ],
  "group-by": ["COLUMN", "with --per-group or --min-per-group, the column of groups"],
  "per-group": ["N", "the most rows from each group"],
  "min-per-group": [
    "N",
    "the fewest rows from each group",
    "With no other limit, it takes just that many. A group that is too small is an error, and so is a `--k` or " +
    "`--budget` that cannot meet the minimums. Beside `--budget`, `--target` or `--max-queries`, the search is " +
    "slower and the bound looser.",
  ],
  "cost": ["COLUMN", "with --budget, a target or --radius, the column of costs"],
  "budget": ["B", "the most that the chosen rows may cost"],
  "include": [
    "A,B,…",
    "rows that must be chosen, by label, or as row:N counted from 0",
    "They count toward `--k`. The flag may be repeated. Give a label with a comma a flag of its own, or quote it as " +
    "in CSV. A number is a label too, unless the table has no labels. A label that several rows share is an error, " +
    "so name one as `row:N`.",
  ],
  "exclude": [
    "A,B,…",
    "rows that may not be chosen, though they are still represented",
    "They are named as for `--include`. A label that several rows share leaves out all of them.",
  ],
  "radius": [
    "R",
    "put every row within R of a chosen one; with --k or --budget, the most rows or weight",
    "A row at exactly R is within it. A row of weight 0, or without both coordinates, needs no site. A row that no " +
    "allowed site reaches is named in a warning, and the rest are covered. `--target N` asks for the fewest sites " +
    "that cover so many rows or so much weight, and `--target all` for the fewest that cover all within `--k` or " +
    "`--budget`. `--per-group` alone only limits the cover, and the run fails if none fits. `--frontier` needs " +
    "`--k` or `--budget`, and `--stratify` needs `--k`. In `--json`, `value` is the weight within R and " +
    "`shareWithin` its share. `uncovered` lists the other rows, counted from 0, and `unreachable` those that no " +
    "site reaches. `spent` is the number or cost of the sites, and `spentBound` the least that any cover has. A " +
    "report draws rings for latitude and longitude, or for two columns under euclidean or manhattan.",
  ],
  "outliers": [
    "SHARE",
    "for k-center or --radius, the share of the rows that may lie farther, such as 5%",
    "With `--weight` it is a share of the weight. The `distance` is then the worst among the other rows. With " +
    "`--radius`, the run fails if more than this share is out of reach.",
  ],
  "candidates": [
    "FILE",
    "the rows to choose from, where the table's are only served",
    "Its columns are matched as for `--existing`. `--cost`, `--group-by`, `--include`, `--exclude`, `--label`, " +
    "`--out` and `selected` then refer to this file. `--weight`, `--columns`, `--ignore`, `uncovered` and the lines " +
    "of `--assign` refer to the table. It goes with facility-location, medoids, radius-cover and k-center.",
  ],
  "out": [
    "FILE.csv",
    "write the chosen rows, best first",
    "Their cells are written as the input has them, but an image or other file in Parquet or Arrow becomes " +
    "`(binary)`. A path that cannot be written, or that is an input, is refused before the search.",
  ],
  "counts": [
    "",
    "add to --out how many rows, and how much weight, each stands for",
    "The new columns are `stands_for` and, with `--weight`, `stands_for_weight`. A chosen row counts itself.",
  ],
  "shards": [
    "N",
    "cut each file into N shards, and hold one at a time, as is done unasked for files that do not fit together",
    "Files fit together if, unpacked, they take at most a quarter of `--max-memory`. An .npy file, delimited text " +
    "and JSON Lines are read a part at a time. Any other file is read whole for each part, with a warning. Each " +
    "shard is read three times: to measure its columns, to propose rows, and to measure the answer. `--max-seconds` " +
    "and Ctrl-C shorten the searches, but not those readings. The first shard decides which columns are used and " +
    "how rows are compared, but a missing cell in any calls for medoids. The shards propose at least three times " +
    "`--k` rows, each weighted by the rows that it stands for, as in GreeDi (Mirzasoleiman and others, 2013). Rows " +
    "are numbered through all shards, and `--json` lists each shard's `first` row. Compare runs of medoids by " +
    "`distance`, since the constant in their `value` differs. Medoids and facility-location get no bound with " +
    "missing cells, and often none for a large `--k`. The only other objectives are log-det and feature-based. " +
    "Shards held one at a time go with `--stratify`, `--weight`, `--out`, `--counts` and `--assign`; the last two " +
    "hold a few numbers for every row. They do not go with texts, bits, groups, a budget, a target, `--radius`, " +
    "`--gap`, `--include`, `--exclude`, `--existing`, `--candidates`, relevance, a table of distances, your own " +
    "neighbours, `--frontier`, `--report` or `--print-problem`.",
  ],
  "redis": [
    "URL",
    "send the shards' jobs to the workers on this server",
    "Each worker needs the same files in the same order, at any path. They are matched by their sizes and by 64 KB " +
    "at each end. Only proposed rows and results go through Redis. The job of a worker that dies goes to another. " +
    "Unless time or memory is short, the answer is that of one machine. After Ctrl-C or `--max-seconds`, `select` " +
    "does the remaining jobs itself.",
  ],
  "print-problem": [
    "",
    "print the problem file that solve would take for this, and solve nothing",
    "Its paths are absolute, so it can be saved in any folder. `include` and `exclude` become row numbers. In a " +
    "program, `selectProblem` takes the same choices.",
  ],
  "objective": [
    "NAME",
    `${SELECTABLE.join(", ")} (facility-location or medoids, to fit the table)`,
    "A flag that the objective cannot use is refused by name. `--target` is a value and not a distance, so it keeps " +
    "to facility-location, with a warning where the table calls for a distance. `--target-distance` needs medoids " +
    "or k-center. Under max-min, `--budget` needs a `--k` that it can pay for, and `--weight` and `--target` are " +
    "refused. Under max-sum, a pair counts by the product of its weights.",
  ],
  "similarity": ["NAME", "cosine, rbf, euclidean, tanimoto (cosine, or tanimoto for bit strings)"],
  "gamma": ["G", "for rbf, the G of exp(−G·distance²): larger is narrower (to fit the table)"],
  "concave": ["NAME", "for feature-based: sqrt, log, saturating (sqrt)"],
  "metric": [
    "NAME",
    `for distances: ${METRICS.join(", ")} (to fit the table)`,
    "By default, `select` judges the table, or a sample of a large one. Coordinates are found by names such as " +
    "`pickup_lat` or `utm_x`; a bare `x` and `y` count where they are alone or all over 10,000. They alone are " +
    "compared if at most three other columns hold numbers, or if you give a distance. Otherwise, or beside a second " +
    "pair, they are plain numbers, with a warning. Units are unlike if there is one column, if all rows point " +
    "nearly the same way, or if one column is over 10 times a quarter of the others (100 times past 32 columns). An " +
    "array never has unlike units, and nor has a series of six or more columns named like `h0`, `h1` or `Jan`, " +
    "`Feb`. Rows are like embeddings if 5% of the numbers' total size has the rarer sign and the columns do not all " +
    "rise and fall together. Past 32 columns, a table with 75% zeros counts as sparse. Rows are amounts if over 20% " +
    "of the variance lies in their lengths, or if they point nearly the same way. Only mixed and great-circle take " +
    "missing cells. Under great-circle, `--json` gives the `unit` km beside a distance that is not weighted.",
  ],
  "pairwise": [
    "KIND",
    "what the table holds between its own rows: distances, similarities, none (to fit the table)",
    "By default, a square holds distances if it is nearly symmetric and least on its diagonal. It holds " +
    "similarities if it is greatest on its diagonal and symmetric, or nearly so with the same names across and " +
    "down. A triangle of numbers from 0 to 1 without a diagonal could be either, and is refused. So are named " +
    "distances that differ widely between the two ways. `distances` also reads a condensed list. A table with a " +
    "row for every pair is read as its square, unasked under a header like `from,to,km`. A distance is from " +
    "the chosen row to the column. If the header names the rows, columns of weights, costs or groups may stand " +
    "beside the square. `--metric`, `--similarity` and `--columns` say that the columns are features, which " +
    "`--stratify`, `--query` and `--candidates` need.",
  ],
  "kernel": [
    "FILE",
    "your own similarities of the rows, dense or sparse",
    "The objective is then facility-location. In a sparse file, a pair that is not listed is 0, also that of a row " +
    "with itself.",
  ],
  "neighbours": [
    "FILE",
    "with --distances, your own neighbours of each row, as FAISS's I",
    "Row j lists the rows that may stand for row j, counted from 0, with −1 in an empty place. As text, it has no " +
    "header. The table then only names the rows and gives any groups, costs or weights. A row with no chosen " +
    "neighbour counts as 1.25 times as far as its farthest one, and has no representative. The distance and its " +
    "bound are of these numbers, and say nothing of the features behind them.",
  ],
  "distances": [
    "FILE",
    "the distances to those, as FAISS's D",
    "For inner products of unit vectors, give 1 − D.",
  ],
  "squared": ["", "the distances are squared, as from FAISS's L2 indexes"],
  "categories": [
    "A,B,…",
    "the columns to compare as categories, or all, or none",
    "`all` takes each column whose text repeats, as `--metric mixed` does. A column that you name may hold numbers. " +
    "Text that `--columns` names is taken too.",
  ],
  "weight": ["COLUMN", "how much each row counts, where the chosen rows stand for the others"],
  "existing": [
    "FILE",
    "rows that are already chosen or labelled, to add to",
    "The value is what the new rows add, and a distance is to the nearest row of either kind. It goes with every " +
    "objective but feature-based and saturated-coverage. Where both files have a header, columns are matched by " +
    "name: others are ignored, and a missing one is an error. Otherwise the file must have the columns in use or " +
    "all those of the table, and a flat vector is one row. Its rows get the table's metric and z-scores. On tens of " +
    "thousands of rows the bound comes from a sample, and is loose or absent where the existing rows lie far from " +
    "most others.",
  ],
  "query": [
    "FILE",
    "rows that the chosen ones should be relevant to",
    "A row's relevance is its greatest similarity to these search rows, whose columns are matched as for " +
    "`--existing`. Rows that equal an `--existing` one are left out, which gives the next page of results. With " +
    "`--objective` and no `--diversity`, the value is that objective's mutual information. A table with no rows " +
    "gives an empty answer. It does not go with the objectives that go by distance.",
  ],
  "relevance": ["COLUMN", "in place of --query, the column of scores"],
  "better": [
    "lower|higher",
    "which of those scores are the more relevant (as the column's name tells)",
    "Higher is better, unless the name says distance, rank, e-value or p-value. You must say which for a name such " +
    "as `loss`, `error` or `rank_score`. So you must for a distance that only falls down the file, since some " +
    "stores call an inner product a distance. Where lower is better and the scores span nine powers of ten, their " +
    "logarithms are used.",
  ],
  "diversity": [
    "D",
    "with either, from 0 for the most relevant rows to 1 for the most varied (0.5)",
    "Variety is measured by log-det, or by facility-location with `--weight`. A table that calls for a distance is " +
    "compared by rbf on that distance. A missing number then counts as its column's mean, and a row without both " +
    "coordinates is an error.",
  ],
  "text": [
    "A,B,…",
    "compare the words of these columns; a folder of .txt or .md files needs no flag",
    "A table that has nothing else to compare needs none either. Texts without words are named in a warning and " +
    "never chosen. Two texts with the same words are not both chosen, unless each is in a group of its own. " +
    "`--existing`, `--query` and `--candidates` then take a table with the same columns of text, a folder, or one " +
    ".txt or .md file.",
  ],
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
