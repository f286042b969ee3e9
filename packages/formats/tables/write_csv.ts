import { isNumeric } from "../decoding/_cells.ts";

/**
 * Writes CSV in which text stays text: a cell that a spreadsheet would run as a formula gets a leading apostrophe, and
 * a file with characters beyond ASCII gets the byte order mark that Excel needs.
 *
 * @example
 * ```ts
 * import { writeCsv } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await writeCsv([["=1+1", -2, "a,b"]]), `'=1+1,-2,"a,b"\n`);
 * ```
 *
 * @param rows The cells.
 * @param options The delimiter, a comma by default.
 */
export async function writeCsv(
  rows: readonly (readonly (string | number)[])[],
  options: { readonly delimiter?: string } = {},
): Promise<string> {
  const defuse = (cell: string): string =>
    /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(cell) && !isNumeric(cell) ? `'${cell}` : cell;
  const text: string = (await import("papaparse")).default.unparse(
    rows.map((row) => row.map((cell) => defuse(`${cell}`))),
    {
      delimiter: options.delimiter ?? ",",
      newline: "\n",
      // A spreadsheet set for another delimiter would cut an unquoted cell there.
      quotes: (cell: string) => /[;,\t]/.test(cell) && !isNumeric(cell),
    },
  );
  return `${/\P{ASCII}/u.test(text) ? "\ufeff" : ""}${text}\n`;
}
