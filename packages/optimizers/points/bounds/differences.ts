import type { ContinuousFunction, Search } from "@submax/core";
import { clamp, dot, maxAbs } from "@submax/core/internal";
import type { Cut } from "../../shared/cuts.ts";
import type { Method } from "../../engine/method.ts";
import type { Sample } from "../audit.ts";
import { ConcavityAudit } from "../concavity_audit.ts";
import { randomVertex } from "../geometry/domain.ts";
import { resolutionOf } from "../resolution.ts";
import type { PointWorkspace } from "../workspace.ts";

/** The step of a difference, as a share of a coordinate's range. Between these it balances rounding and curvature. */
const STEP = { least: 1e-5, most: 0.02 };
/** The lines on which concavity is tried, as many as `share` of the budget pays for. */
const LINES = { least: 3, most: 20, share: 0.05 };
/** Two ends and a point between. */
const QUERIES_PER_LINE = 3;
/** Where the lines are sampled, in turn. An S-curve bends near an end. */
const SHARES = [1 / 2, 1 / 8, 7 / 8];
/** The bound is not worth more of the budget than this. */
const MOST_OF_BUDGET = 0.5;

function lineCount(workspace: PointWorkspace): number {
  const { budget } = workspace;
  const spared = Math.min(LINES.share * budget, MOST_OF_BUDGET * budget - queriesFor(workspace, 0));
  return clamp(Math.floor(spared / QUERIES_PER_LINE), LINES.least, LINES.most);
}

function queriesFor(workspace: PointWorkspace, lines: number): number {
  return 2 * workspace.probe.free.length + 1 + QUERIES_PER_LINE * lines;
}

/** Why the bound is left out, if it is. */
function obstacle(workspace: PointWorkspace): string | undefined {
  if (workspace.probe.interior) return "it asks about points past the limits, which feasibleOnly forbids";
  const least = queriesFor(workspace, LINES.least);
  if (least <= MOST_OF_BUDGET * workspace.budget) return undefined;
  return `it takes ${least} queries, which are spared only from a maxQueries of ${least / MOST_OF_BUDGET} or more`;
}

function isConcave({ objective, ledger }: PointWorkspace): boolean {
  const { concave, shape } = objective as ContinuousFunction;
  return Boolean(concave || shape?.concave) && ledger.allows(["concave"]);
}

/** The queries that the bound takes, or 0 where it has no ground or is left out. */
function queriesNeeded(workspace: PointWorkspace): number {
  return isConcave(workspace) && !obstacle(workspace) ? queriesFor(workspace, lineCount(workspace)) : 0;
}

/** Lines from the answer and between vertices trade one coordinate for another, where diminishing returns say nothing. */
function* tryLines(workspace: PointWorkspace, audit: ConcavityAudit): Search<Float64Array, Sample[]> {
  const { probe, random, incumbent } = workspace;
  const vertex = (): Float64Array => randomVertex(probe.domain, random);
  const anywhere = (): Float64Array => probe.reach.map((side) => side * random.uniform());
  const kinds = [
    () => [incumbent.answer().slice(), vertex()],
    () => [new Float64Array(probe.reach.length), anywhere()],
    () => [incumbent.answer().slice(), anywhere()],
    () => [vertex(), vertex()],
  ];
  const samples: Sample[] = [];
  for (let line = 0; line < lineCount(workspace) && workspace.ledger.allows(["concave"]); line++) {
    const [from, to] = kinds[line % kinds.length]();
    const share = SHARES[line % SHARES.length];
    const points = [from, from.map((at, i) => at + share * (to[i] - at)), to];
    const values = yield* probe.inspect(points);
    const [start, middle, end] = points.map((x, k) => ({ x, value: values[k] }));
    audit.checkChord(start, middle, end, share);
    samples.push(start, middle, end);
  }
  return samples;
}

/**
 * Each slope of a tangent at z lies between the forward and the backward difference. The worse of the two, times
 * yᵢ − zᵢ, is convex in yᵢ, so on [0, reach] it lies under its chord. That holds at kinks too.
 */
function* cutNearAnswer(
  { probe, incumbent }: PointWorkspace,
  audit: ConcavityAudit,
  samples: readonly Sample[],
): Search<Float64Array, Cut | undefined> {
  const { reach, free } = probe;
  const seen = Float64Array.from(samples, ({ value }) => value);
  const spread = Math.max(...seen) - Math.min(...seen);
  const share = clamp(Math.sqrt(resolutionOf(seen) / spread) || STEP.most, STEP.least, STEP.most);
  const steps = reach.map((side) => share * side);
  const z = incumbent.answer().map((at, i) => clamp(at, steps[i], reach[i] - steps[i]));
  const [value] = yield* probe.inspect([z]);
  const below = yield* probe.along(z, free, (i) => z[i] - steps[i]);
  const above = yield* probe.along(z, free, (i) => Math.min(reach[i], z[i] + steps[i]));
  const near = Float64Array.from([value, ...below, ...above]);
  // Level all round may be a stair of a function that rounds its values coarsely.
  if (!maxAbs(near.map((other) => other - value))) return undefined;
  // Small values may be differences of large terms, and carry their rounding.
  const resolution = Math.max(resolutionOf(near), resolutionOf(seen));
  const slopes = new Float64Array(z.length);
  let constant = value + resolution;
  for (const [k, i] of free.entries()) {
    const differences = [value - below[k], above[k] - value];
    audit.checkBend({ x: z, value }, i, below[k], above[k]);
    const least = (Math.min(...differences) - resolution) / steps[i];
    const most = (Math.max(...differences) + resolution) / steps[i];
    constant -= least * z[i];
    slopes[i] = most + (least - most) * z[i] / reach[i];
  }
  return { constant, slopes, restsOn: ["concave"] };
}

/** The tangent of a concave function from its values alone, once they have failed to show that it is not concave. */
export const concaveDifferences: Required<Pick<Method<PointWorkspace>, "queries" | "applies" | "search">> = {
  queries: (workspace) => ({ least: queriesNeeded(workspace), most: queriesNeeded(workspace) }),
  applies: (workspace) => isConcave(workspace) && queriesNeeded(workspace) <= Math.max(0, workspace.effort.queriesLeft),
  *search(workspace) {
    const reason = obstacle(workspace);
    if (reason) {
      if ((workspace.objective as ContinuousFunction).concave) workspace.warn(`No bound rests on concave: ${reason}`);
      return;
    }
    const audit = new ConcavityAudit(workspace.ledger);
    const samples = yield* tryLines(workspace, audit);
    if (!workspace.ledger.allows(["concave"])) return;
    const cut = yield* cutNearAnswer(workspace, audit, samples);
    if (!cut) return;
    for (const sample of samples) audit.checkCap(sample, cut.constant + dot(cut.slopes, sample.x));
    workspace.cuts.add(cut);
  },
};
