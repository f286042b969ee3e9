import type { IndexSet, SetFunction } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import type { Built } from "../spec.ts";

const MOST_NAMED = 10;

/** The rows of a cover that count and that none of these elements reaches, and their weight. */
export function outOfReach(objective: SetFunction, elements: IndexSet): { rows: number[]; weight: number } {
  const { starts, items, weights } = objective.coverage!();
  const reached = new Uint8Array(weights.length);
  for (const i of elements) for (let k = starts[i]; k < starts[i + 1]; k++) reached[items[k]] = 1;
  const rows = range(weights.length).filter((row) => weights[row] > 0 && !reached[row]);
  return { rows, weight: rows.reduce((total, row) => total + weights[row], 0) };
}

/** The rows that no allowed site has within the radius. */
export function unreachableRows(
  { objective, siting }: Pick<Built, "objective" | "siting">,
  exclude: IndexSet = [],
): number[] {
  if (siting?.radius === undefined) return [];
  const excluded = new Set(exclude);
  return outOfReach(objective as SetFunction, range(objective.dimension).filter((i) => !excluded.has(i))).rows;
}

export function unreachableWarning(built: Built, exclude?: IndexSet): string | undefined {
  const rows = unreachableRows(built, exclude);
  if (!rows.length) return undefined;
  const { radius, served: { labels } } = built.siting!;
  const names = rows.slice(0, MOST_NAMED).map((row) => labels ? describe(labels[row]) : `row:${row}`);
  const rest = rows.length > MOST_NAMED ? ` and ${rows.length - MOST_NAMED} more` : "";
  const subject = rows.length === 1 ? "1 row has" : `${rows.length} rows have`;
  return `${subject} no allowed site within the radius of ${radius}, and cannot be covered: ${names.join(", ")}${rest}`;
}
