import { InputError } from "@submax/core";
import type { TableOptions } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { basename } from "node:path";
import { Flags, type FlagTable, userPath } from "./flags.ts";
import { Inputs } from "./inputs.ts";
import { memoryLimit } from "./memory.ts";
import { forcedRows, FORCING_FLAGS } from "./named_rows.ts";
import { limitsFrom, RUN_FLAGS, runJob } from "./run.ts";
import { AMOUNT_FLAGS, checkAmounts, constraintOf } from "./select_constraint.ts";
import { checkedOutputs, OUTPUT_FLAGS, saveSelection, wantsAssignment } from "./select_outputs.ts";
import { write } from "./terminal.ts";

const COMPARING = {
  "facility-location": oracles.facilityLocation,
  "log-det": oracles.logDet,
  "saturated-coverage": oracles.saturatedCoverage,
  "graph-cut": oracles.graphCut,
};
const OBJECTIVES = [...Object.keys(COMPARING) as (keyof typeof COMPARING)[], "feature-based"] as const;

const FLAGS: FlagTable = {
  ...AMOUNT_FLAGS,
  ...FORCING_FLAGS,
  ...OUTPUT_FLAGS,
  "objective": ["NAME", `${OBJECTIVES.join(", ")} (the first)`],
  "similarity": ["NAME", "cosine, rbf, euclidean (the first)"],
  "gamma": ["G", "the width of rbf"],
  "concave": ["NAME", "for feature-based: sqrt, log, saturating (the first)"],
  "columns": ["A,B,…", "use only these columns, by header or counted from 1"],
  "ignore": ["A,B,…", "leave these columns out"],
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
    return "\nOptions are flags here, as in --header true.";
  }
}

function tableOptions(flags: Flags): TableOptions {
  const yesOrNo = (name: string): boolean | undefined =>
    flags.has(name) ? flags.choice(name, ["true", "false"]) === "true" : undefined;
  return {
    keep: [flags.text("group-by"), flags.text("cost")].filter((name) => name !== undefined),
    columns: flags.text("columns")?.split(","),
    ignore: flags.text("ignore")?.split(","),
    header: yesOrNo("header"),
    index: yesOrNo("index"),
    decimal: flags.choice("decimal", [".", ","]),
    skip: flags.number("skip", "count"),
    ...Object.fromEntries(
      ["label", "delimiter", "comment", "encoding", "sheet"].map((name) => [name, flags.text(name)]),
    ),
  };
}

function checkCombination(flags: Flags, featureBased: boolean): void {
  checkAmounts(flags);
  const stray = (featureBased ? ["similarity", "gamma"] : ["concave"]).find((name) => flags.has(name));
  if (stray) throw new InputError(`--${stray} does not apply to this --objective`);
}

export async function selectCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "select DATA.csv --k N [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const path = flags.file("data file"), limits = limitsFrom(flags);
  const name = flags.choice("objective", OBJECTIVES) ?? "facility-location";
  const concave = flags.choice("concave", ["sqrt", "log", "saturating"]);
  const similarity = flags.choice("similarity", ["cosine", "rbf", "euclidean"]),
    gamma = flags.number("gamma", "positive");
  checkCombination(flags, name === "feature-based");
  checkedOutputs(flags, [path]);

  const maxMemory = memoryLimit(flags.text("max-memory")), inputs = new FlagInputs(userPath("."), maxMemory);
  const table = await inputs.table(flags.positionals[0], tableOptions(flags)), { matrix, labels } = table;
  const objective = name === "feature-based"
    ? oracles.featureBased({ features: matrix, concave })
    : COMPARING[name]({ features: inputs.dense(matrix), similarity, gamma, maxMemory });
  const forced = forcedRows(flags, matrix.rows, labels);
  // feature-based compares no rows, so they are assigned by cosine.
  const compared = objective.represent || !wantsAssignment(flags)
    ? objective
    : oracles.facilityLocation({ features: inputs.dense(matrix), maxMemory });
  return await runJob({
    title: basename(path),
    problem: { objective, constraint: constraintOf(flags, table, forced), ...forced, ...limits },
    labels,
    inputs: [...inputs.paths, ...checkedOutputs(flags, inputs.paths)],
    save: (result) => saveSelection(flags, { table, selected: (result as SetResult).selected, compared }),
  }, flags);
}
