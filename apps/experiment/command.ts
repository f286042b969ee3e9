import { InputError, SubmaxError } from "@submax/core";
import { checkChoice, sum } from "@submax/core/internal";
import { loadAlgorithm } from "@submax/problems/internal";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { Flags, type FlagTable, userPath } from "../cli/flags.ts";
import { LocalInputs } from "../cli/local_inputs.ts";
import { checkOutput, replaceFile } from "../cli/outputs.ts";
import { interruptSignal, printable, say, warn, write } from "../cli/terminal.ts";
import { CONVERGENCE, convergenceCommand } from "../convergence/command.ts";
import { textTable } from "../report/text_table.ts";
import type { Contender } from "./applicable.ts";
import { judge, verdictText } from "./claims.ts";
import type { AnyExperiment, ExperimentRecord } from "./experiment.ts";
import { figureFiles, writeFigures } from "./figure_files.ts";
import { FIGURE_KINDS, figuresOf } from "./figures.ts";
import { announcement, compare } from "./problem/compare.ts";
import { type Comparison, openComparison } from "./problem/open.ts";
import { renderReport } from "./report.ts";
import { type Effort, runExperiment } from "./run.ts";
import { referenceMark, runWarnings, summaryTable } from "./summary.ts";

const FLAGS: FlagTable = {
  "out": [
    "DIR",
    "where to write report.html, results.json, and each figure as SVG and CSV (out)",
    "The figures are `figure-NAME-value` and `figure-NAME-time`; for `convergence`, `-budget` and `-error`. NAME is the " +
    "experiment's or the problem file's, in lower case, with a number if two are alike. A line is the mean over seeds, " +
    "and its band runs from the worst seed to the best. It starts once every seed is near its last value; " +
    "results.json has the earlier points. To leave a line out of an SVG, leave it out of `--algorithms`.",
  ],
  "seeds": [
    "N",
    "runs of each algorithm (5)",
    "They count up from a file's `seed`, or from 1. If every algorithm fails with the first seed, the others " +
    "are not tried.",
  ],
  "iterations": ["T", "iterations of the paper's algorithms (2000; for a file, as its queries allow)"],
  "algorithms": [
    "A,B",
    "which to compare, by name or as ./mine.mjs (the paper's and auto; for a file, all that apply)",
  ],
  "max-queries": [
    "N",
    "the most queries of each run (a file's maxQueries)",
    "A file with no limit gets 20 for each element, and at least 2,000. On the built-in experiments, `auto`, " +
    "the baselines and your own algorithm get the queries that BCG or DBG make.",
  ],
  "journal": ["FILE", "where the runs on an exact black box share its answers (in the output folder)"],
};

const OUTPUTS = { results: "results.json", report: "report.html" };

/** The most warnings of an experiment's runs that the terminal gets. */
const WARNINGS_SHOWN = 5;

async function algorithmsOf(flags: Flags, modules: LocalInputs): Promise<Contender[] | undefined> {
  if (!flags.has("algorithms")) return undefined;
  const names = flags.texts("algorithms").flatMap((list) => list.split(","));
  const algorithms = new Set<Contender>();
  for (const name of names) algorithms.add(await loadAlgorithm(name.trim(), modules, "Each of --algorithms"));
  return [...algorithms];
}

/** The arguments that are problem files. Any other must be one of `names`. */
function filesAmong(positionals: string[], names: string[]): string[] {
  const files = [...new Set(positionals)].filter((argument) => !names.includes(argument));
  const unknown = files.find((argument) => !/^-$|[./\\]/.test(argument) && !existsSync(userPath(argument)));
  if (unknown !== undefined) checkChoice("An experiment's name, unless it is a problem file,", unknown, names);
  return files;
}

async function show(record: ExperimentRecord): Promise<void> {
  const { name, runs } = record;
  const warnings = runWarnings(record);
  warnings.slice(0, WARNINGS_SHOWN).forEach(warn);
  if (warnings.length > WARNINGS_SHOWN) warn(`${warnings.length - WARNINGS_SHOWN} more are in ${OUTPUTS.results}`);
  if (!runs.length) return;
  const replayed = sum(runs.map((run) => run.replayed ?? 0));
  if (replayed) {
    say(`The journal answered ${replayed} of the searches' ${sum(runs.map((run) => run.queries))} queries.`);
  }
  await write(`${printable(name)} (${referenceMark(record).label})\n${textTable(...summaryTable(record))}\n`);
}

