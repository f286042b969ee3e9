import { type IndexSet, type Matroid, Random, type Search, type SetConstraint, type SetFunction } from "@submax/core";
import { allows, range, takeInOrder, trackerOf } from "@submax/core/internal";
import type { Report, RunContext } from "../engine/context.ts";
import { provenGap } from "../engine/gap.ts";
import { GRACE_SECONDS, Run } from "../engine/run.ts";
import type { Found, Instance } from "../engine/solver.ts";
import type { Outcome } from "../result.ts";

/** Keeps the random filling apart from the run's other random numbers. */
const FILLING_STREAM = 104;
/** One query for the middles of clusters, and one for the swaps. */
const FEWEST_ON_NEAR_ROWS = 2;
/** An estimated distance and its value differ from their true sum by less than this share. */
const ROUNDING = 1e-7;
const ESTIMATED =
  "The value is estimated from a sample of the rows, since comparing all with the answer takes too long";
const FAR_SHORT = "The run was cut far short";

/** The set with each further element that fits, the largest known gains first and the rest at random. */
export function filledUp(set: IndexSet, constraint: SetConstraint, gains: Float64Array, seed: number): number[] {
  const members = new Set(set);
  const others = range(gains.length).filter((element) => !members.has(element));
  const worth = (element: number): number => Number.isFinite(gains[element]) ? gains[element] : 0;
  new Random(seed, FILLING_STREAM).shuffle(others).sort((a, b) => worth(b) - worth(a));
  const tracker = trackerOf(constraint);
  for (const element of set) tracker.add(element);
  return [...set, ...takeInOrder(tracker, others)];
}

/** A run on a set function. */
export class SetRun extends Run<IndexSet> {
  declare readonly objective: SetFunction;
  /** What the search keeps to, which for a while may be looser than what the answer must. */
  constraint: SetConstraint;
  readonly #given: SetConstraint;
  override readonly sampled: boolean;
  override readonly interactive: boolean;
  /** What is known of each element's gain, by which a stopped run fills up its set. */
  knownGains: Float64Array;
  /** Whether the search is on lists of near rows, which takes few queries. */
  onNearRows = false;
  #valueAtNoDistance = Infinity;

  constructor(problem: Instance<SetFunction>, context: RunContext) {
    super(problem, context);
    const { objective, constraint } = problem;
    this.constraint = constraint;
    this.#given = constraint;
    this.sampled = !!objective.assess;
    this.interactive = !!objective.interactive;
    this.knownGains = new Float64Array(objective.dimension).fill(Infinity);
    for (const warning of objective.warnings ?? []) this.warn(warning);
    this.incumbent.guard((set) => this.admits(set), []);
  }

  protected admits(set: IndexSet): boolean {
    return allows(this.constraint, set);
  }

  /** Searches a matroid whose full sets are the feasible ones, until `tighten`. */
  relaxTo(matroid: Matroid): void {
    this.constraint = matroid;
    this.incumbent.guard((set) => this.admits(set), []);
  }

  /** Returns to the given constraint, and fills up an answer that falls short of it. */
  tighten(): void {
    const full = this.#tightened(this.incumbent.answer());
    this.constraint = this.#given;
    if (full) this.incumbent.replace(full, NaN);
  }

  #tightened(set: IndexSet): IndexSet | undefined {
    if (this.constraint === this.#given || allows(this.#given, set)) return undefined;
    return filledUp(set, this.constraint, this.knownGains, this.context.seed);
  }

  protected override progress(): Report {
    const report = super.progress();
    const full = this.constraint !== this.#given && this.#tightened(this.incumbent.answer());
    return full ? { ...report, value: NaN, answer: () => [...full] } : report;
  }

