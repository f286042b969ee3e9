import type { Assumption, Result, StopReason } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { goalLines } from "./goal_lines.ts";
import { spendingLines } from "./spending.ts";
import { failureLines } from "./standing.ts";
import { printable } from "./terminal.ts";
import { PLAIN_TERMS, type Terms, type Within, withUnit } from "./terms.ts";

const MAX_LISTED = 200;

const ENDINGS: Record<StopReason, string> = {
  "completed": "ran to its end",
  "optimal": "stopped on reaching its bound",
  "gap": "stopped on proving the gap",
  "query-budget": "stopped at the query budget",
  "time-limit": "stopped at the time limit",
  "aborted": "interrupted",
  "failed": "failed",
};

const IN_WORDS: Record<Assumption, string> = {
  "monotone": "more is never worse",
  "submodular": "returns diminish",
  "concave": "the function is concave",
  "matroid": "the rule is a matroid",
  "down-closed": "every subset of a feasible set is feasible",
};

const OF_A_COST = { submodular: "savings diminish", concave: "the cost is convex" };

/** What a claim rests on, as words to follow it. */
export function proviso(assumes: readonly Assumption[], ofCost: boolean = false): string {
  if (!assumes.length) return "";
  const words = ofCost ? { ...IN_WORDS, ...OF_A_COST } : IN_WORDS;
  return `, assuming that ${new Intl.ListFormat("en-GB").format(assumes.map((assumption) => words[assumption]))}`;
}

function withConfidence(confidence: number | undefined): string {
  return confidence ? `, with ${short(100 * confidence)}% confidence` : "";
}

function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

function distanceText(distance: number, terms: Terms): string {
  return `${capitalized(terms.distance)} ${withUnit(distance, terms)}${terms.aside ?? ""}`;
}

/** The share is rounded down, so that only all is 100%. */
function withinText({ amount, total, weighted, radius, uncovered }: Within): string {
  if (!uncovered.length) return weighted ? `All the weight within ${radius}` : `All ${total} rows within ${radius}`;
  const share = `${Math.min(999, Math.floor(1000 * amount / total)) / 10}%`;
  const part = `${short(amount)} of ${short(total)}`;
  return weighted ? `${share} of the weight (${part}) within ${radius}` : `${part} rows (${share}) within ${radius}`;
}

function withinHeadline(within: Within, { value, upperBound, assumes = [] }: Result): string {
  const measured = withinText(within);
  if (upperBound === null) return `${measured}, with no proven bound`;
  if (upperBound <= value) return `${measured}, ${assumes.length ? `optimal${proviso(assumes)}` : "proven optimal"}`;
  return `${measured}; no answer has more than ${short(upperBound)}${proviso(assumes)}`;
}

/** A share of the value would flatter any answer, since most of the value is a constant. */
function distanceHeadline(distance: number, result: Result, terms: Terms): string {
  const { distanceBound: bound = 0, confidence, standardError, assumes = [] } = result;
  const error = standardError === undefined ? "" : ` ± ${short(standardError, 2)} (standard error)`;
  const measured = distanceText(distance, terms) + error;
  if (!confidence && !error && bound >= distance) {
    return assumes.length ? `${measured}, optimal${proviso(assumes)}` : `${measured}, proven optimal`;
  }
  if (bound === 0) return `${measured}, with no proven bound`;
  const excess = Math.ceil(1e4 * (distance / bound - 1)) / 100;
  const least = `lower bound ${withUnit(bound, terms)}${withConfidence(confidence)}`;
  return `${measured}, at most ${excess}% above the least (${least})${proviso(assumes)}`;
}

function costHeadline(figure: string, { value, lowerBound = null, assumes = [] }: Result): string {
  const measured = `Cost ${figure}`;
  if (lowerBound === null) return `${measured}, with no proven bound`;
  const words = proviso(assumes, true);
  if (lowerBound >= value) return assumes.length ? `${measured}, optimal${words}` : `${measured}, proven optimal`;
  const bound = `(lower bound ${short(lowerBound)})${words}`;
  if (lowerBound <= 0) return `${measured} ${bound}`;
  return `${measured}, at most ${Math.ceil(1e4 * (value / lowerBound - 1)) / 100}% above the least ${bound}`;
}

