import { InputError } from "@submax/core";
import { checkMemory } from "@submax/core/internal";
import { readJson } from "@submax/formats";
import { basename, dirname } from "node:path";
import { buildPolytope, buildSetConstraint } from "./build_constraint.ts";
import { buildObjective } from "./build_objective.ts";
import { Flags, userPath } from "./flags.ts";
import { Inputs } from "./inputs.ts";
import { memoryLimit } from "./memory.ts";
import { checkProblemSpec } from "./problem_file.ts";
import { limitsFrom, RUN_FLAGS, runJob } from "./run.ts";
import { divertConsole, write } from "./terminal.ts";

const BYTES_PER_ELEMENT = 300;

function toIndices(
  field: string,
  elements: (number | string)[] | undefined,
  labels?: readonly string[],
): number[] | undefined {
  const indexOf = elements && new Map(labels?.map((label, i) => [label, i]));
  return elements?.map((element, k) => {
    const index = typeof element === "number" ? element : indexOf!.get(element);
    if (index === undefined) {
      throw new InputError(`${field}[${k}]: no element has the label ${JSON.stringify(element)}`);
    }
    return index;
  });
}

export async function solveCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "solve PROBLEM.json [options]", RUN_FLAGS);
  if (flags.has("help")) return await write(flags.help), 0;
  const path = flags.file("problem file"), name = basename(path), maxMemory = memoryLimit(flags.text("max-memory"));
  const inputs = new Inputs(path === "-" ? userPath(".") : dirname(path), maxMemory);
  const spec = checkProblemSpec(name, await readJson(await inputs.bytes(name), { name })),
    limits = limitsFrom(flags, spec);
  divertConsole();
  const { objective, labels } = await buildObjective(spec.objective, inputs, limits.seed);
  const { dimension } = objective, elements = { dimension, labels };
  checkMemory(`A search over ${dimension} elements`, BYTES_PER_ELEMENT * dimension, maxMemory, "lower dimension");
  const constraint = objective.domain === "set"
    ? await buildSetConstraint(spec.constraint, inputs, elements)
    : await buildPolytope(spec.constraint, inputs, objective, elements);
  const forced = {
    include: toIndices("include", spec.include, labels),
    exclude: toIndices("exclude", spec.exclude, labels),
  };
  const problem = { objective, constraint, ...forced, ...spec.options, ...limits };
  return await runJob({ title: basename(path), problem, labels, inputs: inputs.paths }, flags);
}
