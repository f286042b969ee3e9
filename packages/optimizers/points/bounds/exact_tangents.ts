import type { ContinuousFunction } from "@submax/core";
import { dot } from "@submax/core/internal";
import type { Method } from "../../engine/method.ts";
import type { Point } from "../probe.ts";
import type { PointWorkspace } from "../workspace.ts";
import type { Assumption } from "../../result.ts";
import { concaveDifferences } from "./differences.ts";

/** Covers rounding in a value and a gradient, as a share of the terms of the tangent. */
const ROUNDING = 1e-12;

/** One-sided differences will not do here: a slope that errs either way can make a tangent cut too deep. */
function hasGradient({ objective }: PointWorkspace): boolean {
  return (objective as ContinuousFunction).gradient !== undefined;
}

function addTangent({ objective, cuts }: PointWorkspace, { x, value }: Point, restsOn: Assumption): void {
  const gradient = new Float64Array(x.length);
  (objective as ContinuousFunction).gradient!(x, gradient);
  const terms = Math.abs(value) + dot(gradient.map(Math.abs), x);
  const slopes = gradient.map((slope) => slope + ROUNDING * Math.abs(slope));
  cuts.add({ constant: value - dot(gradient, x) + ROUNDING * terms, slopes, restsOn: [restsOn] });
}

function hasConcaveFormula(workspace: PointWorkspace): boolean {
  return workspace.objective.shape?.concave === true && hasGradient(workspace);
}

/** A concave function lies under its tangent at the answer, which is level along the constraint at the optimum. */
export const concaveTangent: Method<PointWorkspace> = {
  name: "concave tangent",
  unlisted: true,
  queries: (workspace) => hasConcaveFormula(workspace) ? { least: 0, most: 0 } : concaveDifferences.queries(workspace),
  applies: (workspace) =>
    !Number.isNaN(workspace.incumbent.value) &&
    (hasConcaveFormula(workspace) || concaveDifferences.applies(workspace)),
  *search(workspace) {
    if (!hasConcaveFormula(workspace)) return yield* concaveDifferences.search(workspace);
    addTangent(workspace, { x: workspace.incumbent.answer(), value: workspace.incumbent.value }, "concave");
  },
};

/** A DR-submodular function is concave along every ray from the origin, so it lies under its tangent there. */
export const originTangent: Method<PointWorkspace> = {
  name: "origin tangent",
  unlisted: true,
  applies(workspace) {
    const { objective, ledger, effort } = workspace;
    const wanted = objective.shape?.submodular === true && !ledger.allows(["monotone"]);
    return wanted && workspace.probe.seesBelow && hasGradient(workspace) && effort.queriesLeft >= 1;
  },
  *search(workspace) {
    const x = new Float64Array(workspace.objective.dimension);
    const [value] = yield* workspace.probe.inspect([x]);
    addTangent(workspace, { x, value }, "submodular");
  },
};
