// Which end of a column of scores is the relevant one.
import { InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import { FormatError, readTable, type Table } from "@submax/formats";
import { wordsOfName } from "../_helpers.ts";
import { fileOf, type FileSpec } from "../spec.ts";
import type { About } from "./_by_id.ts";
import { isByName } from "./_by_name.ts";
import type { Inputs, VectorSpec } from "./_inputs.ts";

type Better = "higher" | "lower";

/** These are matched against the words of a name, with a space between them. */
const LOWER = /\b(dist|distances?|rank|ranking|[epq] ?val(ue)?s?|p ?adj|fdr)\b/;
/** A search wants the least loss, and training on hard examples the greatest. */
const EITHER = /\b(loss|err|errors?|r?mse|mae|perplexity|ppl|nll|residual|divergence|position|latency)\b/;
const REVERSED = /\b(neg|negative|minus|inv|inverse|reciprocal)\b/;
/** These may or may not turn a name round, as in `log_pvalue`, `rank_score` and `page_rank`. */
const UNSETTLING = /\b(log|score|sim|similarity|page|ts|pct|percent|percentile)\b/;
/** Scores that span this ratio, as e-values do, differ by their exponents. */
const WIDE_RATIO = 1e9;

/** The header of a column, which may be given by its place. */
export function nameOfColumn(column: string | number, { header = [] }: Pick<Table, "header">): string {
  const given = String(column);
  return header.includes(given) ? given : header[Number(given) - 1] ?? given;
}

/** What the name of a column says. Where that is in doubt, the error ends with `advice`. */
export function betterOf(name: string, scores: readonly number[], advice: string, inputs: Inputs): Better {
  const words = wordsOfName(name).join(" ");
  if (REVERSED.test(words) || !(LOWER.test(words) || EITHER.test(words))) return "higher";
  // Hits come best first, and some stores call an inner product a distance.
  const falling = scores[0] > scores.at(-1)! && scores.every((score, i) => !(score > scores[i - 1]));
  const noRanks = /\brank/.test(words) && !scores.every((score) => Number.isInteger(2 * score));
  if (EITHER.test(words) || UNSETTLING.test(words) || falling || noRanks) {
    throw new InputError(`Either lower or higher values of ${describe(name)} may be the more relevant; ${advice}`);
  }
  inputs.note(`Lower values of ${describe(name)} count as more relevant; to change that, ${advice}`);
  return "lower";
}

/** Scores of which the lowest is best, as positive ones of which the highest is. */
function turnedRound(scores: readonly number[]): number[] {
  const extremes = (values: readonly number[]): number[] =>
    [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  const [small, large] = extremes(scores.filter((score) => score > 0));
  const wide = large > WIDE_RATIO * small && scores.every((score) => score >= 0);
  const values = wide ? scores.map((score) => score ? Math.log(score) : Math.log(small) - 1) : scores;
  const [least, most] = extremes(values);
  // The worst hit is still a hit.
  const step = (most - least) / values.length || 1;
  return values.map((value) => most - value + step);
}

/** Without a `column`, the scores of a file come last, after any ids. */
async function nameOfScores(spec: FileSpec, inputs: Inputs): Promise<string> {
  const { path, column, ...options } = fileOf(spec);
  if (typeof column === "string" || path === "-") return String(column ?? "");
  const table = await readTable(await inputs.bytes(path), { ...options, mixed: true, featureless: true }).catch(
    (error): Pick<Table, "header"> => {
      if (error instanceof FormatError) return {};
      throw error;
    },
  );
  return nameOfColumn(column ?? table.header?.length ?? "", table);
}

/** The scores of a problem, with the higher ones the more relevant. */
export async function readRelevance(
  { relevance, better }: { readonly relevance?: VectorSpec; readonly better?: Better },
  elements: About,
  inputs: Inputs,
): Promise<number[] | undefined> {
  if (better && !relevance) throw new InputError("better goes with relevance");
  if (!relevance) return undefined;
  const scores = await inputs.matched(relevance, elements);
  const name = better || Array.isArray(relevance) || isByName(relevance) ? "" : await nameOfScores(relevance, inputs);
  const end = better ?? betterOf(name, scores, 'set "better" to "lower" or "higher"', inputs);
  return end === "lower" ? turnedRound(scores) : scores;
}
