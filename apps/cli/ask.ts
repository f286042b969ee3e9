import { InputError } from "@submax/core";
import { appendRuns } from "@submax/formats";
import { ask, type Proposal } from "@submax/optimizers";
import {
  fileOf,
  manualFunction,
  objectiveOf,
  problemAround,
  readHistory,
  runsOptions,
  short,
} from "@submax/problems/internal";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Flags, type FlagTable } from "./flags.ts";
import { HISTORY_FLAG, openProblem } from "./open_problem.ts";
import { checkOutput, extendFile } from "./outputs.ts";
import { standingLine } from "./standing.ts";
import { printable, say, warn, write } from "./terminal.ts";

const FLAGS: FlagTable = {
  ...HISTORY_FLAG,
  count: [
    "N",
    "how many trials to propose (1)",
    "They differ from each other, and from trials that are under way or have failed. The problem's simulator is " +
    "never started.",
  ],
  append: [
    "",
    "add them to the history, as trials under way",
    "It takes delimited text and JSON Lines, and creates a file that is not there. New rows have the file's own " +
    "columns, delimiter, decimal mark, line ends and encoding. A cell that a spreadsheet would run as a formula " +
    "or turn into a number gets a leading apostrophe, which is dropped on reading. The file is replaced in one " +
    "step, and only if it has not changed in the meantime.",
  ],
  json: [
    "",
    "print them as one JSON object",
    "It has `warnings`, and `asked`, whose entries have `selected` or `x`, and `labels`.",
  ],
  seed: ["N", "fix every random choice (0)"],
};

function proposalLine(run: Proposal, labels?: readonly string[]): string {
  const name = (i: number): string => labels?.[i] ?? `${i}`;
  const entries = "x" in run
    ? Array.from(run.x, (amount, i) => `${name(i)}: ${short(amount)}`)
    : run.selected.map(name);
  return printable(entries.join("; ") || "(empty)");
}

function proposalJson(run: Proposal, labels?: readonly string[]): object {
  if ("x" in run) return { x: Array.from(run.x), labels };
  return { selected: run.selected, labels: labels && run.selected.map((i) => labels[i]) };
}

export async function askCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "ask PROBLEM.json [options]", FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const count = flags.number("count", "positive count");
  const { inputs, spec: { history: file, ...spec } } = await openProblem(flags);
  const given = file && fileOf(file).path;
  const path = given && given !== "-" ? resolve(inputs.folder, given) : undefined;
  const appendTo = flags.has("append") ? path : undefined;
  if (flags.has("append") && !path) {
    throw new InputError("--append needs a file: give --history, or history in the problem");
  }
  inputs.host.openBlackBox = manualFunction;
  const problem = await problemAround(spec, await objectiveOf(spec, inputs), inputs);
  if (appendTo) checkOutput(appendTo, inputs.paths);

  const exists = given && (!path || existsSync(path));
  const bytes = exists ? await inputs.bytes(given) : new Uint8Array();
  const history = exists ? await readHistory(file!, problem, inputs, bytes) : [];
  say(given && !exists ? `There is no ${given} yet, so these are the first runs.` : standingLine(history));
  // A format that cannot be added to is refused before the search.
  if (appendTo) await appendRuns(bytes, [], runsOptions(file!, problem));
  const { asked, warnings } = await ask({
    ...problem,
    history,
    count,
    seed: flags.number("seed", "finite") ?? spec.seed,
  });
  warnings.forEach(warn);

  if (appendTo && asked.length) {
    const runs = asked.map((run) => "x" in run ? run.x : run.selected);
    extendFile(appendTo, bytes, await appendRuns(bytes, runs, runsOptions(file!, problem)));
    say(`Added ${asked.length} to ${given}. Fill in each value, or write "failed".`);
  }
  const { labels } = problem;
  const json = { asked: asked.map((run) => proposalJson(run, labels)), warnings: [...inputs.warnings(), ...warnings] };
  if (flags.has("json")) await write(printable(JSON.stringify(json)));
  else if (asked.length) await write(asked.map((run) => proposalLine(run, labels)).join("\n"));
  return 0;
}
