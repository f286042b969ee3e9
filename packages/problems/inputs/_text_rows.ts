// Tables and folders of free text, as rows of word weights.
import { InputError } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { type TextMatrix, tfIdf } from "@submax/oracles";

const MOST_NAMED = 8;

export function wordsOf({ matrix }: Pick<Table, "matrix">): TextMatrix | undefined {
  return "words" in matrix ? matrix as TextMatrix : undefined;
}

/** The table with its texts, if it has any, as its matrix: in their own words, or in those of `like`. */
export function withWords(table: Table, name: string, like?: TextMatrix): Table {
  const { texts, labels, summary, warnings = [] } = table;
  if (!texts) return table;
  const matrix = like ? like.rowsFor(texts) : tfIdf(texts);
  const { words, starts, indices } = matrix;
  const empty = range(matrix.rows).filter((i) => starts[i] === starts[i + 1] || indices[starts[i]] === words.length);
  if (!words.length) throw new InputError(`${name}: no text has a word in it`);
  const read = { ...table, matrix, summary: like ? summary : `${summary}; TF-IDF of ${words.length} words` };
  if (!empty.length) return read;
  const named = empty.slice(0, MOST_NAMED).map((i) => labels?.[i] ? describe(labels[i]) : `row:${i}`).join(", ");
  const more = empty.length > MOST_NAMED ? ` and ${empty.length - MOST_NAMED} more` : "";
  const cause = like ? "texts that have none of the table's words" : "texts without words, which count for nothing";
  // The reader's list may yet grow, so it stays the same one.
  (warnings as string[]).push(`${name}: ${cause}: ${named}${more}`);
  return { ...read, warnings };
}
