// Bounds for max-sum. A further element never lowers the total, so they look at the bases of the envelope.
import type { IndexSet, Search } from "@submax/core";
import { addScaled, dot, indicator, range, sum, takeInOrder, trackerOf } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import { matrixOf } from "./distance_rows.ts";
import { type Envelope, envelopeOf } from "./sizes.ts";
import { type MaxSumWorkspace, Totals } from "./totals.ts";
import { canImprove, valueAndOffer } from "./workspace.ts";

/** Covers the rounding in running totals, as a share of the bound. */
const ROUNDING = 1e-9;
/** The tangents end after so many, or once one is within this share of the relaxation's top. */
const TANGENTS = { most: 300, close: 1e-5 };
/** The most candidates for keeping every distance, and for branching. */
const MOST_CANDIDATES = { rowSums: 3000, branching: 200 };
/** The steps that sorting and filtering take for each element, roughly. */
const WORK_PER_SORTED = 150;
/** A heaviest basis is first looked for among this multiple of the rank. */
const SHORTLIST = 8;

function heaviestBasis({ family, effort }: MaxSumWorkspace, envelope: Envelope, weights: Float64Array): number[] {
  const { candidates } = family;
  const sorted = Float64Array.from(candidates, (element) => weights[element]).sort();
  const from = (least: number): number[] =>
    takeInOrder(
      envelope.tracker(),
      candidates.filter((i) => weights[i] >= least).sort((a, b) => weights[b] - weights[a]),
    );
  effort.countWork(WORK_PER_SORTED * candidates.length);
  const basis = from(sorted.at(-SHORTLIST * envelope.rank) ?? -Infinity);
  return basis.length === envelope.rank ? basis : from(-Infinity);
}

function totalOver(set: IndexSet, weights: Float64Array): number {
  return sum(set.map((element) => weights[element]));
}

function canBound(workspace: MaxSumWorkspace): boolean {
  return canImprove(workspace) && workspace.ledger.allows(workspace.family.restsOn);
}

/**
 * For distances D of negative type, ½xᵀDx is concave where the coordinates have a fixed sum (Cevallos, Eisenbrand and
 * Zenklusen, 2016). So its tangent at any y with that sum lies above every basis. Frank-Wolfe steps move y. It heeds
 * one matroid and only the number of elements that a budget can buy, so it is loose under a tight one.
 */
export const totalTangents: Method<MaxSumWorkspace> = {
  name: "concave relaxation",
  anytime: true,
  repeats: "after a better answer",
  applies: (workspace) => workspace.spread.negativeType && canBound(workspace),
  work: ({ usualWork }) => usualWork(),
  *search(workspace) {
    const { family, spread, incumbent, ledger, effort } = workspace;
    const envelope = envelopeOf(family);
    const own = workspace.own;
    const base = spread.worth([]);
    if (envelope.rank < 2) {
      return ledger.record(base + totalOver(heaviestBasis(workspace, envelope, own), own), family.restsOn);
    }
    const { value } = incumbent;
    const answer = incumbent.answer();
    const start = answer.length === envelope.rank ? answer : heaviestBasis(workspace, envelope, own);
    const vertex = new Totals(workspace);
    yield* vertex.moveTo(start);
    const y = indicator(start, family.dimension);
    const slopes = vertex.gains.slice();
    for (let count = 0; count < TANGENTS.most; count++) {
      const basis = heaviestBasis(workspace, envelope, slopes);
      const quadratic = dot(y, slopes) - dot(y, own);
      const bound = base + totalOver(basis, slopes) - quadratic / 2;
      const atAnswer = count === 0 && start === answer && new Set([...basis, ...answer]).size === answer.length;
      ledger.record(atAnswer ? value : (1 + ROUNDING) * bound, family.restsOn);
      const rise = totalOver(basis, slopes) - dot(y, slopes);
      if (rise <= TANGENTS.close * bound) return;
      yield* vertex.moveTo(basis);
      const bend = 2 * totalOver(basis, slopes) - totalOver(basis, vertex.gains) - totalOver(basis, own) - quadratic;
      const step = bend > rise ? rise / bend : 1;
      for (let i = 0; i < y.length; i++) {
        y[i] *= 1 - step;
        slopes[i] += step * (vertex.gains[i] - slopes[i]);
      }
      for (const element of basis) y[element] += step;
      if (effort.charge(y.length)) yield PAUSE;
    }
  },
};

