import { InputError } from "@submax/core";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Flags, userPath } from "../cli/flags.ts";
import { checkOutput, replaceFile } from "../cli/outputs.ts";
import { printable, say, write } from "../cli/terminal.ts";
import { writeFigures } from "../experiment/figure_files.ts";
import { textTable } from "../report/text_table.ts";
import { convergenceFigures } from "./figures.ts";
import { convergenceReport } from "./report.ts";
import { LEAST_BUDGET, runConvergence } from "./run.ts";
import { baselineText, onsetTable, rateTable, valueTable } from "./tables.ts";

export const CONVERGENCE = "convergence";

/** `experiment convergence`, which runs only when named, and has a report and results of its own. */
export async function convergenceCommand(flags: Flags): Promise<number> {
  if (flags.positionals.length > 1) throw new InputError("convergence writes a report of its own, so run it alone");
  const foreign = ["algorithms", "journal"].find((name) => flags.has(name));
  if (foreign) throw new InputError(`convergence runs fixed series on built-in problems, so it takes no --${foreign}`);
  const effort = {
    maxQueries: flags.number("max-queries", "positive count") ?? 1_000_000,
    seeds: flags.number("seeds", "positive count") ?? 5,
    iterations: flags.number("iterations", "positive count") ?? 2000,
  };
  if (effort.maxQueries < LEAST_BUDGET) {
    throw new InputError(`convergence needs --max-queries of at least ${LEAST_BUDGET}, found ${effort.maxQueries}`);
  }
  const folder = flags.path("out") ?? userPath("out");
  mkdirSync(folder, { recursive: true });
  for (const name of ["results.json", "report.html"]) checkOutput(join(folder, name), []);

  const convergence = await runConvergence(effort, (label) => say(label));
  replaceFile(join(folder, "results.json"), `${JSON.stringify({ effort, convergence })}\n`);
  const figures = convergenceFigures(convergence);
  replaceFile(join(folder, "report.html"), convergenceReport(convergence, figures));
  await writeFigures(folder, figures.flat());
  for (const problem of convergence.problems) {
    await write(`${problem.name}. ${baselineText(problem)}\n${textTable(...valueTable(problem))}\n`);
  }
  await write(`${textTable(...rateTable(convergence))}\n\n${textTable(...onsetTable(convergence))}`);
  await write(`\nWrote ${printable(join(folder, "report.html"))} and results.json, and each figure as SVG and CSV`);
  return 0;
}
