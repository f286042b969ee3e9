import { type IndexSet, InputError, type SetFunction } from "@submax/core";
import { type Table, writeCsv } from "@submax/formats";
import { assignRows, type RowAssignment } from "@submax/oracles";
import { ASSIGN_FLAG, assignmentCsv } from "./assign.ts";
import type { Flags, FlagTable } from "./flags.ts";
import { checkOutputs, replaceFile } from "./outputs.ts";

export const OUTPUT_FLAGS: FlagTable = {
  out: ["FILE.csv", "write the chosen rows, best first"],
  counts: ["", "add to --out how many rows, and how much weight, each stands for"],
  ...ASSIGN_FLAG,
};

/** The files that `select` is to write, once it is sure that they can be written and are none of `inputs`. */
export function checkedOutputs(flags: Flags, inputs: Iterable<string>): string[] {
  if (flags.has("counts") && !flags.has("out")) {
    throw new InputError("--counts adds columns to --out, so give that too");
  }
  return checkOutputs([flags.path("out"), flags.path("assign")], inputs);
}

export function wantsAssignment(flags: Flags): boolean {
  return flags.has("assign") || flags.has("counts");
}

function unusedName(name: string, header: readonly string[]): string {
  return header.includes(name) ? unusedName(`${name}_`, header) : name;
}

/** The rows as the input has them, under its header, so that the file can stand in for it. */
function chosenCsv(table: Table, selected: IndexSet, assignment?: RowAssignment): Promise<string> {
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

/** What the files of `select` are made from. */
export interface Selection {
  readonly table: Table;
  readonly selected: IndexSet;
  /** The objective by which rows are near or far. */
  readonly compared: SetFunction;
  readonly existingLabels?: readonly string[];
}

export async function saveSelection(flags: Flags, selection: Selection): Promise<void> {
  const { table, selected, compared, existingLabels } = selection;
  const out = flags.path("out");
  const assign = flags.path("assign");
  const assignment = wantsAssignment(flags) ? assignRows(compared, selected) : undefined;
  if (out) replaceFile(out, await chosenCsv(table, selected, flags.has("counts") ? assignment : undefined));
  if (assign) replaceFile(assign, await assignmentCsv(assignment!, { labels: table.labels, existingLabels }));
}
