import { intersection, knapsack, partitionMatroid, uniformMatroid } from "@submax/constraints";
import { InputError, type SetConstraint } from "@submax/core";
import { type Table, type TableOptions, writeCsv } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import * as oracles from "@submax/oracles";
import { basename } from "node:path";
import { Flags, type FlagTable, userPath } from "./flags.ts";
import { Inputs } from "./inputs.ts";
import { memoryLimit } from "./memory.ts";
import { checkOutput, replaceFile } from "./outputs.ts";
import { limitsFrom, RUN_FLAGS, runJob } from "./run.ts";
import { write } from "./terminal.ts";

const COMPARING = {
  "facility-location": oracles.facilityLocation,
  "log-det": oracles.logDet,
  "saturated-coverage": oracles.saturatedCoverage,
  "graph-cut": oracles.graphCut,
};
const OBJECTIVES = [...Object.keys(COMPARING) as (keyof typeof COMPARING)[], "feature-based"] as const;

const FLAGS: FlagTable = {
  "k": ["N", "the most rows to choose"],
  "group-by": ["COLUMN", "with --per-group, the column of groups"],
  "per-group": ["N", "the most rows from each group"],
  "cost": ["COLUMN", "with --budget, the column of costs"],
  "budget": ["B", "the most that the chosen rows may cost"],
  "out": ["FILE.csv", "write the chosen rows, best first"],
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
  for (const [a, b] of [["group-by", "per-group"], ["cost", "budget"]]) {
    if (flags.has(a) !== flags.has(b)) throw new InputError(`--${a} and --${b} go together`);
  }
  if (!["k", "per-group", "budget", "target"].some((name) => flags.has(name))) {
    throw new InputError("Say how much to choose, with --k, --per-group or --budget, or give a --target");
  }
  const stray = (featureBased ? ["similarity", "gamma"] : ["concave"]).find((name) => flags.has(name));
  if (stray) throw new InputError(`--${stray} does not apply to this --objective`);
}

function constraintOf(flags: Flags, { kept, matrix }: Table): SetConstraint {
  const k = flags.number("k", "count"), capacities = flags.number("per-group", "count");
  const budget = flags.number("budget", "non-negative"), parts: SetConstraint[] = [];
  if (k !== undefined) parts.push(uniformMatroid({ k }));
  if (capacities !== undefined) parts.push(partitionMatroid({ groups: kept[0].text(), capacities }));
  if (budget !== undefined) parts.push(knapsack({ costs: kept.at(-1)!.numbers(), budget }));
  if (!parts.length) return uniformMatroid({ k: matrix.rows });
  return parts.length === 1 ? parts[0] : intersection(parts);
}

/** The rows as the input has them, under its header, so that the file can stand in for it. */
function chosenCsv(table: Table, { selected }: SetResult): Promise<string> {
  const rows = [...table.header ? [table.header] : [], ...table.cells(selected)];
  return writeCsv(rows, { delimiter: table.delimiter === ";" ? ";" : "," });
}

export async function selectCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "select DATA.csv --k N [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const path = flags.file("data file"), out = flags.path("out"), limits = limitsFrom(flags);
  const name = flags.choice("objective", OBJECTIVES) ?? "facility-location";
  const concave = flags.choice("concave", ["sqrt", "log", "saturating"]);
  const similarity = flags.choice("similarity", ["cosine", "rbf", "euclidean"]),
    gamma = flags.number("gamma", "positive");
  checkCombination(flags, name === "feature-based");
  if (out) checkOutput(out, [path]);

  const maxMemory = memoryLimit(flags.text("max-memory")), inputs = new FlagInputs(userPath("."), maxMemory);
  const table = await inputs.table(flags.positionals[0], tableOptions(flags)), { matrix, labels } = table;
  const objective = name === "feature-based"
    ? oracles.featureBased({ features: matrix, concave })
    : COMPARING[name]({ features: inputs.dense(matrix), similarity, gamma, maxMemory });
  return await runJob({
    title: basename(path),
    problem: { objective, constraint: constraintOf(flags, table), ...limits },
    labels,
    inputs: [...inputs.paths, ...out ? [out] : []],
    save: async (result) => out && replaceFile(out, await chosenCsv(table, result as SetResult)),
  }, flags);
}
