// What pandas' metadata says of a table's index.
import type { RowNames } from "../decoding/_grid.ts";
import { type Field, textOf } from "./_field.ts";

/** The name under which pandas stores a level that has none, or that of a column. */
export const UNNAMED = /^__index_level_(\d+)__$/;

interface Range {
  readonly name?: unknown;
  readonly start: number;
  readonly stop: number;
  readonly step: number;
}

function levelsIn(metadata: string | undefined): unknown[] {
  try {
    const levels = JSON.parse(metadata ?? "").index_columns;
    return Array.isArray(levels) ? levels : [];
  } catch {
    // The rows are whole without it.
    return [];
  }
}

/** A range is not stored as a column, and a tool that drops rows may leave one that no longer fits. */
function rangeNames({ name, start, stop, step }: Range, rows: number): RowNames | undefined {
  if (Math.ceil((stop - start) / step) !== rows) return undefined;
  if (!name && start === 0 && step === 1) return undefined;
  return { title: `${name ?? "index"}`, counted: !name, of: (row) => `${start + step * row}` };
}

/** The fields of the index, and the names that it gives the rows. */
export function pandasIndex(
  fields: readonly Field[],
  rows: number,
  metadata: string | undefined,
): { levels: Field[]; names?: RowNames } {
  const listed = levelsIn(metadata);
  const levels = fields.filter(({ path }) => listed.includes(path[0]) || UNNAMED.test(path[0]));
  const shown = levels.filter(({ depth, type }) => !depth && type.kind !== "bytes" && type.kind !== "unread");
  if (!shown.length) {
    return {
      levels,
      names: listed[0] && typeof listed[0] === "object" ? rangeNames(listed[0] as Range, rows) : undefined,
    };
  }
  const names = {
    title: shown.map(({ path }) => path.join(".").replace(UNNAMED, "index")).join(" / "),
    counted: shown.every(({ path, type }) => UNNAMED.test(path[0]) && type.kind === "number"),
    of: (row: number): string => shown.map((field) => textOf(field.at(row), field.type)).join(" / "),
  };
  return { levels, names };
}
