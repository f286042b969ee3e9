/** The cells of free text have this many words on average, and names and categories fewer. */
const LEAST_WORDS = 6;
/** Answers to tick are no longer than this. */
const LONGEST_CHOICE = 25;
/** A word of a script without spaces takes about this many characters. */
const WORD_LENGTH = { ideographs: 2, alphabets: 5 };
const IDEOGRAPHS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu;
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/gu;
/** So many cells, and so much of each, are enough to tell. */
const LOOKED_AT = { cells: 200, characters: 400 };

/** Roughly, and of its start alone. */
function wordCount(cell: string): number {
  const start = cell.slice(0, LOOKED_AT.characters);
  const count = (pattern: RegExp): number => start.match(pattern)?.length ?? 0;
  return count(/(^|\s)\p{L}/gu) + count(IDEOGRAPHS) / WORD_LENGTH.ideographs + count(UNSPACED) / WORD_LENGTH.alphabets;
}

/** Whether cells are written freely, as opposed to naming the rows or being ticked from a list. */
export function isProse(column: readonly (string | null)[]): boolean {
  const cells = column.slice(0, LOOKED_AT.cells).filter((cell): cell is string => !!cell);
  if (!cells.some((cell) => cell.length >= LEAST_WORDS)) return false;
  const words = cells.reduce((total, cell) => total + wordCount(cell), 0) / cells.length;
  const distinct = new Set(cells).size;
  return words > LONGEST_CHOICE || (words >= LEAST_WORDS && (distinct > LONGEST_CHOICE || 2 * distinct > cells.length));
}
