// The fields that several objectives and constraints share.
import * as z from "zod";
import { METRICS } from "../inputs/_table_features.ts";
import type { PartSpec } from "../spec.ts";

const count = z.int().min(0);
const positiveCount = z.int().min(1);
const amount = z.number().min(0);
const share = z.number().min(0).max(1);
const path = z.string().min(1).describe("A path, relative to the problem file");
const id = z.union([z.string(), z.number()]);
const column = z.union([z.string(), positiveCount]).describe("A header, or a place counted from 1");
const file = z.union([
  path,
  z.strictObject({
    encoding: z.string().describe("Such as shift_jis. UTF-8, UTF-16 and Windows-1252 need none"),
    delimiter: z.string().describe("One character, tab, space or none"),
    decimal: z.enum([".", ","]).describe("The decimal mark. The other mark may then group thousands"),
    header: z.boolean().describe("Whether the first row names the columns"),
    skip: count.describe("The lines to pass over at the top"),
    comment: z.string().describe("The characters that start a comment line, or none; # and % by default"),
    sheet: column.describe("The sheet of a workbook, if several hold data"),
    index: z.boolean().describe("Whether the first column holds row names. In JSON, whether the outer keys do"),
    columns: z.array(column).describe(
      "The only columns to use, by header or counted from 1. Vectors are joined side by side",
    ),
    ignore: z.array(column).describe("The columns to leave out"),
    keep: z.array(column).describe(
      "Columns set aside for other fields, which name each by this path and a column. They get this table's " +
        "rows and options, and the file is read only once",
    ),
    numbers: z.array(column).describe("Columns that are data, though they look like ids or codes"),
    totals: z.boolean().describe("Whether the table ends in a row of totals or averages"),
    label: column.describe("The column that names the rows"),
    categories: z.union([z.boolean(), z.array(column)]).describe("For the mixed metric; by default, text that repeats"),
    text: z.union([column, z.array(column)]).describe("The columns of free text, to compare by their words"),
    shards: z.array(z.string()).min(1).describe(
      "The files of a folder that make up the table. By default they are all, with those of subfolders, in the " +
        "order of their names and with part-2 before part-10. These are passed over: names that start with . or " +
        "`_`, .crc files, a README or LICENSE, Hugging Face's `dataset_info.json`, `state.json` and " +
        "`cache-*.arrow`, and shards without rows. A Delta table from which files were removed is refused",
    ),
    files: z.array(z.string()).min(1).describe(
      "The .txt or .md files to read from a folder; by default all. A folder that mostly holds tables, also " +
        "under the name .txt, is taken as shards",
    ),
    packed: z.boolean().describe("Whether each number holds several bits, as after numpy.packbits"),
    column: column.describe("The column of values, for groups, costs, weights and the like"),
    source: column.describe("The column where edges start, or of the elements in a long table"),
    target: column.describe("The column where edges end, or of what the elements serve in a long table"),
    weight: z.union([column, z.boolean()]).describe(
      "The column of the edges' weights or of a long table's values. In a graph, true is the one after the ids; " +
        "false is none",
    ),
    counts: z.boolean().describe("Whether the first line of an edge list counts its nodes and edges"),
    pairs: z.boolean().describe("Whether the table is long, with a row for each pair"),
    pairwise: z.enum(["distances", "similarities", "none"]).describe(
      "What a square, a triangle or a condensed list holds; none takes the numbers as they stand. The objective " +
        "gets what it needs. A distance is the mean of the two diagonal entries less the similarity, which is " +
        "usually 1 − s. A similarity is the greatest distance less the distance. max-min and max-sum take the " +
        "mean of a pair's two ways",
    ),
    symmetric: z.boolean().describe("Whether a pair also stands for its reverse"),
    repeated: z.enum(["sum", "min", "max"]).describe("How to join the values of a pair that is listed again"),
    missing: z.number().positive().describe("The distance of a pair that is not listed"),
    diagonal: z.number().describe("The similarity of an element to itself, where it is not listed"),
    edges: z.enum(["rows", "columns"]).describe("Whether each row of a graph's file is an edge, or each column"),
    parallel: z.enum(["keep", "merge", "add"]).describe(
      "What becomes of edges between the same nodes. influence keeps them and uses the first. graph-cut merges " +
        "them: their weights add up, but edges that are only listed both ways count once. add counts every " +
        "listing",
    ),
  }).partial().extend({ path }).describe("A file, with whatever it leaves in doubt"),
]);
const matrix = z.union([file, z.array(z.array(z.number()))]);
const cells = z.union([file, z.array(z.array(z.union([z.number(), z.string(), z.null()])))]);
const byName = z.record(z.string(), z.number()).describe('A number for each label; "*" stands for the rest');
const vector = z.union([file, z.array(z.number()), byName]);
const upper = z.union([amount, vector]).describe("The far corner of a continuous domain; 1 by default");
const lower = z.union([amount, vector]).describe("The least of each coordinate; 0 by default");
const step = z.union([z.number().positive(), vector]).describe(
  "For points: ask and answer in multiples of this. The constraint must have rows. A step with no multiple " +
    "between a coordinate's limits is refused, as is one that cannot meet an exact budget",
);
const sides = { lower: lower.optional(), upper: upper.optional(), step: step.optional() };

