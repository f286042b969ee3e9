import { InputError } from "@submax/core";
import { checkMemory } from "@submax/core/internal";
import { readJson } from "@submax/formats";
import type { ProblemSpec } from "@submax/problems";
import { checkSpec, fileOf, isBlackBox } from "@submax/problems/internal";
import { basename, dirname } from "node:path";
import { type Flags, type FlagTable, userPath } from "./flags.ts";
import { LocalInputs } from "./local_inputs.ts";
import { divertConsole } from "./terminal.ts";

const BYTES_PER_ELEMENT = 300;

export const HISTORY_FLAG: FlagTable = { history: ["FILE", "a table of trials, or a journal (the problem's)"] };

/** Reads and checks the problem file that the command line names. */
export async function openProblem(
  flags: Flags,
  path: string = flags.file("problem file"),
): Promise<{ name: string; inputs: LocalInputs; spec: ProblemSpec }> {
  const name = basename(path);
  const concurrency = flags.number("concurrency", "positive count");
  const inputs = new LocalInputs(path === "-" ? userPath(".") : dirname(path), flags);
  const inFile = await checkSpec(await readJson(await inputs.bytes(name), { name }), name);
  const history = flags.path("history");
  // The problem's options for reading its history hold for another file too.
  const spec = history ? { ...inFile, history: { ...fileOf(inFile.history ?? history), path: history } } : inFile;
  const { objective } = spec;
  divertConsole();
  if (!isBlackBox(objective)) {
    if (concurrency) throw new InputError("--concurrency needs a module, command or http objective");
    return { name, inputs, spec };
  }
  const { dimension } = objective;
  const job = `A search over ${dimension} elements`;
  checkMemory(job, BYTES_PER_ELEMENT * dimension, inputs.maxMemory, "lower dimension");
  if (concurrency) Object.assign(objective, "workers" in objective ? { workers: concurrency } : { concurrency });
  return { name, inputs, spec };
}
