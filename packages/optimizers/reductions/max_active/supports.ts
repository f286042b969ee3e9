import { type ContinuousFunction, type IndexSet, InfeasibleError, InputError } from "@submax/core";
import {
  ascending,
  axisReach,
  checkNumber,
  derive,
  isPacking,
  range,
  SAME_FUNCTION,
  support,
  toVector,
} from "@submax/core/internal";
import type { Instance } from "../../engine/solver.ts";
import { listCoordinates, wordingFor } from "../../engine/wording.ts";
import { Steps } from "../../lattice/steps.ts";
import { checkLimits, type Limits, limitsOf, slackAt } from "../../points/geometry/limits.ts";

/** The ways to choose which coordinates may be above zero. Such a choice is a support. */
export class Supports {
  /** Those with a floor, which are in every support. */
  readonly forced: IndexSet;
  /** The others that can be above zero. */
  readonly optional: IndexSet;
  readonly most: number;
  /** The most of each coordinate that the budgets allow. */
  readonly reach: Float64Array;
  /** The least of each coordinate in a support. */
  readonly least: Float64Array;
  readonly #objective: ContinuousFunction;
  readonly #limits: Limits;
  readonly #budgets: Limits["rows"];
  readonly #steps?: Steps;

  constructor({ objective, constraint, maxActive, lowerIfActive = 0, labels }: Instance<ContinuousFunction>) {
    const { dimension } = objective;
    const option = maxActive === undefined ? "lowerIfActive" : "maxActive";
    if (objective.domain !== "continuous") {
      throw new InputError(`${option} is only for continuous functions; the size of a set is up to its constraint`);
    }
    if (!constraint.rows || !constraint.within) {
      throw new InputError(`${option} needs a constraint with rows, such as budgetPolytope, partitionPolytope or box`);
    }
    const wording = wordingFor(labels);
    this.#objective = objective;
    this.#limits = limitsOf(objective, constraint);
    const { lower, caps, rows } = this.#limits;
    checkLimits(this.#limits, wording, objective.upperIsDefault);
    this.#budgets = rows.filter((row) => isPacking([row]));
    this.#steps = objective.step === undefined ? undefined : new Steps(objective);
    this.most = checkNumber("maxActive", maxActive ?? dimension, "positive count");
    this.reach = axisReach(this.#budgets, caps);
    const ifActive = toVector("lowerIfActive", lowerIfActive, dimension, "non-negative");
    const crossed = range(dimension).filter((i) => ifActive[i] > caps[i] && (caps[i] > 0 || lower[i] > 0));
    if (crossed.length) {
      const named = listCoordinates(wording, crossed, (i) => `${ifActive[i]} > ${caps[i]}`);
      throw new InputError(`lowerIfActive is above upper for ${named}`);
    }
    const least = lower.map((floor, i) => Math.max(floor, ifActive[i]));
    this.least = this.#steps?.above(least) ?? least;
    this.forced = support(lower);
    if (this.forced.length > this.most) {
      throw new InfeasibleError(
        `maxActive is ${this.most}, but lower keeps ${listCoordinates(wording, this.forced, (i) => `${lower[i]}`)} ` +
          "above zero. For a least amount that holds only where a coordinate is used, give it as lowerIfActive",
      );
    }
    const highest = this.#steps?.below(caps) ?? caps;
    this.optional = range(dimension).filter((i) => !lower[i] && highest[i] > 0 && this.least[i] <= highest[i]);
  }

  #floorsOf(active: IndexSet): Float64Array {
    const floors = new Float64Array(this.least.length);
    for (const i of active) floors[i] = this.least[i];
    return floors;
  }

  /** Whether the budgets can pay for the least of each. */
  #affords(active: IndexSet): boolean {
    const floors = this.#floorsOf(active);
    return active.length <= this.most && this.#budgets.every((row) => slackAt(row, floors) >= 0);
  }

  /** The support that takes these in their order, as far as they fit. */
  taking(order: IndexSet): IndexSet {
    const active = [...this.forced];
    const optional = new Set(this.optional);
    for (const i of order) {
      if (active.length < this.most && optional.delete(i) && this.#affords([...active, i])) active.push(i);
    }
    return ascending(active);
  }

  /** The support of x, with further coordinates of `order` that may stay at zero. */
  around(x: Float64Array, order: IndexSet): IndexSet {
    return this.taking([...support(x), ...order.filter((i) => !this.least[i])]);
  }

  /** Supports that hold every feasible point between them, unless that takes more than `limit`. */
  all(limit: number): IndexSet[] | undefined {
    const { optional, least, most } = this;
    // Those with no least amount come last, since a support with room for one of them is part of another.
    const order = [...optional.filter((i) => least[i]), ...optional.filter((i) => !least[i])];
    const free = optional.filter((i) => !least[i]).length;
    const found: IndexSet[] = [];
    const grow = (active: IndexSet, from: number, freeTaken: number): void => {
      const wanted = Math.min(most - active.length, free - freeTaken);
      if (!wanted) found.push(ascending(active));
      for (let k = from; k + wanted <= order.length && k < order.length && found.length <= limit; k++) {
        const larger = [...active, order[k]];
        if (this.#affords(larger)) grow(larger, k + 1, freeTaken + Number(!least[order[k]]));
      }
    };
    grow(this.forced, 0, 0);
    return found.length <= limit ? found : undefined;
  }

  /** The objective on a box that keeps to a support. */
  restricted(objective: ContinuousFunction, active: IndexSet): ContinuousFunction {
    const given = toVector("upper", this.#objective.upper ?? 1, objective.dimension, "non-negative");
    const upper = new Float64Array(given.length);
    for (const i of active) upper[i] = given[i];
    return derive(objective, {
      ...SAME_FUNCTION,
      value: (x) => objective.value(x),
      measure: "keep",
      box: { lower: this.#floorsOf(active), upper, step: "keep", upperIsDefault: "drop" },
    });
  }

  /** Gives coordinate i what the budgets have left, but no more than `most`. It changes x. */
  #fill(x: Float64Array, i: number, most: number = Infinity): Float64Array {
    let room = Math.min(most, this.#limits.caps[i] - x[i]);
    for (const row of this.#budgets) {
      const weight = row.weights[Array.prototype.indexOf.call(row.indices, i)];
      if (weight > 0) room = Math.min(room, slackAt(row, x) / weight);
    }
    x[i] = Math.min(this.#limits.caps[i], x[i] + Math.max(0, room));
    return this.#steps?.below(x) ?? x;
  }

  /** The point that gives an even share to one coordinate, and their least to those with a floor. */
  alone(i: number): Float64Array {
    return this.#fill(this.#floorsOf([...this.forced, i]), i, this.reach[i] / this.most);
  }

  /** x with one coordinate's amount given to another, or, with only one of the two, shared out. It may be infeasible. */
  moved(x: Float64Array, { from, to }: { from?: number; to?: number }): Float64Array {
    const active = support(x).filter((i) => i !== from);
    const kept = from === undefined ? active.length / (active.length + 1) : 1;
    let point: Float64Array = x.map((amount, i) => i === from || !amount ? 0 : Math.max(this.least[i], kept * amount));
    point = this.#steps?.below(point) ?? point;
    for (const i of to === undefined ? active : [to, ...active]) point = this.#fill(point, i);
    return point;
  }
}
