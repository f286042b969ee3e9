import { FormatError, type TableOptions } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { basename } from "node:path";
import { Flags, type FlagTable, userPath } from "./flags.ts";
import { Inputs } from "./inputs.ts";
import { memoryLimit } from "./memory.ts";
import { forcedRows, FORCING_FLAGS } from "./named_rows.ts";
import { limitsFrom, RUN_FLAGS, runJob } from "./run.ts";
import { AMOUNT_FLAGS, checkAmounts, constraintOf } from "./select_constraint.ts";
import { checkConditions, CONDITION_FLAGS, conditionedObjective } from "./select_conditions.ts";
import { choiceOf, OBJECTIVE_FLAGS, weightsOf, wishesOf } from "./select_objective.ts";
import { checkedOutputs, OUTPUT_FLAGS, saveSelection, wantsAssignment } from "./select_outputs.ts";
import { write } from "./terminal.ts";
import { withFlags } from "./with_flags.ts";

const FLAGS: FlagTable = {
  ...AMOUNT_FLAGS,
  ...FORCING_FLAGS,
  ...OUTPUT_FLAGS,
  ...OBJECTIVE_FLAGS,
  ...CONDITION_FLAGS,
  "columns": ["A,B,…", "use only these columns, by header or counted from 1"],
  "ignore": ["A,B,…", "leave these columns out"],
  "numbers": ["A,B,…", "these columns are data, though they look like ids or codes"],
  "totals": ["true|false", "whether the table ends in a row of totals or averages"],
  "label": ["COLUMN", "the column that names the rows"],
  "header": ["true|false", "whether the first row names the columns"],
  "index": ["true|false", "whether the first column holds row names"],
  "delimiter": ["D", "one character, tab, space or none"],
  "decimal": ["MARK", ". or ,"],
  "skip": ["N", "lines to pass over at the top"],
  "comment": ["MARKS", "characters that start a comment line, or none"],
  "encoding": ["NAME", "such as shift_jis"],
  "sheet": ["NAME", "the sheet of a workbook"],
  ...RUN_FLAGS,
};

class FlagInputs extends Inputs {
  override hint(): string {
    return "";
  }

  override reworded(message: string): string {
    return withFlags(message, Object.keys(FLAGS));
  }
}

function tableOptions(flags: Flags): TableOptions {
  const yesOrNo = (name: string): boolean | undefined =>
    flags.has(name) ? flags.choice(name, ["true", "false"]) === "true" : undefined;
  return {
    keep: ["group-by", "cost", "relevance", "weight"].map((name) => flags.text(name)).filter((name) =>
      name !== undefined
    ),
    columns: flags.text("columns")?.split(","),
    ignore: flags.text("ignore")?.split(","),
    numbers: flags.text("numbers")?.split(","),
    totals: yesOrNo("totals"),
    header: yesOrNo("header"),
    index: yesOrNo("index"),
    decimal: flags.choice("decimal", [".", ","]),
    skip: flags.number("skip", "count"),
    ...Object.fromEntries(
      ["label", "delimiter", "comment", "encoding", "sheet"].map((name) => [name, flags.text(name)]),
    ),
  };
}

export async function selectCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "select DATA.csv --k N [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  return await select(flags).catch((error) => {
    if (error instanceof FormatError) error.message = withFlags(error.message, Object.keys(FLAGS));
    throw error;
  });
}

async function select(flags: Flags): Promise<number> {
  const path = flags.file("data file"), limits = limitsFrom(flags);
  const wishes = wishesOf(flags);
  checkAmounts(flags);
  checkConditions(flags);
  checkedOutputs(flags, [path]);

  const maxMemory = memoryLimit(flags.text("max-memory")), inputs = new FlagInputs(userPath("."), maxMemory);
  const options = { ...tableOptions(flags), ...wishes.reading };
  const table = await inputs.table(flags.positionals[0], options);
  const { matrix, labels } = table;
  const weights = flags.has("weight") ? weightsOf(table.kept.at(-1)!) : undefined;
  const relevance = flags.has("relevance") ? table.kept.at(weights ? -2 : -1)!.numbers() : undefined;
  const selecting = { wishes, table, options, inputs, weights, relevance };
  const { objective, existingLabels, repeats } = await conditionedObjective(flags, selecting);
  const named = forcedRows(flags, matrix.rows, labels);
  const exclude = new Set([...named.exclude ?? [], ...repeats.filter((row) => !named.include?.includes(row))]);
  const forced = repeats.length ? { ...named, exclude: [...exclude] } : named;
  // feature-based compares no rows, so they are assigned by cosine.
  const compared = objective.represent || !wantsAssignment(flags)
    ? objective
    : oracles.facilityLocation({ features: matrix, maxMemory });
  return await runJob({
    title: basename(path),
    problem: { objective, constraint: constraintOf(flags, table, forced), ...forced, ...limits },
    labels,
    warnings: inputs.warnings(),
    inputs: [...inputs.paths, ...checkedOutputs(flags, inputs.paths)],
    rows() {
      const { metric, name } = choiceOf(wishes, table);
      const measure = metric ?? (name === "feature-based" ? undefined : wishes.similarity ?? "cosine");
      return Promise.resolve({ table, measure, compared, counted: wantsAssignment(flags) });
    },
    save: (result) =>
      saveSelection(flags, { table, selected: (result as SetResult).selected, compared, existingLabels }),
  }, flags);
}
