import type { IndexSet, LinearRow, Search, SetConstraint } from "@submax/core";
import { allows, countRow, indicator, maxAbs, support } from "@submax/core/internal";
import { solveInterruptibly } from "@submax/linear/internal";
import { requiredSolver } from "../../shared/highs.ts";
import { PAUSE, wait } from "../../engine/method.ts";

/** Each attempt cuts off one set that broke a part without rows. */
const MOST_ATTEMPTS = 200;
/** The weights only guide a search, so a set this far from the heaviest will do. */
const GOOD_ENOUGH = 0.05;

/** The part of a `Family` that an integer program is made from. */
interface Description {
  readonly dimension: number;
  readonly parts: readonly SetConstraint[];
  readonly rows: readonly LinearRow[];
  readonly candidates: IndexSet;
}

/** A subset that the part still rejects, and would accept without any one element. */
function smallestRejected(part: SetConstraint, set: IndexSet): IndexSet {
  let rejected = set;
  for (const element of set) {
    const rest = rejected.filter((other) => other !== element);
    if (!allows(part, rest)) rejected = rest;
  }
  return rejected;
}

/** The row that only this set breaks. */
function allBut(set: IndexSet, candidates: IndexSet): LinearRow {
  const members = new Set(set);
  return { indices: candidates, weights: candidates.map((i) => members.has(i) ? 1 : -1), limit: set.length - 1 };
}

/** A feasible set of large total weight, by integer programming. Without one, `proven` says that none exists. */
export function* heaviestSet(
  { dimension, parts, rows: given, candidates }: Description,
  weights: Float64Array,
  { nodes, signal }: { readonly nodes: number; readonly signal?: AbortSignal },
): Search<never, { set?: number[]; proven?: boolean }> {
  yield* requiredSolver("for rows that ask for a minimum");
  const scale = maxAbs(weights) || 1;
  const rows = [...given];
  const spec = {
    cost: weights.map((weight) => weight / scale),
    upper: indicator(candidates, dimension),
    integers: dimension,
    options: { mip_max_nodes: nodes, mip_rel_gap: GOOD_ENOUGH },
  };
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const { status, feasible, x } = yield* wait(solveInterruptibly({ ...spec, rows: [...rows] }, { signal }));
    yield PAUSE;
    if (!feasible) return { proven: status === "infeasible" };
    const set = support(x, 0.5);
    const broken = parts.find((part) => !allows(part, set));
    if (!broken) return { set };
    // A part with rows is missed by a mere rounding, which says nothing about other sets.
    const rejected = broken.rows ? undefined : smallestRejected(broken, set);
    rows.push(rejected ? countRow(rejected, rejected.length - 1) : allBut(set, candidates));
  }
  return {};
}
