import { InputError } from "@submax/core";
import { checkChoice } from "@submax/core/internal";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { Flags, userPath } from "../cli/flags.ts";
import { replaceFile } from "../cli/outputs.ts";
import { say, write } from "../cli/terminal.ts";
import { textTable } from "../report/text_table.ts";
import { judge, verdictText } from "./claims.ts";
import type { Experiment, ExperimentRecord } from "./experiment.ts";
import { renderReport } from "./report.ts";
import { runExperiment } from "./run.ts";
import { summaryTable } from "./summary.ts";

async function run(available: Experiment[], args: string[]): Promise<void> {
  const names = available.map((experiment) => experiment.name);
  const flags = new Flags(args, `experiment [NAME ...] [options]\nNames: ${names.join(", ")}`, {
    out: ["DIR", "where to write report.html and results.json (out)"],
    seeds: ["N", "runs of each algorithm (5)"],
    iterations: ["T", "iterations of the paper's algorithms (2000)"],
  });
  if (flags.has("help")) return await write(flags.help);
  const { positionals } = flags;
  for (const name of positionals) checkChoice("An experiment's name", name, names);
  const effort = {
    seeds: flags.number("seeds", "positive count") ?? 5,
    iterations: flags.number("iterations", "positive count") ?? 2000,
  };
  const folder = flags.path("out") ?? userPath("out");
  mkdirSync(folder, { recursive: true });

  const chosen = available.filter(({ name }) => !positionals.length || positionals.includes(name));
  const experiments: ExperimentRecord[] = [];
  for (const [i, experiment] of chosen.entries()) {
    const label = `[${i + 1}/${chosen.length}] ${experiment.name}`;
    if (!process.stderr.isTTY) console.error(label);
    const record = await runExperiment(experiment, effort, (done, total) => {
      if (process.stderr.isTTY) {
        process.stderr.write(`\r${label}: run ${done} of ${total}${done < total ? "" : "\r\x1b[K"}`);
      }
    });
    experiments.push(record);
    console.log(`${record.name} (${record.referenceIs}: ${+record.reference.toPrecision(7)})`);
    console.log(`${textTable(...summaryTable(record))}\n`);
  }
  const claims = judge(experiments);
  console.log(
    textTable(["The paper's claim", "verdict"], claims.map((verdict) => [verdict.claim, verdictText(verdict)])),
  );
  replaceFile(join(folder, "results.json"), `${JSON.stringify({ experiments, claims })}\n`);
  replaceFile(join(folder, "report.html"), renderReport(experiments, claims));
  console.log(`\nWrote ${join(folder, "report.html")} and results.json`);
}

/** Runs the experiments that the command line names, or all that are `available`. Returns the exit code. */
export async function experimentCommand(
  available: Experiment[],
  args: string[] = process.argv.slice(2),
): Promise<number> {
  try {
    await run(available, args);
    return 0;
  } catch (error) {
    if (!(error instanceof InputError || (error instanceof Error && "code" in error))) throw error;
    say(`error: ${error.message}`);
    return process.exitCode = 2;
  }
}