/** Half of the sums of a row's greatest entries: of none, of one, and so on. Each pair is counted from both ends. */
function halfSums(row: Float64Array, count: number): Float64Array {
  const sorted = row.slice().sort().reverse();
  const sums = new Float64Array(count);
  for (let k = 1; k < count; k++) sums[k] = sums[k - 1] + sorted[k - 1] / 2;
  return sums;
}

/** Returns the greatest worth of a feasible set. Candidates are known by their places in the family's list. */
function* branch(
  workspace: MaxSumWorkspace,
  { matrix, halves, rank }: { matrix: Float64Array[]; halves: Float64Array[]; rank: number },
): Search<never, number> {
  const { family, spread, incumbent, effort } = workspace;
  const { candidates } = family;
  const trackers = family.limits.map(trackerOf);
  const chosen: number[] = [];
  let best = incumbent.value;

  function* visit(worth: number, gains: Float64Array, places: number[]): Search<never> {
    best = Math.max(best, incumbent.value);
    if (worth > best && family.contains(chosen)) {
      best = worth;
      valueAndOffer(workspace, chosen);
    }
    const room = Math.min(rank - chosen.length, places.length);
    if (effort.charge(WORK_PER_SORTED * (places.length + 1)) || effort.exhausted) yield PAUSE;
    if (room < 1) return;
    const promise = (place: number): number => gains[place] + halves[place][room - 1];
    places.sort((a, b) => promise(b) - promise(a));
    for (const [at, place] of places.entries()) {
      if (worth + sum(places.slice(at, at + room).map(promise)) <= best) return;
      const further = gains.slice();
      addScaled(further, 1, matrix[place]);
      chosen.push(candidates[place]);
      for (const tracker of trackers) tracker.add(candidates[place]);
      const fitting = places.slice(at + 1).filter((i) => trackers.every((tracker) => tracker.canAdd(candidates[i])));
      yield* visit(worth + gains[place], further, fitting);
      for (const tracker of trackers) tracker.remove(candidates[place]);
      chosen.pop();
    }
  }

  yield* visit(spread.worth([]), Float64Array.from(candidates, spread.own), range(candidates.length));
  return Math.max(best, incumbent.value);
}

/** No element adds more than half of its greatest distances. With few candidates, that bound prunes an exact search. */
export const rowSums: Method<MaxSumWorkspace> = {
  name: "row sums",
  anytime: true,
  applies(workspace): boolean {
    // Where there are tangents, they are tighter.
    const most = workspace.spread.negativeType ? MOST_CANDIDATES.branching : MOST_CANDIDATES.rowSums;
    return workspace.family.candidates.length <= most && canBound(workspace);
  },
  work: ({ usualWork, family }) => usualWork() + WORK_PER_SORTED * family.candidates.length ** 2,
  *search(workspace) {
    const { family, spread, ledger, effort } = workspace;
    const { candidates, restsOn } = family;
    const envelope = envelopeOf(family);
    const count = Math.max(1, envelope.rank);
    const matrix = yield* matrixOf(spread.among(candidates), candidates.length, effort);
    const halves: Float64Array[] = [];
    const promises = workspace.own.slice();
    for (const [place, row] of matrix.entries()) {
      halves.push(halfSums(row, count));
      promises[candidates[place]] += halves[place][count - 1];
      if (effort.charge(WORK_PER_SORTED * row.length)) yield PAUSE;
    }
    ledger.record(spread.worth([]) + totalOver(heaviestBasis(workspace, envelope, promises), promises), restsOn);
    if (candidates.length > MOST_CANDIDATES.branching) return;
    ledger.record(yield* branch(workspace, { matrix, halves, rank: envelope.rank }), restsOn);
  },
};
