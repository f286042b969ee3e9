// The texts that `select` leaves out, since choosing them would add nothing.
import type { BitMatrix, SparseMatrix } from "@submax/core";
import { bytesPerRow, isBits, range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { groupBy } from "../_helpers.ts";
import type { Inputs } from "../inputs/_inputs.ts";
import { wordsOf } from "../inputs/_text_rows.ts";
import { objectiveKind } from "../kinds/_objectives.ts";
import { fileOf, type PartSpec } from "../spec.ts";
import type { SelectChoices } from "./choices.ts";

/** For each row, a key that only equal rows share. */
export function rowKeys(matrix: BitMatrix | SparseMatrix): string[] {
  return range(matrix.rows).map((i) => {
    if (isBits(matrix)) {
      const width = bytesPerRow(matrix.columns);
      return matrix.bytes.subarray(i * width, (i + 1) * width).join();
    }
    const [start, end] = matrix.starts.subarray(i, i + 2);
    return `${matrix.indices.subarray(start, end)} ${matrix.values.subarray(start, end)}`;
  });
}

/**
 * The texts without words, and the copies of a text. Of copies, the one stays that must be chosen, or else the cheapest
 * and most relevant. Each group keeps one where it may have a floor, or where a second gains nothing anyway.
 */
export function needlessTexts(
  choices: SelectChoices,
  objective: PartSpec,
  table: Table,
  forced: { readonly include: number[]; readonly exclude: number[] },
  inputs: Inputs,
): number[] {
  const matrix = wordsOf(table);
  if (!matrix) return [];
  const { query, relevance, cost, groupBy: group, minPerGroup, stratify } = choices;
  const harmless = objectiveKind(objective.type).select?.copiesGainNothing && !query && !relevance;
  const { path } = fileOf(choices.candidates ?? choices.table);
  const [costs, scores] = [cost, relevance].map((column) => inputs.kept({ path, column })?.numbers());
  const groups = inputs.kept({ path, column: stratify ?? (minPerGroup || harmless ? group : undefined) })?.text();
  const sign = objective.better === "lower" ? -1 : 1;
  const include = new Set(forced.include);
  const out = new Set([...forced.exclude, ...matrix.empty]);
  const keys = rowKeys(matrix);
  const open = range(matrix.rows).filter((i) => !out.has(i)).sort((a, b) =>
    +include.has(b) - +include.has(a) || (costs ? costs[a] - costs[b] : 0) ||
    (scores ? sign * (scores[b] - scores[a]) : 0)
  );
  const copies = [...groupBy(open, (i) => `${keys[i]} ${groups?.[i]}`).values()].flatMap((rows) => rows.slice(1));
  if (copies.length) inputs.note(`Texts left out because another has the same words: ${copies.length}`);
  return [...matrix.empty, ...copies];
}
