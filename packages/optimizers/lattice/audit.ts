import type { Search } from "@submax/core";
import { describe, maxAbs, range, support } from "@submax/core/internal";
import { bestOf, type LatticeWorkspace } from "./workspace.ts";

/** Each probe asks for up to four points. With fewer than `least` done, the assumptions count as untried. */
const PROBES = { least: 4, most: 12, points: 4 };
/** All pairs among this many of the answers are compared. */
const COMPARED = 200;
/** A breach under this share of the values is rounding. */
const ROUNDING = 1e-12;

/** The queries that an audit may take. */
export const AUDIT_QUERIES = PROBES.most * PROBES.points;

/** The breach that is put down to rounding among the answers so far. */
export function toleranceOf({ values }: LatticeWorkspace): number {
  return ROUNDING * maxAbs(values.kept.map(({ value }) => value));
}

/** A point, as a message shows it. */
export function shown({ ledger, lattice }: LatticeWorkspace, units: Float64Array): string {
  return ledger.wording.point(lattice.pointOf(units));
}

/** A point, one under it, and each with the same units taken off one coordinate. */
function probeOf(workspace: LatticeWorkspace, trial: number): Float64Array[] {
  const { lattice, random, mayAsk } = workspace;
  const anywhere = lattice.tops.map((top) => Math.round(top * random.uniform()));
  const feasible = lattice.mended(anywhere, random.shuffle([...lattice.free])) ?? anywhere;
  const kinds = [bestOf(workspace).units, feasible, mayAsk(anywhere) ? anywhere : feasible];
  const high = kinds[trial % kinds.length];
  const positive = support(high);
  if (!positive.length) return [];
  const i = positive[random.integer(positive.length)];
  const taken = trial % 2 ? 1 : Math.ceil(high[i] * random.uniform() / 2) || 1;
  const low = high.map((count) => Math.floor(count * random.uniform()));
  low[i] = trial % 4 < 2 ? taken : Math.max(taken, low[i]);
  return [high, high.with(i, high[i] - taken), low, low.with(i, low[i] - taken)];
}

function compareAnswers(workspace: LatticeWorkspace): void {
  const answers = workspace.values.kept.slice(-COMPARED);
  const tolerance = toleranceOf(workspace);
  for (const low of answers) {
    const high = answers.find(({ units, value }) =>
      value < low.value - tolerance && units.every((count, i) => count >= low.units[i])
    );
    if (!high) continue;
    const witness = `it falls from ${low.value} at ${shown(workspace, low.units)} to ${high.value} at ${
      shown(workspace, high.units)
    }`;
    return workspace.ledger.refute(["monotone"], `the function is not monotone: ${witness}`);
  }
}

/** Tries on lattice points whether more is never worse and returns diminish. False if it could not try enough. */
export function* audit(workspace: LatticeWorkspace): Search<Float64Array, boolean> {
  const { ledger, values, mayAsk } = workspace;
  if (!ledger.isOpen("monotone") && !ledger.isOpen("submodular")) return true;
  const probes = workspace.audited ? [] : range(PROBES.most).map((trial) => probeOf(workspace, trial))
    .filter((points) => points.length && points.every(mayAsk));
  const found = yield* values.of(probes.flat());
  const tolerance = toleranceOf(workspace);
  let done = 0;
  for (const [k, points] of probes.entries()) {
    const [high, underHigh, low, underLow] = found.slice(PROBES.points * k);
    const rise = (high - underHigh) - (low - underLow);
    if (!Number.isNaN(rise)) done++;
    if (!(rise > tolerance)) continue;
    const witness = `the same units add ${describe(low - underLow)} to reach ${shown(workspace, points[2])}, but ${
      describe(high - underHigh)
    } to reach ${shown(workspace, points[0])}`;
    ledger.refute(["submodular"], `the function is not submodular: ${witness}`);
  }
  compareAnswers(workspace);
  workspace.audited ||= done >= PROBES.least;
  return workspace.audited;
}