  /** Whether the answer's value comes from a sample of the rows, and so proves nothing. */
  get #estimated(): boolean {
    return this.incumbent.details.shortfall !== undefined;
  }

  override get hasEnough(): boolean {
    return !this.#estimated && super.hasEnough;
  }

  override get closeEnough(): boolean {
    return !this.#estimated && super.closeEnough;
  }

  /** A distance takes long to compute, but it falls as the value rises. */
  override get provenGap(): number {
    const { objective, incumbent, ledger } = this;
    if (this.#estimated) return Infinity;
    if (!objective.distance) return super.provenGap;
    if (!Number.isFinite(this.#valueAtNoDistance)) {
      this.#valueAtNoDistance = incumbent.value + objective.distance(incumbent.answer());
    }
    const distance = Number.isFinite(this.#valueAtNoDistance) ? this.#valueAtNoDistance - incumbent.value : 0;
    return provenGap(incumbent.value, ledger.upperBound(incumbent.value), distance);
  }

  /** Ways to fill up a set, or none if it is full. The safe one is first: old gains may all point to one crowded place. */
  #fillings(set: IndexSet): IndexSet[] {
    const { constraint, knownGains, context: { seed } } = this;
    const atRandom = filledUp(set, constraint, knownGains.map(() => 0), seed);
    if (atRandom.length === set.length) return [];
    return knownGains.some(Number.isFinite) ? [atRandom, filledUp(set, constraint, knownGains, seed)] : [atRandom];
  }

  /** A set with a value gives way only to a better one. One without has nothing to lose, unless more can be worse. */
  protected override async salvage(): Promise<void> {
    const { incumbent, objective } = this;
    const set = incumbent.answer();
    const { value } = incumbent;
    const valued = !Number.isNaN(value);
    const monotone = objective.monotone !== false;
    if (this.#estimated) return;
    const fillings = this.#fillings(set);
    if (!valued && objective.nearby && this.context.queriesLeft >= 1) return this.#appraise(fillings[0] ?? set);
    if (!valued) incumbent.replace(monotone && fillings[0] || set, NaN);
    if (!fillings.length || objective.noisy) return;

    let answered = false;
    function* offerEach(): Search<IndexSet> {
      for (const candidate of valued || monotone ? fillings : [set, ...fillings]) {
        const values = yield [candidate];
        incumbent.offer(candidate, values[0]);
        answered = true;
      }
    }
    // A built-in function always answers, and a part of a set is far worse than a random whole.
    const quick = !!objective.incremental || this.context.secondsPerQuery < GRACE_SECONDS;
    const ending = quick ? await this.driveLate(offerEach(), GRACE_SECONDS) : undefined;
    if (!valued || answered || ending === "query-budget") return;
    // Whoever aborts has seen the value so far, and expects that answer.
    if (quick && monotone && this.stopReason === "time-limit" && incumbent.replace(fillings[0], NaN)) {
      this.warn(`The objective stopped answering, so the set was filled up unseen from a part that is worth ${value}`);
    } else this.warn("The run was stopped with room left in its set, and queries take too long to value a fuller one");
  }

  /** The exact value of a large table's answer may take far longer than the run had. */
  #appraise(set: IndexSet): void {
    const steps = this.objective.nearby!([]).appraise(set, 0);
    let step = steps.next();
    while (!step.done) step = steps.next();
    this.meter.countQueries(1);
    this.incumbent.replace(set, step.value.value, step.value.estimate);
  }

  /** Only for fast gains: a black box seldom has the queries for a first search, and its user knows that. */
  #warnIfFarShort({ stopReason }: Outcome): void {
    const { objective: { incremental, spread, noisy, dimension }, context: { maxQueries } } = this;
    if (!(incremental || spread) || noisy) return;
    const starved = !spread && maxQueries < (this.onNearRows ? FEWEST_ON_NEAR_ROWS : dimension);
    if (this.interrupted && !this.started) {
      this.warn(`${FAR_SHORT}: it was stopped during its first search. More time should give a better answer`);
    } else if (starved && stopReason !== "optimal" && stopReason !== "gap") {
      this.warn(`${FAR_SHORT}: it had fewer queries than there are elements. More should give a better answer`);
    }
  }

  protected complete(outcome: Outcome): Pick<Found, "result"> {
    this.#warnIfFarShort(outcome);
    const { objective, incumbent } = this;
    const selected = [...incumbent.answer()];
    const { gains, shortfall } = incumbent.details;
    if (this.#estimated) this.warn(ESTIMATED);
    const fresh = objective.assess?.(selected, outcome.upperBound);
    const distance = objective.distance ? shortfall ?? objective.distance(selected) : Infinity;
    // The bound leaves as much room below the distance as above the value.
    const room = (outcome.upperBound ?? Infinity) - outcome.value;
    const noise = this.#estimated ? ROUNDING : 0;
    return {
      result: {
        selected,
        ...gains && { gains: [...gains] },
        ...outcome,
        ...fresh,
        ...fresh?.upperBound === null && { assumes: [] },
        // The optimum of a sample need not be the true one.
        ...fresh && outcome.stopReason === "optimal" && { stopReason: "completed" },
        ...distance !== Infinity && { distance, distanceBound: room < (1 - noise) * distance ? distance - room : 0 },
      },
    };
  }
}
