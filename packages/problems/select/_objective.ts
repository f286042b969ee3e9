import { InputError } from "@submax/core";
import { checkChoice } from "@submax/core/internal";
import type { Table, TableOptions } from "@submax/formats";
import { plainCoordinates } from "../inputs/_coordinates.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import { choiceLine, measureOf } from "../inputs/_measure_words.ts";
import { betterOf, nameOfColumn } from "../inputs/_relevance.ts";
import { type Metric, narrowed, ownMetric, readingFor } from "../inputs/_table_features.ts";
import { objectiveKind, SELECTABLE } from "../kinds/_objectives.ts";
import { defined, fileOf, type FileSpec, type PartSpec } from "../spec.ts";
import type { Files } from "./_candidates.ts";
import { refuse } from "./_constraint.ts";
import { type Fit, fitOf } from "./_fit.ts";
import { tellUnit } from "./_goal.ts";
import { pairwiseObjective } from "./_pairwise.ts";
import type { SelectChoices } from "./choices.ts";

const USUAL_DIVERSITY = 0.5;
/** Where no objective is named, these choose one that takes them. */
const RELEVANCE_FLAGS = ["query", "relevance", "diversity"];
const OBJECTIVE_FLAGS = [
  "similarity",
  "gamma",
  "concave",
  "metric",
  "categories",
  "weight",
  "existing",
  "candidates",
  "radius",
  "outliers",
  ...RELEVANCE_FLAGS,
];
/** The field that a flag stands for, where it has another name. */
const FIELD_OF: Record<string, string> = { categories: "metric", weight: "weights" };

/** What the choices alone say of the objective. Without a `type`, the table decides. */
interface Wish {
  readonly type?: string;
  /** The flag that states a distance, which is then in the user's units. */
  readonly distanceFlag?: string;
  readonly reading: Pick<TableOptions, "mixed" | "categories" | "featureless" | "bits" | "detect">;
}

function takes(type: string, flag: string): boolean {
  return objectiveKind(type).select!.takes.includes(FIELD_OF[flag] ?? flag);
}

/** The objective on the user's own neighbours, if there are any. The table then only names the rows. */
function onOwnNeighbours(choices: SelectChoices): PartSpec | undefined {
  const { kernel, neighbours: indices, distances, squared } = choices;
  if (!indices !== !distances) throw new InputError("--neighbours and --distances go together");
  if (squared && !indices) throw new InputError("--squared goes with --neighbours");
  if (kernel && indices) throw new InputError("Give either --kernel or --neighbours, and not both");
  if (!kernel && !indices) return undefined;
  const given: Record<string, unknown> = { ...choices, categories: fileOf(choices.table).categories };
  const stray = ["objective", "stratify", ...OBJECTIVE_FLAGS].find((flag) =>
    flag !== "weight" && given[flag] !== undefined
  );
  if (stray) throw new InputError(`--${stray} does not go with --${kernel ? "kernel" : "neighbours"}`);
  return kernel ? { type: "facility-location", kernel } : { type: "neighbour-medoids", indices, distances, squared };
}

export function wishOf(choices: SelectChoices): Wish {
  if (onOwnNeighbours(choices)) return { reading: { mixed: true, featureless: true } };
  const { objective, similarity, gamma, metric, target, query, relevance, diversity } = choices;
  const { categories } = fileOf(choices.table);
  if (objective !== undefined) checkChoice("--objective", objective, SELECTABLE);
  // A target is a value, which means nothing under an objective that the user did not foresee.
  const bySimilarity = (similarity ?? gamma ?? target) === undefined ? undefined : "facility-location";
  const type = objective ?? (metric || categories ? "medoids" : bySimilarity);
  const given: Record<string, unknown> = { ...choices, categories };
  const free = [...objective ? [] : RELEVANCE_FLAGS, ...type ? [] : ["categories"]];
  const assumed = type ?? "facility-location";
  const stray = OBJECTIVE_FLAGS.find((flag) =>
    given[flag] !== undefined && !free.includes(flag) && !takes(assumed, flag)
  );
  if (stray) {
    const others = new Intl.ListFormat("en-GB", { type: "disjunction" });
    const takers = others.format(SELECTABLE.filter((other) => takes(other, stray)));
    throw new InputError(`--${stray} does not apply to ${assumed}; use ${takers} as the --objective`);
  }
  if (choices.candidates) refuse(choices, ["query", "relevance"], "--candidates");
  if (categories && metric && metric !== "mixed") throw new InputError("--categories goes with --metric mixed");
  if (query && relevance) throw new InputError("Give either --query or --relevance, and not both");
  const asked = query ? "query" : relevance && "relevance";
  if (diversity !== undefined && !asked) throw new InputError("--diversity goes with --query or --relevance");
  if (choices.better && !relevance) throw new InputError("--better goes with --relevance");
  if (asked && metric === "manhattan") throw new InputError(`--${asked} cannot use --metric manhattan`);
  const read = metric ?? (similarity === "tanimoto" ? similarity : undefined);
  return { type, reading: read ? readingFor(read) : { mixed: !type || takes(type, "metric"), detect: true } };
}

