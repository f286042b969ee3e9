import { InputError } from "@submax/core";
import { checkLength } from "@submax/core/internal";
import type { MaximizeOptions } from "@submax/optimizers";
import { zeros } from "./inputs/_by_name.ts";
import { readHistory } from "./inputs/_history.ts";
import { Inputs } from "./inputs/_inputs.ts";
import { readLabels } from "./inputs/_labels.ts";
import { checkSameOrder } from "./inputs/_same_order.ts";
import { loadAlgorithm } from "./kinds/_algorithm.ts";
import { buildConstraint } from "./kinds/_constraints.ts";
import { buildObjective } from "./kinds/_objectives.ts";
import { unreachableWarning } from "./kinds/_out_of_reach.ts";
import { buildStrata, checkOneSearch, sharesConstraint } from "./parts/_strata.ts";
import type { Built, Host, ProblemSpec } from "./spec.ts";

/** The schema's library loads only here, so a spec that `select` wrote does not wait for it. */
export async function checkSpec(json: unknown, name: string): Promise<ProblemSpec> {
  return (await import("./schema/_check_spec.ts")).checkedSpec(json, name);
}

function toIndices(field: "include" | "exclude", spec: ProblemSpec, labels?: readonly string[]): number[] | undefined {
  if (!spec[field]) return undefined;
  const indexOf = new Map(labels?.map((label, i) => [label, i]));
  return spec[field].map((element, k) => {
    const index = typeof element === "number" ? element : indexOf.get(element);
    if (index !== undefined) return index;
    throw new InputError(`${field}[${k}]: no element has the label ${JSON.stringify(element)}`);
  });
}

/** The objective of a whole problem. `secondsLeft` is asked once the files are read. */
export async function objectiveOf(
  spec: ProblemSpec,
  inputs: Inputs,
  secondsLeft?: () => number | undefined,
): Promise<Built> {
  if (spec.stratify === undefined) return await buildObjective(spec, inputs, secondsLeft);
  inputs.labels = await readLabels(spec, inputs);
  return await buildStrata(spec, inputs);
}

/** The rest of a problem, once its objective is built. */
export async function problemAround(spec: ProblemSpec, built: Built, inputs: Inputs): Promise<MaximizeOptions> {
  const { objective, elements: { labels: own, pairs } = {} } = built;
  const { target, maxQueries, maxSeconds, gap, seed, width } = spec;
  const names = await readLabels(spec, inputs);
  const labels = names ?? own;
  if (names) checkLength("labels", names.length, objective.dimension);
  checkSameOrder("labels and the objective's file", own, names);
  const elements = { dimension: objective.dimension, labels: own, names, pairs };
  const forced = { include: toIndices("include", spec, labels), exclude: toIndices("exclude", spec, labels) };
  const problem = {
    objective,
    labels,
    constraint: built.strata
      ? sharesConstraint(built, spec.constraint.k as number, forced, inputs)
      : await buildConstraint(spec.constraint, { objective, elements, inputs }),
    ...forced,
    start: spec.start && await inputs.vector(spec.start, { ...elements, rest: zeros }, "start"),
    history: spec.history && await readHistory(spec.history, { objective, labels }, inputs),
    targetDistance: spec.targetDistance,
    minimize: spec.minimize,
    frontier: spec.frontier,
    maxActive: spec.maxActive,
    lowerIfActive: typeof spec.lowerIfActive === "object"
      ? await inputs.vector(spec.lowerIfActive, { ...elements, rest: zeros }, "lowerIfActive")
      : spec.lowerIfActive,
    algorithm: spec.algorithm === undefined ? undefined : await loadAlgorithm(spec.algorithm, inputs),
  };
  const unreachable = unreachableWarning(built, forced.exclude);
  if (unreachable) inputs.warn(unreachable);
  inputs.warnings();
  return { ...problem, ...spec.options, target, maxQueries, maxSeconds, gap, seed, width } as MaximizeOptions;
}

/**
 * Checks a spec, reads the files that it names, and gives the options for `maximize`.
 *
 * @example
 * ```ts
 * import { buildProblem } from "@submax/problems";
 * import assert from "node:assert/strict";
 *
 * const spec = { objective: { type: "influence", graph: "edges.txt" }, constraint: { type: "cardinality", k: 1 } };
 * const problem = await buildProblem(spec, { readFile: () => new TextEncoder().encode("7 8\n8 9\n") });
 * assert.deepEqual([problem.labels, problem.objective.dimension], [["7", "8", "9"], 3]);
 * ```
 *
 * @param spec What a problem file holds.
 * @param host The means to read files, to warn and to run code.
 * @throws {InputError} If the spec or a file is at fault, or the host lacks a means that the spec needs.
 */
export async function buildProblem(spec: ProblemSpec, host: Host = {}): Promise<MaximizeOptions> {
  const checked = await checkSpec(spec, "The spec");
  checkOneSearch(checked);
  const inputs = new Inputs(host);
  return await problemAround(checked, await objectiveOf(checked, inputs), inputs);
}
