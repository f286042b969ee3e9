import { InputError } from "@submax/core";
import { checkChoice, checkNumber } from "@submax/core/internal";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { textTable } from "../report/text_table.ts";
import { judge, verdictText } from "./claims.ts";
import type { Experiment, ExperimentRecord } from "./experiment.ts";
import { renderReport } from "./report.ts";
import { runExperiment } from "./run.ts";
import { summaryTable } from "./summary.ts";

async function run(available: Experiment[], args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      out: { type: "string", default: "out" },
      seeds: { type: "string", default: "5" },
      iterations: { type: "string", default: "2000" },
      help: { type: "boolean", short: "h" },
    },
  });
  const names = available.map((experiment) => experiment.name);
  if (values.help) {
    console.log(`Usage: experiment [NAME ...] [--out out] [--seeds 5] [--iterations 2000]\nNames: ${names.join(", ")}`);
    return;
  }
  for (const name of positionals) checkChoice("An experiment's name", name, names);
  const effort = {
    seeds: checkNumber("--seeds", Number(values.seeds), "positive count"),
    iterations: checkNumber("--iterations", Number(values.iterations), "positive count"),
  };
  const folder = resolve(process.env.INIT_CWD ?? ".", values.out);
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
  writeFileSync(join(folder, "results.json"), `${JSON.stringify({ experiments, claims })}\n`);
  writeFileSync(join(folder, "report.html"), renderReport(experiments, claims));
  console.log(`\nWrote ${join(folder, "report.html")} and results.json`);
}

/** Runs the experiments that the command line names, or all that are `available`. */
export async function experimentCommand(
  available: Experiment[],
  args: string[] = process.argv.slice(2),
): Promise<void> {
  try {
    await run(available, args);
  } catch (error) {
    if (!(error instanceof InputError || (error instanceof Error && "code" in error))) throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
