import type { IndexSet } from "@submax/core";
import { type Table, writeCsv } from "@submax/formats";
import type { RowAssignment } from "@submax/oracles";

function unusedName(name: string, header: readonly string[]): string {
  return header.includes(name) ? unusedName(`${name}_`, header) : name;
}

/** The rows as the input has them, under its header, so that the file can stand in for it. */
export function chosenCsv(
  table: Pick<Table, "header" | "delimiter" | "cells">,
  selected: IndexSet,
  assignment?: RowAssignment,
): Promise<string> {
  const delimiter = table.delimiter === ";" ? ";" : ",";
  const header = table.header && [...table.header];
  const rows = table.cells(selected).map((cells) => [...cells]);
  const decimalComma = delimiter === ";" && rows.some((cells) => cells.some((cell) => /^-?\d+,\d+$/.test(cell)));
  const added = { stands_for: assignment?.counts, stands_for_weight: assignment?.totals };
  for (const [name, amounts] of Object.entries(added)) {
    if (!amounts) continue;
    const width = rows.reduce((most, cells) => Math.max(most, cells.length), header?.length ?? 0);
    header?.push(unusedName(name, header));
    for (const [place, cells] of rows.entries()) {
      while (cells.length < width) cells.push("");
      cells.push(`${amounts[place]}`.replace(".", decimalComma ? "," : "."));
    }
  }
  return writeCsv(header ? [header, ...rows] : rows, { delimiter });
}