async function runEach(chosen: (AnyExperiment | Comparison)[], effort: Effort): Promise<ExperimentRecord[]> {
  const records: ExperimentRecord[] = [];
  for (const [i, one] of chosen.entries()) {
    if (effort.signal?.aborted) break;
    const label = printable(`[${i + 1}/${chosen.length}] ${one.name}`);
    if (!process.stderr.isTTY) console.error(label);
    const onRun = (done: number, total: number): void => {
      if (process.stderr.isTTY) process.stderr.write(`\r${label}: run ${done} of ${total}`);
    };
    const record = "problem" in one ? await compare(one, effort, onRun) : await runExperiment(one, effort, onRun);
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
    if (!record.problemFile) record.skipped?.forEach(({ algorithm, reason }) => say(`  ${algorithm}: ${reason}`));
    records.push(record);
    await show(record);
  }
  return records;
}

async function run(available: AnyExperiment[], args: string[]): Promise<number> {
  const names = [...available.map((experiment) => experiment.name), CONVERGENCE];
  const flags = new Flags(args, `experiment [NAME | PROBLEM.json ...] [options]\nNames: ${names.join(", ")}`, FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const { positionals } = flags;
  if (positionals.includes(CONVERGENCE)) return await convergenceCommand(flags);
  const files = filesAmong(positionals, names);
  const journal = flags.path("journal");
  if (journal && files.length !== 1) throw new InputError(`--journal needs one problem file, found ${files.length}`);
  const modules = new LocalInputs(userPath("."), flags);
  const effort = {
    seeds: flags.number("seeds", "positive count") ?? 5,
    iterations: flags.number("iterations", "positive count") ?? 2000,
    algorithms: await algorithmsOf(flags, modules),
    maxQueries: flags.number("max-queries", "positive count"),
  };
  const folder = flags.path("out") ?? userPath("out");
  const chosen = available.filter(({ name }) => !positionals.length || positionals.includes(name));
  const figureNames = figureFiles([...chosen.map(({ name }) => name), ...files], FIGURE_KINDS);
  const outputs = [...Object.values(OUTPUTS), ...figureNames].map((name) => join(folder, name));
  if (journal && outputs.includes(journal)) throw new InputError(`--journal cannot be ${journal}, which is an output`);
  mkdirSync(folder, { recursive: true });

  const comparisons: Comparison[] = [];
  try {
    // Every file is checked before any function is asked anything.
    for (const file of files) {
      comparisons.push(await openComparison(file, { path: userPath(file), folder, journal }, flags, effort));
    }
    const inputs = [...modules.paths, ...comparisons.flatMap((one) => one.inputs)];
    for (const output of outputs) checkOutput(output, inputs);
    for (const one of comparisons) say(announcement(one, effort.seeds));
    const signal = interruptSignal();
    const experiments = await runEach([...chosen, ...comparisons], { ...effort, signal });
    if (!experiments.some(({ runs }) => runs.length)) {
      throw new SubmaxError("No run was completed, so nothing was written");
    }
    if (signal.aborted) say("Interrupted. The runs that were completed are kept.");

    const claims = judge(experiments);
    if (chosen.length) {
      const verdicts = claims.map((verdict) => [verdict.claim, verdictText(verdict)]);
      await write(`${textTable(["The paper's claim", "verdict"], verdicts)}\n`);
    }
    replaceFile(join(folder, OUTPUTS.results), `${JSON.stringify({ experiments, claims })}\n`);
    const figures = figuresOf(experiments);
    replaceFile(join(folder, OUTPUTS.report), renderReport(experiments, claims, figures));
    await writeFigures(folder, figures.flat());
    await write(
      `Wrote ${printable(join(folder, OUTPUTS.report))} and ${OUTPUTS.results}, and each figure as SVG and CSV`,
    );
    return experiments.some(({ failures }) => failures?.length) ? 1 : 0;
  } finally {
    await Promise.all(comparisons.map((one) => one.close()));
  }
}

/** Runs the experiments that the command line names, or all that are `available`. Returns the exit code. */
export async function experimentCommand(
  available: AnyExperiment[],
  args: string[] = process.argv.slice(2),
): Promise<number> {
  try {
    process.exitCode = await run(available, args);
  } catch (error) {
    if (!(error instanceof SubmaxError || (error instanceof Error && "code" in error))) throw error;
    say(`error: ${error.message}`);
    process.exitCode = error instanceof SubmaxError && !(error instanceof InputError) ? 1 : 2;
  }
  return process.exitCode;
}
