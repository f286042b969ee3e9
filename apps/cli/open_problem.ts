import { InputError } from "@submax/core";
import { checkMemory } from "@submax/core/internal";
import { readJson } from "@submax/formats";
import { basename, dirname } from "node:path";
import { type Flags, userPath } from "./flags.ts";
import { Inputs } from "./inputs.ts";
import { memoryLimit } from "./memory.ts";
import { checkProblemSpec } from "./problem_file.ts";
import { isBlackBox, type ProblemSpec } from "./schema.ts";
import { divertConsole } from "./terminal.ts";

const BYTES_PER_ELEMENT = 300;

/** Reads and checks the problem file that the command line names. */
export async function openProblem(
  flags: Flags,
  path: string = flags.file("problem file"),
): Promise<{ name: string; inputs: Inputs; spec: ProblemSpec }> {
  const name = basename(path);
  const concurrency = flags.number("concurrency", "positive count");
  const inputs = new Inputs(path === "-" ? userPath(".") : dirname(path), memoryLimit(flags.text("max-memory")));
  const spec = checkProblemSpec(name, await readJson(await inputs.bytes(name), { name })), { objective } = spec;
  inputs.labels = spec.labels;
  divertConsole();
  if (!isBlackBox(objective)) {
    if (concurrency) throw new InputError("--concurrency needs a module, command or http objective");
    return { name, inputs, spec };
  }
  const { dimension } = objective;
  checkMemory(
    `A search over ${dimension} elements`,
    BYTES_PER_ELEMENT * dimension,
    inputs.maxMemory,
    "lower dimension",
  );
  if (concurrency) Object.assign(objective, "workers" in objective ? { workers: concurrency } : { concurrency });
  return { name, inputs, spec };
}
