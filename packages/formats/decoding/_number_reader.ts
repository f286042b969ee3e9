import { describe } from "@submax/core/internal";
import { amountOf, isMoney, singular } from "./_amounts.ts";
import { isAmount, isNumeric, plainNumber } from "./_cells.ts";
import type { Source } from "./_source.ts";

type Mark = "." | ",";

interface Sighting {
  readonly line: number;
  readonly cell: string;
}

/** The first cell of each kind that one column has shown. */
interface Seen {
  /** Not 0, and without a unit. */
  bare?: Sighting;
  unit?: Sighting & { readonly name: string };
  whole?: Sighting;
  /** Whole and of three digits, as the neighbours of thousands are. */
  hundreds?: Sighting;
  /** Like `1.234`, and read as a decimal. */
  open?: Sighting & { readonly mark: Mark };
  /** Like `1.230`, and read as a decimal. */
  padded?: Sighting;
}

const OTHER = { ".": ",", ",": "." } as const;
const NAMES = { ".": "point", ",": "comma" };
const SETTLE = 'set decimal to "," or "."';
/** One mark, which may be for decimals or for thousands. */
const OPEN = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const PER = new Map([["%", 2], ["‰", 3]]);

/** The decimal mark that these digits must have, if they settle it. */
function sureMark(digits: string): Mark | undefined {
  const last = Math.max(digits.lastIndexOf("."), digits.lastIndexOf(","));
  if (last < 0 || OPEN.test(digits)) return undefined;
  const mark = digits[last] as Mark;
  return digits.indexOf(mark) < last ? OTHER[mark] : mark;
}

