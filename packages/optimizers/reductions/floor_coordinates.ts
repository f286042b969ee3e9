import { type ContinuousFunction, InfeasibleError, InputError, type LinearRow, type Polytope } from "@submax/core";
import { clamp, dot, isPacking, rowValue, support, toVector } from "@submax/core/internal";
import { slackAt } from "../points/geometry/limits.ts";
import { listCoordinates, type Wording } from "../engine/wording.ts";

/** With `feasibleOnly`, budgets keep this share back, since adding the floors back on may round up. */
const KEPT_BACK = 1e-14;

/** Coordinates that count from the floors, so that methods see a box from 0 as always. */
export class Floors {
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
  toUser(above: Float64Array): Float64Array {
    const pinned = this.#pinned;
    return above.map((amount, i) => {
      if (amount >= this.#room[i]) return this.#upper[i];
      const x = amount === pinned?.above[i] ? pinned.x[i] : this.lower[i] + amount;
      return clamp(x, this.lower[i], this.#upper[i]);
    });
  }

  /** `onValue` sees each answer, with its point in the user's coordinates. */
  objective(given: ContinuousFunction, onValue?: (x: Float64Array, value: number) => void): ContinuousFunction {
    const { dimension, noisy, feasibleOnly, concurrency, shape, monotone, concave, upperIsDefault } = given;
    return {
      ...given,
      // A class may keep these on its prototype, which a spread leaves out.
      ...{ dimension, noisy, feasibleOnly, concurrency, shape, monotone, concave, upperIsDefault },
      domain: "continuous",
      lower: undefined,
      upper: this.#room,
      borrows: true,
      value: (above) => {
        const x = this.toUser(above);
        if (!onValue) return given.value(x);
        const see = (value: number): number => {
          onValue(x, value);
          return value;
        };
        const answer = given.value(x.slice());
        return typeof answer === "object" && answer?.then ? answer.then(see) : see(answer as number);
      },
      gradient: given.gradient && ((above, out) => given.gradient!(this.toUser(above), out)),
      earlierAnswers: given.earlierAnswers && ((run) =>
        given.earlierAnswers!(`${run};${this.lower}`)
          .map(({ x, value }) => ({ x: this.above(x), value }))
          .filter(({ x }) => x.every((amount) => amount >= 0))),
    };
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
