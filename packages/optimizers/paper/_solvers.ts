import type { Matroid, Objective, Polytope } from "@submax/core";
import type { Instance, Solver } from "../engine/solver.ts";
import { domainOf } from "../points/geometry/domain.ts";
import { objectionToSteering, solverOf } from "../runs.ts";
import { ascend, NO_PROJECTION } from "./_ascent.ts";
import { frankWolfe } from "./_frank_wolfe.ts";
import { plan } from "./_plan.ts";
import { matroidDomain } from "./_relaxation.ts";
import type { PaperOptions } from "./options.ts";

interface Recipe {
  readonly order: "zeroth" | "first";
  readonly loop: typeof frankWolfe;
  /** The only domain that it takes. */
  readonly domain?: Objective["domain"];
  /** The settings that make it what it is. */
  readonly fixed?: PaperOptions;
}

const RECIPES = {
  "bcg": { order: "zeroth", loop: frankWolfe, domain: "continuous" },
  "dbg": { order: "zeroth", loop: frankWolfe, domain: "set" },
  "continuous-greedy": { order: "first", loop: frankWolfe, fixed: { rho: () => 1 } },
  "scg": { order: "first", loop: frankWolfe },
  "ga": { order: "first", loop: ascend },
  "zga": { order: "zeroth", loop: ascend },
} satisfies Record<string, Recipe>;

function objectionOf(name: string, { domain, loop }: Recipe, { objective, constraint }: Instance): string | undefined {
  if (domain && domain !== objective.domain) {
    return `${name} needs a ${domain} function; use ${domain === "set" ? "bcg" : "dbg"} for this one`;
  }
  if (objective.onFailure === "skip") return `${name} needs every value, so it cannot skip failures; auto can`;
  if (objective.feasibleOnly) return `${name} asks past the constraint, so it cannot honour feasibleOnly; auto can`;
  if (objective.domain === "set" && !("isIndependent" in constraint)) {
    return "The paper's algorithms need a matroid on sets; the default solver takes other constraints";
  }
  if (loop !== ascend) return undefined;
  const { polytope } = objective.domain === "set"
    ? matroidDomain(constraint as Matroid, objective.dimension)
    : domainOf(objective, constraint as Polytope);
  return polytope.project ? undefined : NO_PROJECTION;
}

/** One of the paper's algorithms, with these settings. */
export function paperSolver(name: keyof typeof RECIPES, given: PaperOptions): Solver {
  const recipe: Recipe = RECIPES[name];
  const options = { ...given, ...recipe.fixed };
  return solverOf(
    { name, objection: (problem) => objectionToSteering(name, problem) ?? objectionOf(name, recipe, problem) },
    (run) => run.drive(recipe.loop(run, plan(run, recipe.order, options), options)),
  );
}
