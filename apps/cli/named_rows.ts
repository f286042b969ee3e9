import { InfeasibleError, InputError } from "@submax/core";
import { describe } from "@submax/core/internal";
import type { Flags, FlagTable } from "./flags.ts";
import { groupBy } from "./group_by.ts";
import { didYouMean } from "./suggest.ts";
import { say } from "./terminal.ts";

export const FORCING_FLAGS: FlagTable = {
  include: ["A,B,…", "rows that must be chosen, by label, or as row:N counted from 0"],
  exclude: ["A,B,…", "rows that may not be chosen, though they are still represented"],
};

/** The rows that every answer holds, and those that none does. */
export interface Forced {
  readonly include: number[];
  readonly exclude: number[];
}

/** A name in double quotes, or one up to the next comma. */
const LIST_ITEM = /\s*"((?:[^"]|"")*)"\s*(?:,|$)|([^,]+)/g;

function splitList(text: string): string[] {
  const items = Array.from(text.matchAll(LIST_ITEM), ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare);
  return items.filter((item) => item.trim());
}

/** Finds rows by what the user calls them. A label always wins over a row number. */
class RowNames {
  readonly #count: number;
  readonly #rowsOf?: Map<string, number[]>;

  constructor(count: number, labels?: readonly string[]) {
    this.#count = count;
    this.#rowsOf = labels && groupBy(labels.keys(), (row) => labels[row]);
  }

  /** The names in one value of a flag, which may be a single label with commas in it. */
  split(text: string): string[] {
    return this.#rowsOf?.has(text) ? [text] : splitList(text);
  }

  find(flag: string, given: string): number[] {
    const name = given.trim();
    const labelled = this.#rowsOf?.get(given) ?? this.#rowsOf?.get(name);
    if (labelled) return labelled;
    const [, prefix, digits] = /^(row:)?(\d+)$/.exec(name) ?? [];
    if (digits && (prefix || !this.#rowsOf)) {
      if (+digits < this.#count) return [+digits];
      throw new InputError(`--${flag}: there is no row ${digits}; the rows are numbered from 0 to ${this.#count - 1}`);
    }
    if (!this.#rowsOf) {
      throw new InputError(
        `--${flag}: the table has no labels, so ${describe(name)} names no row. ` +
          "Give row numbers, counted from 0, or name a column with --label.",
      );
    }
    const hint = digits ? ` For the row of that number, write row:${digits}.` : this.#suggestion(name);
    throw new InputError(`--${flag}: no row has the label ${describe(name)}.${hint}`);
  }

  #suggestion(name: string): string {
    const labels = [...this.#rowsOf!.keys()];
    const whole = labels.find((label) => label.startsWith(`${name},`));
    if (whole) return ` For ${describe(whole)}, give it a flag of its own or put it in double quotes.`;
    return didYouMean(name, labels) || " To take the labels from another column, use --label.";
  }
}

function rowsNamed(flag: "include" | "exclude", flags: Flags, names: RowNames): number[] {
  const found = flags.texts(flag).flatMap((text) => names.split(text)).flatMap((name) => {
    const rows = names.find(flag, name);
    if (rows.length === 1) return rows;
    const shared = `${rows.length} rows have the label ${describe(name)}`;
    if (flag === "include") {
      throw new InputError(`--include: ${shared}. Say which, as in row:${rows[0]} or row:${rows[1]}.`);
    }
    say(`${shared}, and all are excluded.`);
    return rows;
  });
  return [...new Set(found)];
}

/** The rows that `--include` and `--exclude` name, among `count`. */
export function forcedRows(flags: Flags, count: number, labels?: readonly string[]): Forced {
  if (!flags.has("include") && !flags.has("exclude")) return { include: [], exclude: [] };
  const names = new RowNames(count, labels);
  const include = rowsNamed("include", flags, names);
  const exclude = rowsNamed("exclude", flags, names);
  const excluded = new Set(exclude);
  const both = include.find((row) => excluded.has(row));
  if (both !== undefined) {
    throw new InfeasibleError(`${labels ? describe(labels[both]) : `Row ${both}`} is in both --include and --exclude`);
  }
  if (exclude.length === count) throw new InfeasibleError("--exclude leaves no row to choose");
  return { include, exclude };
}