/** With a target it is the spending that is bounded, not the value. */
function spendingHeadline(spent: number, result: Result, terms: Terms): string {
  const { value, distance, standardError, spentBound, lowerBound, assumes = [] } = result;
  const words = proviso(assumes, lowerBound !== undefined);
  const error = standardError === undefined ? "" : ` ± ${short(standardError, 2)} (standard error)`;
  const reached = distance === undefined ? `Reaches ${short(value)}` : distanceText(distance, terms);
  const means = terms.counts ? `with ${spent} ${spent === 1 ? "pick" : "picks"}` : `by spending ${short(spent)}`;
  const measured = `${terms.within ? withinText(terms.within) : reached}${error} ${means}`;
  if (spentBound === undefined) return `${measured}, with no proof that less will not do`;
  if (spentBound < spent) return `${measured}; no answer can do with less than ${spentBound}${words}`;
  return assumes.length ? `${measured}, the least${words}` : `${measured}, proven the least`;
}

/** The value, and what is proven about it. The share is rounded down, so that it never claims too much. */
export function headline(result: Result, terms: Terms = PLAIN_TERMS): string {
  const { value, upperBound, standardError, confidence, distance, assumes = [] } = result;
  if (result.spent !== undefined) return spendingHeadline(result.spent, result, terms);
  if (distance !== undefined) return distanceHeadline(distance, result, terms);
  if (Number.isNaN(value)) return "Value unknown: the run ended before the answer was evaluated";
  if (terms.within) return withinHeadline(terms.within, result);
  const measured = standardError === undefined
    ? (terms.value ? `${capitalized(terms.value)} ` : "") + withUnit(value, terms)
    : `${short(value, 5)} ± ${short(standardError, 2)} (standard error)`;
  if (result.lowerBound !== undefined) return costHeadline(measured, result);
  if (upperBound === null) return `${measured}, with no proven bound`;
  if (!confidence && upperBound <= value) {
    return assumes.length ? `${measured}, optimal${proviso(assumes)}` : `${measured}, proven optimal`;
  }
  const bound = `upper bound ${withUnit(upperBound, terms)}${withConfidence(confidence)}`;
  return value > 0
    ? `${measured}, at least ${Math.floor(1000 * value / upperBound) / 10}% of the optimum (${bound})${
      proviso(assumes)
    }`
    : `${measured} (${bound})${proviso(assumes)}`;
}

export function effort({ algorithm, stages, queries, seconds, seed, stopReason }: Result): string {
  const method = stages.length && (queries || stopReason === "optimal" || stopReason === "completed")
    ? `${algorithm} (${stages.join(", ")})`
    : algorithm;
  return `${method}: ${String(queries).replace(/\B(?=(\d{3})+$)/g, ",")} ${queries === 1 ? "query" : "queries"} in ${
    seconds.toFixed(2)
  } s, seed ${seed}; ${ENDINGS[stopReason]}`;
}

/** The labels that do not say which row is meant. */
function sharedLabels(labels: readonly string[] = []): Set<string | undefined> {
  const seen = new Set<string>();
  const shared = new Set<string>();
  // Labels from shards are those of the chosen rows alone, far apart in a sparse list.
  for (const label of Object.values(labels)) (seen.has(label) ? shared : seen).add(label);
  return shared;
}

export function summary(result: Result, labels?: readonly string[], terms: Terms = PLAIN_TERMS): string {
  const asksWhereThingsStand = result.queries === 0 && result.stopReason === "query-budget";
  if (asksWhereThingsStand && Number.isNaN(result.value)) return "No feasible answer has a value yet";
  const name = (i: number): string => printable(labels?.[i] ?? `${i}`);
  const shared = sharedLabels(labels);
  const entries = "x" in result
    ? Array.from(result.x).flatMap((value, i) => value > 0 ? `${name(i)}: ${short(value, 5)}` : [])
    : result.selected.map((i) => shared.has(labels?.[i]) ? `${name(i)} (row:${i})` : name(i));
  const listed = entries.slice(0, MAX_LISTED).join(", ") +
    (entries.length > MAX_LISTED ? ", … (--json lists all)" : "");
  const what = "x" in result ? `x has ${entries.length} positive of ${result.x.length}` : `Selected ${entries.length}`;
  const details = "x" in result ? spendingLines(result, name) : [];
  return [
    headline(result, terms),
    `${what}${listed && `: ${listed}`}`,
    ...details,
    ...goalLines(result, terms),
    ...failureLines(result),
    effort(result),
  ]
    .join("\n");
}

export function asJson(result: Result, labels: readonly string[] | undefined, extra: object): string {
  const answer = "x" in result
    ? { x: Array.from(result.x), labels }
    : { labels: labels && result.selected.map((i) => labels[i]) };
  const failures = result.failures?.map((failure) =>
    "x" in failure
      ? { ...failure, x: Array.from(failure.x) }
      : { ...failure, labels: labels && failure.selected.map((i) => labels[i]) }
  );
  // What JSON leaves raw, such as C1 controls, is escaped too; it parses back to the same text.
  return printable(JSON.stringify({ ...result, ...answer, failures, ...extra }));
}