/** Moves the point in the text, since 7 / 100 and the like may miss the nearest double. */
function shifted(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) - places}`);
}

/** Reads numbers, and refuses a file that mixes units in a column or leaves its decimal mark in doubt. */
export class NumberReader {
  readonly #source: Source;
  readonly #decimal?: Mark;
  readonly #columns: Seen[] = [];
  /** The plain numbers that tell nothing new of each column: those with its proven mark, or small whole ones. */
  readonly #settled: (Mark | "whole" | undefined)[] = [];
  /** The first cell that was read with each decimal mark, and the first that allows no other. */
  readonly #used: Partial<Record<Mark, Sighting>> = {};
  readonly #sure: Partial<Record<Mark, Sighting>> = {};
  #expected?: Mark;

  constructor(source: Source) {
    this.#source = source;
    this.#decimal = source.options.decimal;
  }

  /** Looks ahead for the decimal mark, so that `1,200` is read rightly above `1,350.75`. */
  preview(cells: readonly string[], delimiter: string | undefined): this {
    if (!cells.some((cell) => cell.includes(",") || /\..*\./.test(cell))) return this;
    const marks = new Set(cells.map((cell) => sureMark(isNumeric(cell) ? cell : amountOf(cell)?.digits ?? "")));
    // Outside text, a point is the format's own and never groups thousands.
    if (marks.has(",")) this.#expected = marks.has(".") || delimiter === undefined ? undefined : ",";
    else if (marks.has(".")) this.#expected = ".";
    else if (delimiter !== ";" && cells.some((cell) => /^[-(]*([$£¥₹]|US\$|USD|GBP)[-(\s]*\d+,\d{3}\b/.test(cell))) {
      this.#expected = ".";
    }
    return this;
  }

  /** A reader that expects the same decimal mark, for cells that may be no part of the table. */
  fresh(): NumberReader {
    const reader = new NumberReader(this.#source);
    reader.#expected = this.#expected;
    return reader;
  }

  /** NaN for a cell that is not a number. Cells with the same `column` must have the same unit. */
  read(cell: string, line: number, column: number = 0): number {
    const settled = this.#settled[column];
    if (settled === ".") {
      const value = plainNumber(cell);
      if (value === value) return value;
    } else if (settled === "whole") {
      const value = plainNumber(cell);
      if (Math.abs(value) < 100 && (cell.length === 1 || !cell.includes("."))) return value;
    } else if (settled === "," && !cell.includes(".")) {
      const value = plainNumber(cell.replace(",", "."));
      if (value === value) return value;
    }
    return this.#study(cell, line, column);
  }

  /** Reads any cell, and records what it shows about its column. */
  #study(cell: string, line: number, column: number): number {
    this.#columns[column] ??= {};
    const seen = this.#columns[column];
    const plain = plainNumber(cell);
    if (plain === plain && !cell.includes(".")) {
      if (plain !== 0) seen.bare ??= { line, cell };
      if (seen.bare && seen.whole) this.#settled[column] ??= "whole";
      return this.#whole(plain, seen, line, cell);
    }
    const isPlain = plain === plain || /^-?\d+,\d+$/.test(cell);
    const amount = isPlain ? { digits: cell, unit: "" } : amountOf(cell);
    if (!amount) return NaN;
    const { digits, unit } = amount;
    const value = /[.,]/.test(digits)
      ? this.#marked(digits, seen, line, cell)
      : this.#whole(plainNumber(digits), seen, line, cell);
    if (!unit) {
      if (value) seen.bare ??= { line, cell };
      const mark = isPlain && value ? sureMark(cell) : undefined;
      if (mark && mark === (this.#decimal ?? this.#expected ?? mark)) this.#settled[column] = mark;
      return value;
    }
    seen.unit ??= { line, cell, name: unit };
    if (unit !== seen.unit.name && singular(unit) !== singular(seen.unit.name)) {
      throw this.#mixedUnits({ line, cell }, seen.unit);
    }
    return PER.has(unit) && value === value ? shifted(value, PER.get(unit)!) : value;
  }

  #whole(value: number, seen: Seen, line: number, cell: string): number {
    if (seen.hundreds || value === 0 || Math.abs(value) >= 1000) return value;
    seen.whole ??= { line, cell };
    if (Math.abs(value) >= 100) seen.hundreds = { line, cell };
    return value;
  }

  #marked(digits: string, seen: Seen, line: number, cell: string): number {
    const sure = sureMark(digits);
    if (sure && this.#decimal === OTHER[sure]) return NaN;
    const own = digits.includes(".") ? "." : ",";
    const mark = sure ?? this.#decimal ?? this.#expected ?? own;
    this.#used[mark] ??= { line, cell };
    if (sure || mark !== own) this.#sure[mark] ??= { line, cell };
    else {
      seen.open ??= { line, cell, mark };
      if (digits.endsWith("0")) seen.padded ??= { line, cell };
    }
    return plainNumber(digits.replaceAll(OTHER[mark], "").replace(",", "."));
  }

  #mixedUnits({ line, cell }: Sighting, other: Sighting): Error {
    const cause = `${describe(cell)} is not in the unit of ${describe(other.cell)} on line ${other.line}`;
    return this.#source.error(`${cause}; give the column one unit, or leave it out with ignore`, line);
  }

  /** The unit in which a column's cells are written, if they have one. */
  unitOf(column: number): string | undefined {
    return this.#columns[column]?.unit?.name;
  }

  /** The error for a cell that `read` did not take. */
  refusal(cell: string, line: number, column: string, remedy: string = ""): Error {
    if (isAmount(cell) && /[.,]/.test(cell)) {
      return this.#source.error(`${column} holds ${describe(cell)}; set decimal to its mark`, line);
    }
    const found = cell === "" ? "is empty" : `holds ${describe(cell)}, which is not a finite number`;
    return this.#source.error(`${column} ${found}${remedy}`, line);
  }

  /** Judges a column whose only marks are like that of `1.200`, in a file that has no other sign of what they mean. */
  #checkOpen({ open, padded, whole, hundreds }: Seen, delimiter: string | undefined): void {
    if (!open || this.#sure[open.mark]) return;
    const { line, cell } = padded ?? open;
    const doubt = `the ${NAMES[open.mark]} in ${describe(cell)} may mark decimals or thousands`;
    // Semicolons are the delimiter where the comma marks decimals.
    const unusual = (open.mark === ",") !== (delimiter === ";");
    // Whoever writes 1.2 as 1.200 would write 950 as 950.000.
    if ((padded && whole) || (unusual && (open.mark === "," || hundreds))) {
      throw this.#source.error(`${doubt}; ${SETTLE}`, line);
    }
    if (unusual || (hundreds && delimiter !== undefined)) {
      this.#source.warn(`${doubt}, and is read as decimals; ${SETTLE}`, line);
    }
  }

  finish(delimiter: string | undefined): void {
    const columns = this.#columns.filter(Boolean);
    for (const { unit, bare } of columns) {
      // Accounts often show their currency on the first row alone.
      if (unit && bare && !isMoney(unit.name)) throw this.#mixedUnits(unit, bare);
    }
    const { ".": point, ",": comma } = this.#used;
    if (point && comma) {
      const other = `${describe(point.cell)} on line ${point.line} to have a decimal point`;
      throw this.#source.error(
        `${describe(comma.cell)} seems to have a decimal comma, but ${other}; ${SETTLE}`,
        comma.line,
      );
    }
    if (!this.#decimal) { for (const seen of columns) this.#checkOpen(seen, delimiter); }
    if (comma) this.#source.notes.push("decimal commas");
  }
}
