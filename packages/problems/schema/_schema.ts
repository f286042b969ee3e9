import { ALGORITHMS } from "@submax/optimizers";
import { CONSTRAINTS } from "../kinds/_constraints.ts";
import { OBJECTIVES } from "../kinds/_objectives.ts";
import { MODULE_PATH } from "../spec.ts";
import { FIELDS } from "./_fields.ts";

const { z, oneOf, count, positiveCount, amount, share, vector, file } = FIELDS;
const elements = z.array(z.union([count, z.string()]));
const names = z.array(z.string()).refine((labels) => new Set(labels).size === labels.length, "Labels must differ");
const ownAlgorithm = z.string().regex(MODULE_PATH, { abort: true })
  .describe("A module whose default export is an algorithm, such as ./mine.mjs. It runs as code.");

export const problemSchema = z.strictObject({
  $schema: z.string().optional(),
  title: z.string().optional().describe("The heading of a report"),
  unit: z.string().optional().describe("What the values are measured in, for a report"),
  objective: oneOf(OBJECTIVES),
  constraint: oneOf(CONSTRAINTS),
  stratify: file.optional().describe(
    "The column of classes: each gets its share of k, and rows are compared within it",
  ),
  include: elements.optional().describe("Elements that must be chosen: numbers are indices, strings are labels"),
  exclude: elements.optional().describe("Elements that must not be chosen"),
  start: vector.optional().describe("A point to begin at and to compare the answer with"),
  labels: z.union([names, file]).optional().describe("A name for each coordinate or element, or a column of them"),
  history: file.optional().describe("A table of past runs, or a journal"),
  target: z.union([z.number(), z.literal("all")]).optional().describe(
    'Reach this value with the least spending, or the fewest elements; "all" is the value of all that are allowed',
  ),
  targetDistance: amount.optional().describe(
    "In place of target, for medoids and k-center: the distance to get down to",
  ),
  minimize: z.boolean().optional().describe("The objective is a cost whose savings diminish"),
  frontier: z.boolean().optional().describe("Also find the best answer at each smaller size or budget"),
  maxActive: positiveCount.optional().describe("For points: the most coordinates that may be above zero"),
  lowerIfActive: z.union([amount, vector]).optional().describe("For points: each coordinate is 0, or at least this"),
  algorithm: z.union([z.enum(ALGORITHMS), ownAlgorithm]).optional(),
  maxQueries: count.optional(),
  maxSeconds: amount.optional(),
  gap: z.number().min(0).lt(1).optional().describe("Stop once this share is proven: 0.01 for 1%"),
  seed: z.int().optional(),
  width: positiveCount.optional(),
  options: z.strictObject({
    iterations: positiveCount,
    batchSize: positiveCount,
    samples: positiveCount,
    delta: z.number().positive(),
    stepSize: amount,
    coupled: z.boolean(),
    fill: z.boolean(),
    epsilon: share,
  }).partial().optional().describe("Settings of the algorithms other than auto"),
}).meta({ title: "A submax problem" });

export function toJsonSchema(): object {
  return z.toJSONSchema(problemSchema, { reused: "ref" });
}
