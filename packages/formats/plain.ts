import { InputError } from "@submax/core";

/** The cells of each line of UTF-8 text that is not blank or a comment, split at commas or white space. */
export function readCells(bytes: Uint8Array): string[][] {
  return new TextDecoder().decode(bytes).split("\n").map((line) => line.trim())
    .filter((line) => line && !line.startsWith("#")).map((line) => line.split(/\s*,\s*|\s+/));
}

/** The number in a cell of the file `name`. */
export function readNumber(name: string, cell: string): number {
  if (cell !== "" && Number.isFinite(+cell)) return +cell;
  throw new InputError(`${name}: expected a number, found ${JSON.stringify(cell)}`);
}