const blackBox = {
  domain: z.enum(["set", "continuous"]).describe("Whether the function takes sets of elements, or amounts"),
  dimension: positiveCount.describe("The number of elements or coordinates"),
  noisy: z.boolean().optional().describe("True if asking twice may give two values"),
  feasibleOnly: z.boolean().optional().describe("Never ask the function about anything that breaks the constraint"),
  ...sides,
  monotone: z.boolean().optional().describe("False if more can be worse"),
  concave: z.boolean().optional().describe("For points: declares the function concave, for a much tighter bound"),
  features: cells.optional().describe(
    "For sets: a row that describes each element, which steers the search. A table with ids is matched to " +
      "`labels`. Text that repeats becomes a column of 0 or 1 for each value, and a missing cell gets its " +
      "column's mean",
  ),
  concurrency: positiveCount.optional().describe("How many queries may be under way at once; 1 by default"),
  timeoutSeconds: z.number().positive().optional().describe("How long one attempt may take; no limit by default"),
  onFailure: z.enum(["stop", "skip"]).optional().describe(
    "With skip, the run goes on past a query that fails or is NaN",
  ),
  retries: count.optional().describe("How often a failed query is tried again; 3 by default, or 0 for a plain module"),
  backoffSeconds: amount.optional().describe("The wait before the first retry, which then doubles; 0.2 by default"),
  id: z.string().min(1).optional().describe(
    "Names the function for journals and workers; by default a hash of its code",
  ),
};

const threading = {
  threads: positiveCount.optional().describe("The threads that compare rows; by default one for each core, up to 8"),
  simd: z.boolean().optional().describe("False to compare rows without WebAssembly"),
};
const similar = z.object({
  features: matrix.describe("A row for each element. Give this or kernel"),
  similarity: z.enum(["cosine", "rbf", "euclidean", "tanimoto"]).describe(
    "How alike two rows are; cosine by default, or tanimoto for bit strings. rbf is exp(−gamma·distance²), " +
      "and euclidean is 1 / (1 + distance)",
  ),
  gamma: z.number().positive().describe(
    "For rbf: larger is narrower. By default, 1 over the rows' mean squared distance to their centre",
  ),
  kernel: matrix.describe("The similarities themselves, as a wide or a long table"),
  ...threading,
}).partial().shape;
const conditions = z.object({
  existing: matrix.describe(
    "Rows that are already chosen, to add to. Their columns are matched to those of the features",
  ),
  query: matrix.describe("Search rows, which the chosen ones should be relevant to"),
  relevance: vector.describe("In place of query, a score for each element"),
  better: z.enum(["higher", "lower"]).describe("Which scores are the more relevant; by default their name tells"),
  diversity: share.describe("From 0 for the most relevant rows to 1 for the most varied"),
  metric: z.enum(["mixed", "great-circle"]).describe("Compare the features as medoids would, by default with rbf"),
}).partial().shape;

const weights = z.union([amount, vector]).optional().describe(
  "How much each served row, item or customer counts; 1 by default",
);
const distant = z.object({
  features: cells.describe("The rows to compare. Give this or distances"),
  existing: cells.describe("Sites that are already open"),
  metric: z.enum(METRICS).describe(
    "How distance is measured; by default euclidean, or jaccard for bit strings and cosine for texts. Only " +
      "mixed rescales the columns. great-circle gives kilometres",
  ),
  rescale: z.boolean().describe("Under mixed: false where the numbers are z-scores already"),
  distances: matrix.describe(
    "The distances themselves: a row for each site and a column for each served row, or a long table",
  ),
  ...threading,
}).partial().shape;
const serving = {
  weights,
  candidates: cells.describe("The sites to choose from, where the features are only served").optional(),
};

/** What the schema takes from an entry of the tables of objectives and constraints. */
export interface Kind<S extends Shape = Shape> {
  readonly type: string;
  readonly description: string;
  fields(shared: Fields): S;
}

const schemas = new Map<Kind, z.ZodObject>();

/** A kind has one schema wherever it may stand, so that the JSON Schema lists it once. */
function oneOf(kinds: readonly Kind[]): z.ZodType<PartSpec> {
  for (const kind of kinds.filter((one) => !schemas.has(one))) {
    schemas.set(
      kind,
      z.strictObject({ type: z.literal(kind.type), ...kind.fields(FIELDS) }).describe(kind.description),
    );
  }
  const options = kinds.map((kind) => schemas.get(kind)) as [z.ZodObject];
  return z.discriminatedUnion("type", options) as z.ZodType as z.ZodType<PartSpec>;
}

export const FIELDS = {
  ...{ z, oneOf, count, positiveCount, amount, share, path, id, column, file, matrix, cells, vector },
  ...{ sides, blackBox, threading, similar, conditions, distant, serving, weights },
  groups: {
    sizes: z.union([file, z.array(count)]).optional().describe("The sizes of groups of consecutive elements"),
    groups: z.union([file, z.array(id)]).optional().describe("The label of each element's group"),
  },
  perGroup: z.union([amount, file, z.array(z.number()), z.record(z.string(), amount)]),
  exact: z.boolean().optional().describe(
    "Spend all of it, or take exactly this many elements. The paper's algorithms do not take it for sets",
  ),
};

export type Fields = typeof FIELDS;

/** What a spec holds, once it has passed these fields. */
export type SpecOf<S extends Shape> = z.infer<z.ZodObject<S>>;
export type Shape = z.ZodRawShape;
