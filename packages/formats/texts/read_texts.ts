import { Source } from "../decoding/_source.ts";
import type { ReadOptions } from "../decoding/read_options.ts";
import type { Table } from "../tables/table.ts";

/** A file of plain text. */
export interface TextFile {
  /** Its label. */
  readonly name: string;
  /** Its content. */
  readonly bytes: Uint8Array;
}

/**
 * Reads files of plain text as a table with a row for each, and the columns `file` and `text`.
 *
 * @example
 * ```ts
 * import { readTexts } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * const { labels, texts } = await readTexts([{ name: "a.txt", bytes: new TextEncoder().encode("Oil rose.") }]);
 * assert.deepEqual([labels, texts], [["a.txt"], ["Oil rose."]]);
 * ```
 *
 * @param files The files.
 * @param options The name of them all, and their encoding where it cannot be told.
 * @throws {FormatError} If a file is not text.
 */
export async function readTexts(
  files: readonly TextFile[],
  { name = "input", encoding }: Pick<ReadOptions, "name" | "encoding"> = {},
): Promise<Table> {
  const texts: string[] = [];
  for (const file of files) texts.push((await Source.open(file.bytes, { name: file.name, encoding }, true)).text());
  const labels = files.map((file) => file.name);
  return {
    matrix: { rows: files.length, columns: 0, data: new Float64Array(0) },
    texts,
    labels,
    kept: [],
    header: ["file", "text"],
    summary: `${name}: ${files.length} text file${files.length === 1 ? "" : "s"}; labels from their names`,
    cells: (rows) => rows.map((i) => [labels[i], texts[i]]),
  };
}
