import type { ConcaveRelaxation, Search } from "@submax/core";
import { clamp, dot } from "@submax/core/internal";
import type { Cut } from "../../../shared/cuts.ts";
import type { Effort } from "../../../engine/effort.ts";
import { PAUSE } from "../../../engine/method.ts";
import { VertexMix } from "./vertex_mix.ts";
import type { SetWorkspace } from "../../workspace.ts";

/** Covers the rounding in a tangent's sums, as a share of the size of its terms. */
const ROUNDING = 1e-12;
/**
 * A line search shortens its step by the secant rule until the line falls no faster than `flat` times its first rise. A
 * fall counts as `steepest` times that rise at most, so that a cliff does not shrink the step to nothing.
 */
const LINE_SEARCH = { flat: 0.5, steepest: 10, tangents: 8 };
/** The steps that a tangent's checks and copies take for each element. */
const WORK_PER_ELEMENT = 12;

/** A tangent, with the point where it was taken. */
export interface Tangent extends Cut {
  readonly x: Float64Array;
  /** Its height at `x`. */
  readonly height: number;
}

/** Climbs a concave relaxation by Frank–Wolfe steps. The caller brings the vertices, and makes the bounds. */
export class FrankWolfe {
  /** The tangent at the current point, if there is one. */
  tangent?: Tangent;
  readonly #relaxation: ConcaveRelaxation;
  readonly #effort: Effort;
  readonly #mix: VertexMix;
  /** How fast the slope fell along the last line, for each squared unit of length. */
  #curvature = 0;
  #steps = 0;

  /** Starts at the even mix of these points of the polytope. */
  constructor(relaxation: ConcaveRelaxation, effort: Effort, points: readonly Float64Array[]) {
    this.#relaxation = relaxation;
    this.#effort = effort;
    this.#mix = new VertexMix(points);
  }

  /** Lets the relaxation adjust its parameters, and says whether doing so again may help. */
  *tune(): Search<never, boolean> {
    const tuning = this.#relaxation.tune?.(this.#mix.point(), this.#effort.workLeft);
    let progress = tuning?.next();
    while (progress && !progress.done) {
      if (this.#effort.charge(progress.value)) yield PAUSE;
      progress = tuning!.next();
    }
    yield* this.refresh();
    return progress?.value ?? false;
  }

  /** Takes the tangent at the current point. */
  *refresh(): Search<never> {
    this.tangent = yield* this.#tangentAt(this.#mix.point());
  }

  /** Moves toward the vertex that maximizes the tangent, and says whether it could. */
  *step(vertex: Float64Array): Search<never, boolean> {
    const { x, slopes } = this.tangent!;
    this.#effort.countWork(this.#mix.work);
    // Plain steps are the longer ones at first, and pairwise steps end their zigzag.
    this.#steps++;
    const { direction, take } = this.#mix.shiftToward(vertex, slopes, this.#steps % 2 === 1);
    const rise = dot(slopes, direction);
    if (!(rise > 0)) return false;
    const square = dot(direction, direction);
    let step = Math.min(1, rise / (this.#curvature * square));
    for (let tries = 0; tries < LINE_SEARCH.tangents; tries++) {
      const tangent = yield* this.#tangentAt(x.map((at, i) => clamp(at + step * direction[i], 0, 1)));
      const riseThere = tangent ? dot(tangent.slopes, direction) : -Infinity;
      this.#curvature = Math.max(0, rise - Math.max(riseThere, -LINE_SEARCH.steepest * rise)) / (step * square);
      if (riseThere >= -LINE_SEARCH.flat * rise) {
        take(step);
        this.tangent = tangent;
        return true;
      }
      step = rise / (this.#curvature * square);
    }
    return false;
  }

  *#tangentAt(x: Float64Array): Search<never, Tangent | undefined> {
    const slopes = new Float64Array(x.length);
    const exact = this.#relaxation.tangent(x, slopes);
    if (this.#effort.charge(this.#relaxation.work + WORK_PER_ELEMENT * x.length)) yield PAUSE;
    let size = Math.abs(exact);
    for (let i = 0; i < slopes.length; i++) size += Math.abs(slopes[i]);
    if (!Number.isFinite(size)) return undefined;
    const constant = exact + ROUNDING * size;
    return { x, constant, slopes, restsOn: [], height: constant + dot(slopes, x) };
  }
}

/** The linear oracle's steps for each element: a sort, or an LP. */
const ORACLE_WORK = { direct: 30, withSolver: 2000 };

/** The work of one call of the linear oracle. */
export function oracleWork({ family, typicalSize }: SetWorkspace): number {
  const perElement = family.wantsSolver ? ORACLE_WORK.withSolver : ORACLE_WORK.direct;
  return (perElement + family.workPerMember * typicalSize) * family.dimension;
}
