import { type Polytope, SubmaxError } from "@submax/core";
import { addScaled, clamp, dot, maxAbs, range } from "@submax/core/internal";
import { vertexOf } from "./domain.ts";

/** The most vertices that a point is mixed from, which keeps memory linear in the dimension. */
const MAX_ATOMS = 40;
/** Moving weight between known vertices is far cheaper than asking the oracle for a new one. */
const ROUNDS_PER_ATOM = 10;
/** A gap this share of the first moves the point too little to change a step. */
const CONVERGED = 1e-6;
/** Ranges this many times apart are taken to be in different units, and steps in the plain distance would stall. */
const UNEVEN = 100;

/** Pairwise Frank–Wolfe on the distance to `target`, from the feasible point `start`. It needs only the linear oracle. */
function approach(polytope: Polytope, target: Float64Array, start: Float64Array): Float64Array {
  const x = start.slice();
  const atoms = [start];
  const shares = [1];
  const pull = new Float64Array(x.length);
  const step = new Float64Array(x.length);
  let firstGap = 0;
  for (let round = 0; round < ROUNDS_PER_ATOM * MAX_ATOMS; round++) {
    for (let i = 0; i < x.length; i++) pull[i] = target[i] - x[i];
    const asksOracle = round % ROUNDS_PER_ATOM === 0;
    if (asksOracle) {
      atoms.push(vertexOf(polytope, pull));
      shares.push(0);
    }
    const scores = atoms.map((atom) => dot(atom, pull));
    const order = range(atoms.length).sort((a, b) => scores[a] - scores[b]);
    const from = order.find((k) => shares[k] > 0)!;
    const to = order[order.length - 1];
    const gap = scores[to] - scores[from];
    firstGap ||= gap;
    if (asksOracle && gap <= CONVERGED * firstGap) break;
    for (let i = 0; i < x.length; i++) step[i] = atoms[to][i] - atoms[from][i];
    const moved = clamp(gap / dot(step, step) || 0, 0, shares[from]);
    addScaled(x, moved, step);
    shares[from] -= moved;
    shares[to] += moved;
  }
  return x;
}

/**
 * The length that counts as 1 along each coordinate: its range where ranges are uneven, or else 1. Distances in other
 * units go without the polytope's own projection, which only a small dimension can afford.
 */
export function unitsOf(reach: Float64Array): Float64Array {
  const longest = maxAbs(reach);
  const uneven = reach.length <= MAX_ATOMS && reach.some((side) => side > 0 && UNEVEN * side < longest);
  return reach.map((side) => uneven && side > 0 ? side : 1);
}

function approachInUnits(
  polytope: Polytope,
  target: Float64Array,
  start: Float64Array,
  units: Float64Array,
): Float64Array {
  const divided = (x: Float64Array): Float64Array => x.map((value, i) => value / units[i]);
  const scaled: Polytope = {
    dimension: polytope.dimension,
    maximizeLinear: (direction, out) => out.set(divided(vertexOf(polytope, divided(direction)))),
  };
  return approach(scaled, divided(target), divided(start)).map((value, i) => value * units[i]);
}

/** A feasible point at or near the projection of `target`, with distances in `units`. `start` is feasible. */
export function nearest(
  polytope: Polytope,
  target: Float64Array,
  start: Float64Array,
  units?: Float64Array,
): Float64Array {
  if (units?.some((unit) => unit !== 1)) return approachInUnits(polytope, target, start, units);
  try {
    const out = new Float64Array(target.length);
    polytope.project?.(target, out);
    if (polytope.project) return out;
  } catch (error) {
    // HiGHS's QP solver gives up on some degenerate polytopes.
    if (!(error instanceof SubmaxError)) throw error;
  }
  return approach(polytope, target, start);
}
