import { type Polytope, SubmaxError } from "@submax/core";
import { addScaled, clamp, dot, range } from "@submax/core/internal";
import { vertexOf } from "../_domain.ts";

const MAX_ATOMS = 40;

/** Pairwise Frank–Wolfe on the distance to `target`, from the feasible point `start`. It needs only the linear oracle. */
function approach(polytope: Polytope, target: Float64Array, start: Float64Array): Float64Array {
  const x = start.slice(), atoms = [start], shares = [1], pull = x.slice(), step = x.slice();
  for (let round = 0, firstGap = 0; round < 10 * MAX_ATOMS; round++) {
    for (let i = 0; i < x.length; i++) pull[i] = target[i] - x[i];
    const scores = atoms.map((atom) => dot(atom, pull));
    if (round % 10 === 0) scores.push(dot(atoms[atoms.push(vertexOf(polytope, pull)) - 1], pull)), shares.push(0);
    const order = range(atoms.length).sort((a, b) => scores[a] - scores[b]);
    const from = order.find((k) => shares[k] > 0)!, to = order[order.length - 1], gap = scores[to] - scores[from];
    firstGap ||= gap;
    if (round % 10 === 0 && gap <= 1e-6 * firstGap) break;
    for (let i = 0; i < x.length; i++) step[i] = atoms[to][i] - atoms[from][i];
    const moved = clamp(gap / dot(step, step) || 0, 0, shares[from]);
    addScaled(x, moved, step);
    shares[from] -= moved;
    shares[to] += moved;
  }
  return x;
}

/** A feasible point at or near the projection of `target`. `start` is feasible. */
export function nearest(polytope: Polytope, target: Float64Array, start: Float64Array): Float64Array {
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
