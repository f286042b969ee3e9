// What a run's figures are called, and what they are measured in.
import type { SetConstraint, SetFunction } from "@submax/core";
import type { MaximizeOptions, Result, SetResult, TargetError } from "@submax/optimizers";
import { type Built, outOfReach, short, type Siting, unreachableRows } from "@submax/problems/internal";

interface Subject {
  readonly problem: Pick<MaximizeOptions, "exclude" | "constraint" | "objective">;
  readonly rows: Pick<Built, "siting" | "measure" | "strata"> & { readonly compared: SetFunction };
}

/** How much of the rows an answer has within its radius. */
export interface Within {
  /** With its unit. */
  readonly radius: string;
  readonly amount: number;
  readonly total: number;
  /** False where each row counts 1. */
  readonly weighted: boolean;
  readonly uncovered: number[];
  readonly unreachable: number[];
}

export interface Terms {
  /** What a result's `distance` is. */
  readonly distance: string;
  /** What its `value` is, where that has a name. */
  readonly value?: string;
  /** Of the distance if there is one, and else of the value. */
  readonly unit?: string;
  /** Words that follow a distance. */
  readonly aside?: string;
  readonly within?: Within;
  /** True where what is spent is the number of picks. */
  readonly counts?: boolean;
}

export const PLAIN_TERMS: Terms = { distance: "total distance" };

const SPREADS: Record<string, string> = {
  "max-min": "least distance between picks",
  "max-sum": "total distance between picks",
};
const UNITS: Record<string, string> = { "great-circle": "km", "mixed": "z-scores" };
const AFTER_RADIUS: Record<string, string> = { "great-circle": " km", "mixed": " (z-scores)", "cosine": " (1 − cos)" };

function withinOf({ rows, problem }: Subject, { radius, served }: Siting, { selected, value }: SetResult): Within {
  const { rows: uncovered, weight } = outOfReach(rows.compared, selected);
  return {
    radius: short(radius!) + (AFTER_RADIUS[rows.measure ?? ""] ?? ""),
    amount: value,
    total: value + weight,
    weighted: !!served.weighted,
    uncovered,
    unreachable: unreachableRows({ objective: rows.compared, siting: rows.siting }, problem.exclude),
  };
}

/** Where no cost is above 1, a bound on the spending holds for the number of picks too. */
function spendsPicks({ problem: { constraint, objective } }: Subject, { spent, selected }: SetResult): boolean {
  if (spent !== selected.length) return false;
  const rows = (constraint as SetConstraint).rows?.(objective.dimension);
  return !!rows?.every(({ weights }) => Array.from(weights).every((weight) => Math.abs(weight) === 1));
}

export function termsOf(subject: Subject, result: Result): Terms {
  const { siting, measure, strata } = subject.rows;
  if (!siting || "x" in result) return PLAIN_TERMS;
  const { type, radius, outliers, served: { weighted } } = siting;
  // A total of z-scores is never mistaken for a length, as a single one may be.
  const unit = measure === "mixed" && type === "medoids" ? undefined : UNITS[measure ?? ""];
  const counted = weighted ? "weight" : "rows";
  const counts = spendsPicks(subject, result);
  if (radius !== undefined) {
    const value = `${counted} within reach`;
    return { ...PLAIN_TERMS, value, counts, within: withinOf(subject, siting, result) };
  }
  if (type === "k-center") {
    const aside = outliers ? ` for all but ${short(100 * outliers)}% of the ${counted}` : undefined;
    return { distance: "worst distance", unit, aside, counts };
  }
  const value = SPREADS[type] && SPREADS[type] + (strata ? " of a class" : "");
  // A weighted total is in kilometres times the weights' own unit.
  return { ...PLAIN_TERMS, value, counts, unit: weighted ? undefined : unit };
}

/** A distance or a value, with its unit. */
export function withUnit(figure: number, { unit }: Terms): string {
  return unit ? `${short(figure)} ${unit}` : short(figure);
}

/** Why the target "all" was missed, without its value where that means nothing to the user. */
export function shortOfAll({ message, proven, best }: TargetError, { within, distance }: Terms): string {
  if (!within && best.distance === undefined) return message;
  const goal = within
    ? `covers every row that a site has within ${within.radius}`
    : `has the ${distance} of all sites together`;
  return proven ? `No answer within the limits ${goal}, which is proven` : `No answer was found that ${goal}`;
}

/** What `--json` adds to a result. */
export function reachFields({ unit, within }: Terms): object {
  if (!within) return { unit };
  const { amount, total, uncovered, unreachable } = within;
  return { shareWithin: total === 0 ? 1 : amount / total, uncovered, unreachable };
}
