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
  objective: oneOf(OBJECTIVES).describe("The function to maximize"),
  constraint: oneOf(CONSTRAINTS).describe("What may be chosen"),
  stratify: file.optional().describe(
    "The column of classes: each gets its share of k, and rows are compared within it",
  ),
  include: elements.optional().describe("Elements that must be chosen: numbers are indices, strings are labels"),
  exclude: elements.optional().describe("Elements that must not be chosen"),
  start: vector.optional().describe(
    "A point to begin at and to compare the answer with. It needs `auto` or your own algorithm. One that breaks " +
      "a limit or is off the `step` is moved, with a warning",
  ),
  labels: z.union([names, file]).optional().describe("A name for each coordinate or element, or a column of them"),
  history: file.optional().describe(
    "A table of trials, or a journal. A `set` column has labels separated by `;`, or else by `,`, `|`, `+` or " +
      'spaces, or a list such as `["a", "b"]`. `{}` or nothing is the empty set, and `row:7` is element 7 ' +
      "whatever its label. Or each element has a column of 1 or 0, TRUE or FALSE, x or nothing. Points have a " +
      "column for each coordinate, or one column `x` of lists. Without `labels`, elements count from 0, and " +
      "columns are `x0`, `x1`, … or `x1`, `x2`, …. An empty `value`, `NA` or `pending` is a trial under way, and " +
      "`failed`, `NaN` or an infinity one that failed. The file option `column` names another column of values. " +
      "File options also hold for `--history`",
  ),
  target: z.union([z.number(), z.literal("all")]).optional().describe(
    'Reach this value with the least spending, or the fewest elements; "all" is the value of all that are ' +
      "allowed. Spending is the cost under the only budget, or the only row whose costs are not all 1, with " +
      "floors and `include` counted. With several such rows it is the count or the sum, with a warning. Over " +
      "points the constraint must have rows. `upperBound` is then null, and a `gap` is a share of `spent`. Under " +
      "noise, an answer reaches the target when its mean is two standard errors above it, or just above it if " +
      "none does better",
  ),
  targetDistance: amount.optional().describe(
    "In place of target, for medoids and k-center: the distance to get down to",
  ),
  minimize: z.boolean().optional().describe(
    "The objective is a cost whose savings diminish. `monotone`, `concave` and `assumes` describe the savings, " +
      "so a convex cost is `concave`. A `gap` is a share of `lowerBound`. Built-in objectives that never fall are " +
      "refused",
  ),
  frontier: z.boolean().optional().describe(
    "Also find the best answer at each smaller size or budget: up to 1,000 sizes, 20 budgets of a knapsack or " +
      "levels of a noisy function, or 10 budgets for points. A built-in objective with more than 13 levels is " +
      "solved once, and the smaller answers are greedy's prefixes. It stops at `maxSeconds`, but does not fill it",
  ),
  maxActive: positiveCount.optional().describe(
    "For points: the most coordinates that may be above zero. The constraint must have rows. Queries may break " +
      "this limit unless the objective is `feasibleOnly`. With up to 40 choices of coordinates and enough " +
      "queries, each choice is solved and bounded",
  ),
  lowerIfActive: z.union([amount, vector]).optional().describe("For points: each coordinate is 0, or at least this"),
  algorithm: z.union([z.enum(ALGORITHMS), ownAlgorithm]).optional().describe(
    "How to search; auto by default. A path names a module of your own, which runs as code",
  ),
  maxQueries: count.optional().describe("The most queries to make"),
  maxSeconds: amount.optional().describe("Stop after this long, with the best answer so far"),
  gap: z.number().min(0).lt(1).optional().describe("Stop once this share is proven: 0.01 for 1%"),
  seed: z.int().optional().describe("Fixes every random choice; 0 by default"),
  width: positiveCount.optional().describe("How many queries the search asks for at once; by default the concurrency"),
  options: z.strictObject({
    iterations: positiveCount.describe(
      "The steps of the paper's algorithms; by default as many as `maxQueries` allows",
    ),
    batchSize: positiveCount.describe("The samples in each gradient estimate; by default 1, or what fills the width"),
    samples: positiveCount.describe("The sets drawn for each point when dbg or zga runs on sets; 1 by default"),
    delta: z.number().positive().describe(
      "The smoothing radius of bcg, dbg and zga; by default a share of the largest that fits",
    ),
    stepSize: amount.describe("The step of ga and zga; by default it shrinks as the gradients add up"),
    coupled: z.boolean().describe("Draw both sets of a difference from the same random numbers, which cuts variance"),
    fill: z.boolean().describe("Spend the whole budget even where the estimated gradient is negative"),
    epsilon: share.describe(
      "What stochastic-greedy (0.01), threshold-greedy (0.05) and sieve-streaming (0.1) give up for speed",
    ),
  }).partial().optional().describe("Settings of the algorithms other than auto"),
}).meta({ title: "A submax problem" });

export function toJsonSchema(): object {
  return z.toJSONSchema(problemSchema, { reused: "ref" });
}
