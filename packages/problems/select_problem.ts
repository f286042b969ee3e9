import type { SetFunction } from "@submax/core";
import type { MaximizeOptions } from "@submax/optimizers";
import { checkSpec, objectiveOf, problemAround } from "./build_problem.ts";
import { Inputs } from "./inputs/_inputs.ts";
import { checkOneSearch } from "./parts/_strata.ts";
import { candidatesTable, filesOf } from "./select/_candidates.ts";
import { checkAmounts, constraintSpec, countOf } from "./select/_constraint.ts";
import { needlessTexts } from "./select/_copies.ts";
import { statedDistance, withGoal } from "./select/_goal.ts";
import { forcedRows, repeatedRows } from "./select/_named_rows.ts";
import { objectiveSpec, wishOf } from "./select/_objective.ts";
import { pairwiseReading } from "./select/_pairwise.ts";
import type { SelectChoices } from "./select/choices.ts";
import type { Host, ProblemSpec } from "./spec.ts";

/** The spec for these choices. What is read for it stays in `inputs`, so building it reads nothing again. */
export async function selectSpec(given: SelectChoices, inputs: Inputs): Promise<ProblemSpec> {
  const choices = withGoal(given);
  const wish = { ...wishOf(choices), distanceFlag: statedDistance(given) };
  checkAmounts(choices);
  const { stratify, target, targetDistance, frontier } = choices;
  const { file, candidates } = await filesOf(choices, inputs);
  const table = await inputs.table(file, { ...wish.reading, ...pairwiseReading(choices) });
  const objective = objectiveSpec(choices, wish, { file, candidates, table }, inputs);
  const sites = candidates ? await candidatesTable(objective, inputs) : table;
  const { include, exclude: named } = forcedRows(choices, sites, inputs);
  const needless = needlessTexts(choices, objective, sites, { include, exclude: named }, inputs);
  const repeats = [...await repeatedRows(objective, inputs), ...needless].filter((row) => !include.includes(row));
  const exclude = [...new Set([...named, ...repeats])];
  return {
    objective,
    constraint: constraintSpec({ ...choices, k: countOf(choices, sites.matrix.rows) }, { include, exclude }, inputs),
    stratify: stratify === undefined ? undefined : { path: file.path, column: stratify },
    include: include.length ? include : undefined,
    exclude: exclude.length ? exclude : undefined,
    target,
    targetDistance,
    frontier,
  };
}

/**
 * The problem that `submax select` solves, and its spec. What the choices leave open is chosen to fit the table.
 *
 * @example
 * ```ts
 * import { selectProblem } from "@submax/problems";
 * import assert from "node:assert/strict";
 *
 * const readFile = () => new TextEncoder().encode("town,lat,lon\nOslo,59.9,10.8\nRome,41.9,12.5\n");
 * const { spec } = await selectProblem({ table: "towns.csv", k: 1 }, { readFile });
 * assert.equal(spec.objective.metric, "great-circle");
 * ```
 *
 * @param choices The table, and how much of it to choose.
 * @param host The means to read files and to warn.
 * @throws {InputError} If a file is at fault, or choices do not go together. Those are named as the command's flags.
 */
export async function selectProblem(
  choices: SelectChoices,
  host: Host,
): Promise<{ spec: ProblemSpec; problem: MaximizeOptions<SetFunction> }> {
  const inputs = new Inputs(host);
  const spec = await selectSpec(choices, inputs);
  checkOneSearch(await checkSpec(spec, "What was chosen"));
  const problem = await problemAround(spec, await objectiveOf(spec, inputs), inputs);
  return { spec, problem: problem as MaximizeOptions<SetFunction> };
}