/** The objective that trades relevance against variety, for rows that would otherwise be compared by this metric. */
function tradeOff(
  choices: SelectChoices,
  table: Table,
  metric: Metric | undefined,
  fit: Fit | undefined,
  inputs: Inputs,
): PartSpec {
  const byOverlap = metric ? metric === "jaccard" || metric === "tanimoto" : !!table.bits;
  const byDistance = metric !== undefined && metric !== "cosine" && !byOverlap;
  const usual = byOverlap ? "tanimoto" : byDistance ? "rbf" : "cosine";
  const { weight, diversity = USUAL_DIVERSITY, similarity = usual } = choices;
  const type = weight === undefined ? "log-det" : "facility-location";
  const measure = byDistance
    ? `${similarity} of ${measureOf(metric, table, { columns: fit?.columns })}`
    : `${similarity} similarity`;
  inputs.note(
    `Trading relevance against ${type} by ${measure}, at ${diversity}; --diversity or --objective changes that`,
  );
  return { type, similarity, diversity, metric: readingFor(metric).mixed ? metric : undefined };
}

function byPlaceAlone(columns: string[], metric: string): string {
  return `To go by place alone, use --columns ${JSON.stringify(columns.join())} --metric ${metric}; ` +
    "to keep them as numbers, give another --metric or a --similarity";
}

/** The objective that was asked for, or else the one that fits the table. */
function chosenFor(choices: SelectChoices, wish: Wish, table: Table, fit: Fit | undefined, inputs: Inputs): PartSpec {
  const { objective, similarity, gamma, concave, diversity } = choices;
  const { distanceFlag } = wish;
  const type = wish.type ?? (fit ? "medoids" : "facility-location");
  const metric = takes(type, "metric") ? choices.metric ?? fit?.metric ?? ownMetric(table) ?? "euclidean" : undefined;
  const plain = !choices.metric && !similarity && !fit?.columns && plainCoordinates(table, metric, byPlaceAlone);
  if (plain) inputs.warn(metric || !objective ? plain : `${plain}. ${type} takes no --metric, but medoids does`);
  if (!objective && (choices.query || choices.relevance)) {
    return { ...tradeOff(choices, table, metric, fit, inputs), gamma };
  }
  // The other objectives report any distance under `mixed` as one in z-scores.
  const rescale = type === "medoids" ? fit?.rescale : undefined;
  const reason = fileOf(choices.table).categories ? undefined : fit?.reason;
  if (metric) inputs.note(choiceLine(type, table, metric, { ...fit, reason, rescale }));
  if (metric && distanceFlag && rescale !== false) tellUnit(distanceFlag, metric, !choices.metric, inputs);
  const byTarget = wish.type === "facility-location" && !objective && !similarity && !gamma;
  if (table.bits && !metric && !similarity && takes(type, "similarity")) {
    inputs.note(`Using ${type} by tanimoto similarity`);
  }
  const passedOver = byTarget && !table.bits && fitOf(table);
  if (passedOver) {
    inputs.warn(
      `--target compares rows by cosine, which does not suit these columns, since ${passedOver.reason}. ` +
        "Use --k, or say how to compare them with --similarity. For a distance, use --target-distance or --radius",
    );
  }
  return { type, metric, rescale, similarity, gamma, concave, diversity };
}

/** Which end of the column of relevance is the better, where that needs saying. */
function betterFor(
  { better, relevance }: SelectChoices,
  path: string,
  table: Table,
  inputs: Inputs,
): string | undefined {
  if (better || relevance === undefined) return better;
  const scores = inputs.kept({ path, column: relevance })!.numbers();
  const found = betterOf(nameOfColumn(relevance, table), scores, "use --better lower or --better higher", inputs);
  return found === "lower" ? found : undefined;
}

export function objectiveSpec(
  choices: SelectChoices,
  wish: Wish,
  { file, candidates, table }: Files & { table: Table },
  inputs: Inputs,
): PartSpec {
  const columnOf = (column?: string): FileSpec | undefined =>
    column === undefined ? undefined : { path: file.path, column };
  const weights = columnOf(choices.weight);
  const amounts = weights ? inputs.kept(weights)!.numbers() : [];
  const row = amounts.findIndex((weight) => weight < 0);
  if (row >= 0) throw new InputError(`--weight must not be negative, but row ${row + 1} holds ${amounts[row]}`);

  if (weights && wish.type === "k-center" && !choices.outliers) {
    inputs.warn("The worst distance counts every row alike, so without --outliers a --weight matters only if it is 0");
  }

  const better = betterFor(choices, file.path, table, inputs);
  if (table.pairwise) return defined({ ...pairwiseObjective(choices, file, table, inputs), weights, better });
  const own = onOwnNeighbours(choices);
  if (own) {
    inputs.adopt(file, table);
    inputs.note(
      `Rows are compared only as --${choices.kernel ? "kernel" : "neighbours"} says, and not by their columns`,
    );
    return defined({ ...own, rows: file, weights });
  }
  const fit = wish.reading.mixed && !choices.metric ? fitOf(table, !!wish.distanceFlag) : undefined;
  const { type, ...settings } = chosenFor(choices, wish, table, fit, inputs);
  // A problem file's mixed metric would take all text that repeats.
  const categories = settings.metric === "mixed" ? file.categories ?? !!table.categories?.length : undefined;
  const used = fit?.columns && table.matrix.columns > fit.columns.length ? narrowed(table, fit.columns) : table;
  const features = { ...file, categories, ...used !== table && { columns: used.names } };
  inputs.adopt(features, used);
  const { existing, query, relevance, radius, outliers } = choices;
  const others = { candidates, existing, query, relevance: columnOf(relevance), better };
  return defined({ type, features, ...settings, radius, outliers, weights, ...others });
}
