import type { DenseMatrix } from "@submax/core";
import { describe } from "@submax/core/internal";
import { isMissing, plainNumber } from "./_cells.ts";
import { base64Floats, likelyFloats, sparkText, sparseFault, sparseVector } from "./_packed_vectors.ts";
import { LIMITS } from "./limits.ts";

/** What NumPy, PyTorch and PySpark print around a vector, and NumPy 2 around each number of a list. */
const WRAPPER = /^(?:(?:np\.)?array|tensor|DenseVector)\((?=\[)/;
const SCALAR_WRAPPER = /np\.\w+\(([^()]*)\)/g;
const SHORTENED = /\.\.\.|…/;
const CLOSING: Record<string, string> = { "[": "]", "{": "}" };

/** What stands between a cell's brackets, or nothing if it has none. A matrix of one row counts as that row. */
function inside(cell: string): string | undefined {
  const list = WRAPPER.test(cell) ? cell.slice(cell.indexOf("["), cell.lastIndexOf("]") + 1) : sparkText(cell) ?? cell;
  if (!Object.hasOwn(CLOSING, list[0]) || list.at(-1) !== CLOSING[list[0]]) return undefined;
  const text = list.slice(1, -1).trim();
  return text[0] === "[" && text.indexOf("]") === text.length - 1 ? text.slice(1, -1).trim() : text;
}

function entriesOf(text: string): string[] {
  if (text === "") return [];
  const unwrapped = text.includes("np.") ? text.replace(SCALAR_WRAPPER, "$1") : text;
  // Whole numbers in quotes are more likely codes.
  const bare = text.includes(".") ? unwrapped.replace(/["']/g, "") : unwrapped;
  return bare.includes(",") ? bare.split(",").map((entry) => entry.trim()) : bare.split(/\s+/);
}

/** The entries of a cell that is meant as a list of numbers, even if some of them are missing. */
export function vectorEntries(cell: string): string[] | undefined {
  const text = inside(cell);
  const entries = text === undefined ? [] : entriesOf(text);
  const others = entries.filter((entry) => Number.isNaN(plainNumber(entry)));
  const fits = others.length < entries.length && others.every((entry) => isMissing(entry) || SHORTENED.test(entry));
  return fits ? entries : undefined;
}

/** The length of the vector that a cell is meant as, if it is sparse or in base64. */
export function packedLength(cell: string): number | undefined {
  return (sparseVector(cell) ?? likelyFloats(cell))?.length;
}

function unpack(cell: string): number[] | string {
  const sparse = sparseVector(cell);
  if (!sparse) {
    const floats = base64Floats(cell);
    return floats?.every(Number.isFinite)
      ? floats
      : `holds ${describe(cell)}, which is not a list of numbers in brackets`;
  }
  const fault = sparse.length > LIMITS.columns ? `is over the limit of ${LIMITS.columns} columns` : sparseFault(sparse);
  if (fault) return fault;
  const values = new Array<number>(sparse.length).fill(0);
  for (const [k, j] of sparse.indices.entries()) values[j] = sparse.values[k];
  return values;
}

/** The engine's JSON parser is several times as fast as cutting the text. */
function asJson(text: string): number[] | undefined {
  if (!text.includes(",") || /[[{]/.test(text)) return undefined;
  try {
    const values: unknown[] = JSON.parse(`[${text}]`);
    return values.every(Number.isFinite) ? values as number[] : undefined;
  } catch {
    return undefined;
  }
}

/** The numbers of a cell such as `[1, 2]`, `[1. 2.]` or `{1,2}`, or else what is wrong with it. */
export function parseVector(cell: string): number[] | string {
  const text = inside(cell);
  if (text === "" || isMissing(cell)) return "has no vector";
  if (text === undefined) return unpack(cell);
  const quick = asJson(text);
  if (quick) return quick;
  if (SHORTENED.test(text)) {
    return 'was shortened with "..." when it was printed, so numbers are lost; save it again, as with tolist()';
  }
  const entries = entriesOf(text.replace(/["']/g, ""));
  const values = entries.map(plainNumber);
  const bad = values.findIndex(Number.isNaN);
  return bad < 0 ? values : `holds ${describe(entries[bad])} as entry ${bad + 1}, which is not a finite number`;
}

/** The lines with each list of numbers as one number, so that its commas and spaces do not pass for delimiters. */
export function withoutVectors(lines: string[]): string[] {
  const text = lines.join("\n");
  // The lines may end within a quoted list.
  const collapsed = text.replace(/\(\d+,\[[\d,]*\],\[[^\]\n]*\]\)/g, "0").replace(
    /[[{][-+\d.e,\s]{3,}([\]}]|$)/gi,
    (_, end) => end ? "0" : '0"',
  );
  return collapsed === text ? lines : collapsed.split("\n");
}

/** Joins again the cells of each list of numbers that had no quotes to keep it whole. */
export function rejoinVectors(cells: string[], delimiter: string): string[] {
  const joined: string[] = [];
  let opening = -1;
  for (const cell of cells) {
    const opens = /^\s*[[{]/.test(cell);
    const closes = /[\]}]\s*$/.test(cell);
    if (opens) opening = closes ? -1 : joined.length;
    joined.push(cell);
    if (opening < 0 || !closes) continue;
    const whole = joined.slice(opening).join(delimiter).trim();
    if (vectorEntries(whole)) joined.splice(opening, Infinity, whole);
    opening = -1;
  }
  return joined;
}

export function wrongLength(column: string, found: number, expected: number): string {
  return `${column} holds a vector of length ${found}, but the others have length ${expected}`;
}

/** The shortest text that gives the number back at the precision it was stored with. */
export function numberText(value: number, single: boolean): string {
  for (let digits = 6; single && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return `${short}`;
  }
  return `${value}`;
}

export function vectorText({ columns, data }: DenseMatrix, row: number): string {
  const single = data instanceof Float32Array;
  return `[${Array.from(data.subarray(row * columns, (row + 1) * columns), (x) => numberText(x, single)).join(", ")}]`;
}
