import { type ContinuousFunction, InfeasibleError, InputError, type LinearRow, type Polytope } from "@submax/core";
import { clamp, derive, dot, isPacking, rowValue, support, toVector } from "@submax/core/internal";
import { slackAt } from "../points/geometry/limits.ts";
import { listCoordinates, type Wording } from "../engine/wording.ts";
import type { Restatement } from "../engine/history.ts";

/** With `feasibleOnly`, budgets keep this share back, since adding the floors back on may round up. */
const KEPT_BACK = 1e-14;

/** Coordinates that count from the floors, so that methods see a box from 0 as always. */
export class Floors implements Restatement {
  readonly lower: Float64Array;
  readonly #upper: Float64Array;
  /** The room above each floor. */
  readonly #room: Float64Array;
  readonly #keptBack: number;
  #pinned?: { readonly x: Float64Array; readonly above: Float64Array };

  constructor(objective: ContinuousFunction, lower: Float64Array) {
    this.lower = lower;
    this.#upper = toVector("upper", objective.upper ?? 1, lower.length, "non-negative");
    this.#keptBack = objective.feasibleOnly ? KEPT_BACK : 0;
    this.#room = this.above(this.#upper);
  }

  /** How far x lies above the floors. */
  above(x: Float64Array): Float64Array {
    return x.map((amount, i) => amount - this.lower[i]);
  }

  /** Like `above`, for a point that must come back to the last digit. */
  pin(x: Float64Array): Float64Array {
    this.#pinned = { x, above: this.above(x) };
    return this.#pinned.above;
  }

  /** The user's point, which rounding never puts outside the box. */
  toOuter(above: Float64Array): Float64Array {
    const pinned = this.#pinned;
    return above.map((amount, i) => {
      if (amount >= this.#room[i]) return this.#upper[i];
      const x = amount === pinned?.above[i] ? pinned.x[i] : this.lower[i] + amount;
      return clamp(x, this.lower[i], this.#upper[i]);
    });
  }

  toInner(x: Float64Array): Float64Array | undefined {
    const above = this.above(x);
    return above.every((amount) => amount >= 0) ? above : undefined;
  }

  objective(given: ContinuousFunction): ContinuousFunction {
    return derive(given, {
      value: (above) => given.value(this.toOuter(above)),
      measure: given.measure && ((above) => given.measure!(this.toOuter(above))),
      borrows: true,
      worstOf: "drop",
      asking: "keep",
      claims: "keep",
      box: { lower: "drop", upper: this.#room, step: "keep", upperIsDefault: "keep" },
      gradient: given.gradient && ((above, out) => given.gradient!(this.toOuter(above), out)),
      earlierAnswers: given.earlierAnswers &&
        ((run) =>
          given.earlierAnswers!(`${run};${this.lower}`).flatMap(({ x, value }) => {
            const above = this.toInner(x);
            return above ? [{ x: above, value }] : [];
          })),
    });
  }

  /** The part of the constraint above the floors. */
  polytope(given: Polytope, wording: Wording): Polytope {
    const floored = support(this.lower);
    if (!floored.length) return given;
    const widened = this.#upper.some((side) => side > 1) && given.withUpper?.(this.#upper) || given;
    if (!widened.within) {
      throw new InputError(
        "lower needs a constraint that can be cut to a box, such as budgetPolytope, partitionPolytope or " +
          "linearPolytope. This one is known only by its oracle or its matroid",
      );
    }
    try {
      const shifted = this.#shifted(widened.within(this.lower, this.#upper));
      // It is as wide as the objective already, but a run also reads `withUpper` as "has no bounds of its own".
      return given.withUpper ? { ...shifted, withUpper: () => shifted } : shifted;
    } catch (cause) {
      if (!(cause instanceof InfeasibleError)) throw cause;
      const named = listCoordinates(wording, floored, (i) => `${this.lower[i]}`);
      throw new InfeasibleError(`No point keeps both the constraint and lower, for ${named}`, { cause });
    }
  }

  /** `inner` lies above the floors. */
  #shifted(inner: Polytope): Polytope {
    const { lower } = this;
    const raised = (above: Float64Array): Float64Array => above.map((amount, i) => amount + lower[i]);
    const keptBack = inner.rows && isPacking(inner.rows) ? this.#keptBack : 0;
    const limitOf = (row: LinearRow): number => {
      const slack = slackAt(row, lower);
      return keptBack ? Math.max(0, slack - keptBack * rowValue(row, lower)) : slack;
    };
    const lowerInPlace = (x: Float64Array): void => {
      for (let i = 0; i < x.length; i++) x[i] = Math.max(0, x[i] - lower[i]);
    };
    return {
      dimension: inner.dimension,
      rows: inner.rows?.map((row) => ({ indices: row.indices, weights: row.weights, limit: limitOf(row) })),
      upper: inner.upper && this.above(inner.upper),
      maximizeLinear(direction, out): void {
        inner.maximizeLinear(direction, out);
        lowerInPlace(out);
      },
      boundLinear: inner.boundLinear && ((direction) => {
        const rounding = lower.length * Number.EPSILON * dot(direction.map(Math.abs), lower);
        return inner.boundLinear!(direction) - dot(direction, lower) + rounding;
      }),
      project: inner.project && ((above, out) => {
        inner.project!(raised(above), out);
        lowerInPlace(out);
      }),
      within: inner.within && ((from, to) => {
        const whole = from.every((side) => side <= 0) && to.every((side, i) => side >= this.#room[i]);
        return this.#shifted(whole ? inner : inner.within!(raised(from), raised(to)));
      }),
    };
  }
}
